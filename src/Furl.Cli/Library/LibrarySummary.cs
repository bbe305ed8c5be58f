using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using Furl.Cli.Terminal;
using Furl.Diagnostics;
using Furl.Library;
using Furl.Library.Planning;
using Furl.Text;

namespace Furl.Cli.Library;

/// <summary>The table of sizes that ends a library's build, and where its dependencies went.</summary>
internal sealed class LibrarySummary(Palette palette, bool isRaw)
{
    private const int ListedFiles = 30;

    // Brotli's best level manages about a megabyte a second, which would dwarf the build.
    private const int BestBrotliBytes = 64 << 10;

    public string Of(LibraryResult result, long start)
    {
        var files = result.Files.DistinctBy(file => file.FullPath).ToList();
        var bundles = files.FindAll(file => Path.GetExtension(file.Name) is ".js" or ".mjs" or ".cjs" or ".css" || result.Commands.Contains(file.FullPath));
        var rows = new string[Math.Min(ListedFiles, bundles.Count)][];
        Workers.For(rows.Length, index => rows[index] = Row(Display.PathOf(bundles[index].FullPath), bundles[index].Content.ToArray()));

        var width = rows.Select(row => row[0].Length).DefaultIfEmpty().Max();
        var text = new StringBuilder(palette.Dim($"  {"".PadRight(width)}{"size",11}{"gzip",11}{"brotli",11}")).Append('\n');
        foreach (var row in rows)
            text.Append("  ").Append(palette.Cyan(row[0].PadRight(width))).AppendJoin("", row[1..].Select(cell => cell.PadLeft(11))).Append('\n');
        if (bundles.Count > rows.Length)
            text.Append(palette.Dim($"  … and {Display.Count(bundles.Count - rows.Length, "more file")}")).Append('\n');

        AppendLine(text, "External", result.ExternalPackages);
        AppendLine(text, "Inlined", result.InlinedPackages);
        AppendLine(text, "As a script, defines the global", result.GlobalName is null ? [] : [result.GlobalName]);
        AppendLine(text, "As a script, needs the globals", [.. result.ExpectedGlobals.Select(global => $"{global.Value} ({global.Key})")]);
        var declarations = files.Count(file => Sources.IsDeclaration(file.Name));
        var product = Display.Count(bundles.Count, "bundle") + (declarations == 0 ? "" : $" and {Display.Count(declarations, "declaration file")}");
        return text.Append(palette.Green("Built")).Append($" {Display.Printable(result.Package.Name)}: {product} in {Display.Duration(Stopwatch.GetElapsedTime(start))}\n").ToString();
    }

    private static void AppendLine(StringBuilder text, string label, IReadOnlyList<string> items)
    {
        if (items.Count > 0)
            text.Append(label).Append(": ").Append(Display.Printable(string.Join(", ", items))).Append('\n');
    }

    private string[] Row(string name, byte[] bytes)
    {
        using var gzipped = new MemoryStream();
        using (var gzip = new GZipStream(gzipped, CompressionLevel.SmallestSize, leaveOpen: true))
            gzip.Write(bytes);
        var buffer = new byte[BrotliEncoder.GetMaxCompressedLength(bytes.Length)];
        var isBest = bytes.Length <= BestBrotliBytes;
        BrotliEncoder.TryCompress(bytes, buffer, out var brotli, quality: isBest ? 11 : 6, window: isBest ? 17 : 22);
        return [name, Size(bytes.Length), Size(gzipped.Length), (isBest ? "" : "≤ ") + Size(brotli)];
    }

    private string Size(long bytes) => isRaw ? $"{bytes} B" : Sizes.Describe(bytes);
}
