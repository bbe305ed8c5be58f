using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Resolution;
using Furl.Text;

namespace Furl.Library.Declarations;

/// <summary>One run of the project's own <c>tsc</c>, which goes on beside the bundling.</summary>
internal sealed partial class TypeScriptCompiler : IDisposable
{
    private readonly Package _package;
    private readonly string _folder;
    private readonly Process _process;
    private readonly Task<string> _report;

    public TypeScriptCompiler(Package package, string installed, Func<string, bool, string> makeConfig)
    {
        _package = package;
        var version = Version.TryParse(package.ReadJson(Path.Join(installed, "package.json")).Field("version").Text()?.Split('-')[0], out var parsed) ? parsed : new(5, 0);
        if (version.Major < 5)
            throw new BuildException(LibraryLogs.TypeScriptTooOld(version));
        // The config has to be inside the project, where the compiler looks for @types.
        _folder = package.At($"node_modules/.cache/furl/types-{Guid.NewGuid():N}");
        Directory.CreateDirectory(_folder);
        var config = Path.Join(_folder, "tsconfig.json");
        File.WriteAllText(config, makeConfig(EmitFolder, version >= new Version(5, 6)));
        _process = NodeRuntime.Start("TypeScript", package.Root, [Path.Join(installed, "bin", "tsc"), "--project", config, "--pretty", "false"], isPiped: true);
        _report = _process.StandardOutput.ReadToEndAsync();
    }

    private string EmitFolder => Path.Join(_folder, "out");

    /// <summary>Waits for the compiler, and returns its errors.</summary>
    public List<Log> Finish()
    {
        var report = _report.GetAwaiter().GetResult().ReplaceLineEndings("\n");
        _process.WaitForExit();
        var errors = Diagnostic().Matches(report).Select(ToLog).ToList();
        return errors.Count > 0 || _process.ExitCode == 0 ? errors : [LibraryLogs.ToolFailed("TypeScript", report.Trim())];
    }

    /// <summary>The text of each declaration file, by the path that it would have beside its source.</summary>
    public SortedDictionary<string, string> Declarations()
    {
        var files = Directory.Exists(EmitFolder) ? Directory.GetFiles(EmitFolder, "*", SearchOption.AllDirectories) : [];
        return new(files.ToDictionary(file => Path.Join(Path.GetPathRoot(_package.Root), Path.GetRelativePath(EmitFolder, file)), File.ReadAllText), StringComparer.Ordinal);
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
        Directory.Delete(_folder, recursive: true);
    }

    [GeneratedRegex(@"^(?:(?<file>\S.*?)\((?<line>\d+),(?<column>\d+)\): )?error (?<code>TS\d+): (?<text>.*(?:\n +.*)*)", RegexOptions.Multiline)]
    private static partial Regex Diagnostic();

    private Log ToLog(Match diagnostic)
    {
        var log = LibraryLogs.TypeError(diagnostic.Groups["code"].Value, diagnostic.Groups["text"].Value);
        var file = _package.At(diagnostic.Groups["file"].Value);
        if (file.StartsWith(_folder, StringComparison.Ordinal) || DiskFileSystem.Instance.ReadFile(file, out _) is not { } bytes)
            return log;
        var source = new SourceText(TextDecoding.ToUtf8(bytes));
        var lines = source.ToString().Split('\n');
        var line = Math.Min(lines.Length, int.Parse(diagnostic.Groups["line"].Value, CultureInfo.InvariantCulture)) - 1;
        var column = Math.Min(lines[line].Length, int.Parse(diagnostic.Groups["column"].Value, CultureInfo.InvariantCulture) - 1);
        var start = lines.Take(line).Sum(text => Encoding.UTF8.GetByteCount(text) + 1) + Encoding.UTF8.GetByteCount(lines[line].AsSpan(0, column));
        return log.At(new(file, source, start, start + lines[line].Skip(column).TakeWhile(char.IsAsciiLetterOrDigit).Count()));
    }
}
