using System.Globalization;
using System.Text;
using Furl.Diagnostics;

namespace Furl.Cli.Terminal;

/// <summary>A file that a build produced, by the name to show for it.</summary>
internal readonly record struct FileSize(string Name, long Bytes);

/// <summary>Words the lines that say how a build is going.</summary>
internal sealed class StatusFormatter(Dialect dialect, Palette palette)
{
    private const int ListedFiles = 20;

    public string Starting(IReadOnlyList<string> inputs, IReadOnlyList<string> targets, bool isWatching) =>
        dialect == Dialect.Furl ? "" : palette.Cyan($"{(isWatching ? "bundles " : "\n")}{List(inputs)} → {List(targets)}...") + "\n";

    /// <param name="targets">The output files and folders; none if the bundle went to standard output.</param>
    /// <param name="files">What was produced.</param>
    /// <param name="modules">How many modules were read, if known.</param>
    /// <param name="time">How long the build took.</param>
    public string Finished(IReadOnlyList<string> targets, IReadOnlyList<FileSize> files, int? modules, TimeSpan time)
    {
        if (dialect == Dialect.Rollup)
            return targets.Count == 0 ? "" : palette.Green($"created {List(targets)} in {palette.Bold(Display.Duration(time).Replace(" ", ""))}") + "\n";
        var source = modules is { } count ? $" from {Display.Count(count, "module")}" : "";
        var product = files.Count == 0 ? List(targets) : $"{Display.Count(files.Count, "file")} ({Sizes.Describe(files.Sum(file => file.Bytes))})";
        return $"{(targets.Count == 0 ? "" : FileTable(files))}{palette.Green("Built")} {product}{source} in {Display.Duration(time)}\n";
    }

    public string WatchHeading(bool clearsScreen) =>
        (clearsScreen ? "\ec" : "") + palette.Underline(dialect == Dialect.Furl ? $"furl {Versions.Furl}" : $"rollup v{Versions.Rollup}") + "\n";

    public string WaitingForChanges() => dialect == Dialect.Furl
        ? palette.Dim("Watching for changes. Press Ctrl-C to stop.") + "\n"
        : string.Create(CultureInfo.InvariantCulture, $"\n[{DateTime.Now:yyyy-MM-dd HH:mm:ss}] waiting for changes...\n");

    public string WaitingForInput(string input) => $"waiting for input {palette.Bold(Display.PathOf(input))}...\n";

    public string RunningHook(string hook, string command) => $"{palette.Cyan($"watch.{hook}")} {palette.Bold($"$ {command}")}\n";

    /// <summary>Separates files that share standard output.</summary>
    public string FileHeading(string name) => $"\n{palette.Cyan(palette.Bold($"//→ {name}:"))}\n";

    public string Phases(IReadOnlyList<PhaseTiming> phases)
    {
        var text = new StringBuilder();
        var width = phases.Select(phase => phase.Name.Length).Append("phase".Length).Max();
        text.Append(palette.Dim($"{"phase".PadRight(width)}  {"time",10}  {"allocated",10}")).Append('\n');
        foreach (var (name, time, bytes) in phases)
            text.Append(CultureInfo.InvariantCulture, $"{name.PadRight(width)}  {time.TotalMilliseconds,7:0.0} ms  {Sizes.Describe(Math.Max(0, bytes)),10}\n");
        return text.ToString();
    }

    private string List(IEnumerable<string> paths) => palette.Bold(string.Join(", ", paths.Select(Display.PathOf)));

    private string FileTable(IReadOnlyList<FileSize> files)
    {
        var sizes = new Dictionary<string, long>();
        foreach (var file in files)
            sizes[file.Name] = file.Bytes;
        var rows = files.Where(file => !(file.Name.EndsWith(".map", StringComparison.Ordinal) && sizes.ContainsKey(file.Name[..^".map".Length]))).ToList();
        var hidden = Math.Max(0, rows.Count - ListedFiles);
        if (hidden > 0)
            rows = [.. rows.OrderByDescending(row => row.Bytes).Take(ListedFiles)];

        var text = new StringBuilder();
        var names = rows.ConvertAll(row => Display.PathOf(row.Name));
        var width = names.Select(name => Display.Width(name)).DefaultIfEmpty().Max();
        foreach (var (row, name) in rows.Zip(names))
        {
            text.Append("  ").Append(palette.Cyan(name)).Append(' ', width - Display.Width(name)).Append(Sizes.Describe(row.Bytes).PadLeft(11));
            if (sizes.TryGetValue(row.Name + ".map", out var mapBytes))
                text.Append(palette.Dim($"  map {Sizes.Describe(mapBytes)}"));
            text.Append('\n');
        }
        if (hidden > 0)
            text.Append(palette.Dim($"  … and {Display.Count(hidden, "smaller file")}")).Append('\n');
        return text.ToString();
    }
}
