using System.Globalization;
using System.Xml.Linq;

namespace Furl.Tasks;

/// <summary>Runs the C# unit tests and the end-to-end tests, and adds up their results.</summary>
internal static class Tests
{
    private const string UnitArea = "unit";

    public static bool Run(string[] areas)
    {
        var filesByArea = Directory.GetDirectories("tests").Where(directory => Path.GetFileName(directory) != "node_modules")
            .SelectMany(directory => Directory.GetFiles(directory, "*.test.mjs")).Order(StringComparer.Ordinal)
            .ToLookup(file => Path.GetFileName(Path.GetDirectoryName(file))!);
        string[] known = [UnitArea, .. filesByArea.Select(group => group.Key)];
        if (areas.Except(known).FirstOrDefault() is { } unknown)
            throw new TaskFailedException($"There are no tests named \"{unknown}\". Choose from: {string.Join(", ", known)}.");
        areas = areas.Length == 0 ? known : areas;

        var reports = Path.GetFullPath("artifacts/test-results");
        if (Directory.Exists(reports))
            Directory.Delete(reports, recursive: true);
        Directory.CreateDirectory(reports);
        List<Result> results = [];
        if (areas.Contains(UnitArea))
            results.Add(RunUnitTests(Path.Combine(reports, "unit.trx")));
        if (areas.SelectMany(area => filesByArea[area]).ToArray() is { Length: > 0 } files)
            results.Add(RunEndToEndTests(files, Path.Combine(reports, "node.tap")));
        Console.WriteLine($"{results.Sum(result => result.Passed)} passed, {results.Sum(result => result.Failed)} failed");
        return results.TrueForAll(result => result.Failed == 0);
    }

    private static Result RunUnitTests(string report)
    {
        Shell.Announce("Unit tests");
        var succeeded = Shell.Succeeds("dotnet", "test", "tests/Furl.Tests", "--logger", $"trx;LogFileName={report}", "--blame-hang-timeout", "5m", "--blame-hang-dump-type", "none");
        var counters = File.Exists(report) ? XDocument.Load(report).Descendants().First(element => element.Name.LocalName == "Counters") : null;
        return Result.Of(succeeded, (int?)counters?.Attribute("passed") ?? 0, (int?)counters?.Attribute("failed") ?? 0);
    }

    private static Result RunEndToEndTests(string[] files, string report)
    {
        Products.BuildAll();
        if (files.Any(file => IsIn("browser", file)))
            Products.BuildBrowserEngine();
        if (files.Any(file => IsIn("installing", file)))
            Packages.PackAll();
        else if (files.Any(file => IsIn("dotnet", file)))
            Packages.PackLibraries();
        Prerequisites.NpmPackages("tests");
        Prerequisites.Chromium();
        Shell.Announce("End-to-end tests");
        var succeeded = Shell.Succeeds("node",
        [
            "--test", $"--test-concurrency={Environment.ProcessorCount}", "--test-timeout=600000",
            "--test-reporter=spec", "--test-reporter-destination=stdout",
            "--test-reporter=tap", $"--test-reporter-destination={report}",
            .. files,
        ]);
        var lines = File.Exists(report) ? File.ReadAllLines(report) : [];
        return Result.Of(succeeded, Count("# pass "), Count("# fail ") + Count("# cancelled "));

        int Count(string label) =>
            lines.LastOrDefault(line => line.StartsWith(label, StringComparison.Ordinal)) is { } line ? int.Parse(line[label.Length..], CultureInfo.InvariantCulture) : 0;
    }

    private static bool IsIn(string area, string file) => Path.GetFileName(Path.GetDirectoryName(file)) == area;

    private readonly record struct Result(int Passed, int Failed)
    {
        // A runner that crashed has failed, whatever it had counted.
        public static Result Of(bool succeeded, int passed, int failed) => new(passed, succeeded ? failed : Math.Max(failed, 1));
    }
}
