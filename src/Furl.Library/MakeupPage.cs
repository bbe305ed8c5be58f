using System.Globalization;
using System.Net;
using System.Text;
using Furl.Library.Bundling;

namespace Furl.Library;

/// <summary>The stats.html of <c>--visualize</c>: each bundle's modules, by the size of their code before minifying.</summary>
internal static class MakeupPage
{
    public static string Of(Package package, IEnumerable<BuiltGroup> groups)
    {
        var page = new StringBuilder($$"""
            <!doctype html>
            <meta charset="utf-8">
            <title>{{WebUtility.HtmlEncode(package.Name)}}</title>
            <style>
              body { font: 15px system-ui; margin: 2em auto; max-width: 60em; color-scheme: light dark }
              table { width: 100% } td:nth-child(2) { text-align: right; width: 8em } td:last-child { width: 30% } meter { width: 100% }
            </style>
            <h1>{{WebUtility.HtmlEncode(package.Name)}}</h1>
            <p>Each bundle's modules, by the size of their code after tree-shaking and before minifying.</p>

            """);
        foreach (var (path, chunk) in groups.SelectMany(group => group.Chunks.Select(chunk => (group.PathOf(chunk), chunk))))
        {
            var total = Math.Max(1, chunk.Modules.Sum(module => module.RenderedLength));
            page.Append(CultureInfo.InvariantCulture, $"<h2>{WebUtility.HtmlEncode(package.Relative(path))}</h2>\n<table>\n");
            foreach (var module in chunk.Modules.Where(module => module.RenderedLength > 0).OrderByDescending(module => module.RenderedLength))
            {
                var name = WebUtility.HtmlEncode(module.Id.Contains('\0') ? module.Id.Replace("\0", "") : package.Relative(module.Id));
                page.Append(CultureInfo.InvariantCulture, $"<tr><td>{name}<td>{module.RenderedLength:#,0} B<td><meter value=\"{module.RenderedLength}\" max=\"{total}\"></meter>\n");
            }
            page.Append("</table>\n");
        }
        return page.ToString();
    }
}
