using System.Text;
using Furl.Diagnostics;
using Furl.Output;

namespace Furl.Explaining;

/// <summary>A report as a table for the terminal, or as a file.</summary>
internal static class ReportFormats
{
    private const int MostModules = 20;

    public static bool IsKnown(string file) => Path.GetExtension(file) is ".html" or ".json";

    public static OutputContent ToFile(this BundleReport report, string file) => Path.GetExtension(file) == ".json"
        ? OutputContent.Of((byte[])[.. report.ToJson(isIndented: true), (byte)'\n'])
        : OutputContent.Of(Resource("treemap.html").Replace("/*script*/", Resource("treemap.js"), StringComparison.Ordinal)
            .Replace("/*data*/", Encoding.UTF8.GetString(report.ToJson(isIndented: false)), StringComparison.Ordinal));

    public static string ToText(this BundleReport report)
    {
        var modules = report.Modules.OrderByDescending(static module => module.Size).ToList();
        var total = Math.Max(1, modules.Sum(static module => (long)module.Size));
        var twice = report.Duplicates.ToList();
        var text = new StringBuilder("Sizes after tree-shaking and before minifying, raw and gzipped\n\nPackages\n");
        foreach (var (package, size, gzipSize) in report.Packages)
            AppendRow(size, gzipSize, package is null ? "(this project)" : twice.Exists(copies => copies.Key == package.Name) ? $"{package.Name} ({Wording.NameOf(package.Folder)})" : package.Name);
        text.Append("\nModules\n");
        foreach (var module in modules.Take(MostModules))
            AppendRow(module.Size, module.GzipSize, module.Name);
        if (modules.Count > MostModules)
            text.Append(FormattableString.Invariant($"  … and {modules.Count - MostModules} more; a report file lists them all\n"));
        foreach (var copies in twice)
            text.Append(FormattableString.Invariant($"\n{copies.Key} is bundled {(copies.Count() == 2 ? "twice" : $"{copies.Count()} times")}: {string.Join(", ", copies.Select(static copy => Wording.NameOf(copy.Folder)))}\n"));
        return text.ToString().TrimEnd();

        void AppendRow(int size, int gzipSize, string name) =>
            text.Append(FormattableString.Invariant($"  {Sizes.Describe(size),9} {Sizes.Describe(gzipSize),9} {100.0 * size / total,5:0.0}%  {name}\n"));
    }

    private static string Resource(string name)
    {
        using StreamReader reader = new(typeof(ReportFormats).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
