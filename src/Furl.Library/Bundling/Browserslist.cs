using System.Globalization;
using System.Text;
using System.Text.Json;
using Furl.Resolution;

namespace Furl.Library.Bundling;

/// <summary>Tells from a project's browserslist queries, without the usage database, whether they take in a browser that lacks ES2015.</summary>
internal static class Browserslist
{
    public static bool NeedsEs5(Package package)
    {
        var needs = false;
        foreach (var query in Queries(package).SelectMany(line => line.ToLowerInvariant().Replace(" or ", ",").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)))
        {
            var parts = query.Split(" and ", StringSplitOptions.TrimEntries);
            if (ExcludesOldBrowsers(query))
                needs = false;
            else if (!parts.Any(part => ExcludesOldBrowsers(part) || part.Contains("supports es6", StringComparison.Ordinal)))
                needs |= IncludesOldBrowser(parts[0].Replace(">=", " > ").Replace(">", " > ").Split(' ', StringSplitOptions.RemoveEmptyEntries));
        }
        return needs;
    }

    private static IEnumerable<string> Queries(Package package)
    {
        var field = package["browserslist"];
        field = field.ValueKind == JsonValueKind.Object ? field.Field("production") : field;
        if ((field.Texts() ?? (field.Text() is { } only ? [only] : null)) is { } queries)
            return queries;
        var lines = Encoding.UTF8.GetString(package.ReadBytes(".browserslistrc") ?? []).Split('\n').Select(line => line.Split('#')[0].Trim());
        return lines.SkipWhile(line => line is "[production]" or "").TakeWhile(line => !line.StartsWith('['));
    }

    private static bool ExcludesOldBrowsers(string query) => query.Replace(" ", "") is "notdead" or "notie<=11" or "notie>0" or "notieall" or "notie11";

    private static bool IncludesOldBrowser(string[] words) => words switch
    {
        ["ie" or "explorer" or "ie_mob" or "bb" or "phantomjs" or "dead", ..] => true,
        ["last", _, "versions" or "version" or "major" or "ie", ..] => true,
        [">", var share] => Number(share.TrimEnd('%')) < 0.3,
        [var browser, ">", var version] => Number(version) < FirstWithEs2015(browser),
        [var browser, var version] => Number(version) < FirstWithEs2015(browser),
        _ => false,
    };

    private static double Number(string text) => double.TryParse(text.Split('-')[0], CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

    private static int FirstWithEs2015(string browser) => browser switch
    {
        "chrome" => 51,
        "firefox" or "ff" => 54,
        "safari" or "ios" or "ios_saf" => 10,
        "edge" => 15,
        "opera" => 38,
        "android" or "samsung" => 5,
        "node" => 6,
        _ => 0,
    };
}
