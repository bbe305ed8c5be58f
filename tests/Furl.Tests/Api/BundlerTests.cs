using System.Text.Json.Nodes;

namespace Furl.Tests.Api;

public class BundlerTests
{
    private static InMemoryFiles Project() => new()
    {
        ["src/main.ts"] = """
            import { double } from 'maths';
            import data from './data.json';
            import './style.css';
            enum Size { Small = 1, Large }
            const { lazy } = await import('./lazy');
            console.log(double(Size.Large), data.name, lazy, MODE);
            """,
        ["src/lazy.ts"] = "export const lazy: string = 'lazy';",
        ["src/data.json"] = """{ "name": "furl" }""",
        ["src/style.css"] = "body {\n  margin: 0;\n}\n",
        ["node_modules/arithmetic/index.js"] = "exports.double = n => n * 2;",
    };

    private static Task<BundleBuild> BuildAsync(InMemoryFiles files) => Bundler.BuildAsync(new()
    {
        Files = files,
        Input = ["src/main.ts"],
        Define = new Dictionary<string, string> { ["MODE"] = "'test'" },
        Alias = new Dictionary<string, string> { ["maths"] = "arithmetic" },
    });

    [Fact]
    public async Task OneBuildGivesManyOutputsAtOnce()
    {
        var build = await BuildAsync(Project());
        var outputs = await Task.WhenAll(
            build.GenerateAsync(new() { SourceMap = SourceMapKind.Linked }),
            build.GenerateAsync(new() { Minify = true, KeepNames = true, StrictExecutionOrder = true }));

        Assert.All(outputs, output => Assert.Equal("4 furl lazy test", Script.Run(output)));
        var entry = Assert.IsType<BundleChunk>(outputs[0].Files[0]);
        Assert.True(entry.IsEntry);
        Assert.StartsWith("lazy-", Assert.Single(entry.DynamicImports));
        Assert.Contains("src/main.ts", outputs[0].Files.Single(file => file.FileName == "main.js.map").Text);
        Assert.Contains("margin: 0", outputs[0].Files.Single(file => file.FileName == "main.css").Text);
        Assert.Equal("body{margin:0}\n", outputs[1].Files.Single(file => file.FileName == "main.css").Text);
        Assert.Empty(build.Diagnostics);
    }

    [Fact]
    public async Task ABuildInMemoryWritesToMemory()
    {
        var files = Project();
        var output = await (await BuildAsync(files)).WriteAsync(new() { Directory = "out", ReportFile = "sizes.json" });
        Assert.Equal(output.Files[0].Text, files["out/main.js"]);
        Assert.Contains("lazy.ts", JsonNode.Parse(files["sizes.json"])!.ToJsonString());
    }

    [Fact]
    public async Task ReportsAndReasonsAreDiagnosticsOfTheirOutput()
    {
        var build = await BuildAsync(Project());
        var explained = await build.GenerateAsync(new() { Report = true, Why = "arithmetic" });
        Assert.Equal(2, explained.Diagnostics.Count);
        Assert.All(explained.Diagnostics, note => Assert.Contains("arithmetic", note.Message));
        Assert.Empty((await build.GenerateAsync()).Diagnostics);
    }

    [Fact]
    public async Task AnErrorHasACodeAPlaceAndAHint()
    {
        var files = new InMemoryFiles { ["main.js"] = "\nimport { cirlce } from './shapes.js';\ncirlce();", ["shapes.js"] = "export function circle() {}" };
        var error = (await Assert.ThrowsAsync<BundleException>(() => Bundler.BuildAsync(new() { Files = files, Input = ["main.js"] }))).Diagnostic;
        Assert.Equal((BundleSeverity.Error, "MISSING_EXPORT", "main.js", 2, 10), (error.Severity, error.Code, Path.GetFileName(error.File), error.Line, error.Column));
        Assert.Contains("circle", error.Hint);
    }

    [Theory]
    [InlineData("""{ "treeshak": false }""", "UNKNOWN_OPTION")]
    [InlineData("""{ "treeshake": 3 }""", "INVALID_OPTION")]
    [InlineData("""{ "watch": true }""", "UNSUPPORTED_OPTION")]
    [InlineData("[]", "INVALID_OPTION")]
    [InlineData("{", "INVALID_CONFIG")]
    public async Task AdditionalOptionsAreChecked(string json, string code)
    {
        var error = await Assert.ThrowsAsync<BundleException>(() => Bundler.BuildAsync(new() { Files = Project(), Input = ["src/lazy.ts"], AdditionalOptions = json }));
        Assert.Equal(code, error.Diagnostic.Code);
    }

    [Fact]
    public async Task PropertiesWinOverAdditionalOptions()
    {
        var files = new InMemoryFiles { ["app/main.js"] = "const unused = 1; export const used = 2;" };
        var build = await Bundler.BuildAsync(new() { Files = files, WorkingDirectory = "app", Input = ["main.js"], AdditionalOptions = """{ "treeshake": false }""" });
        var output = await build.GenerateAsync(new()
        {
            Format = BundleFormat.Iife,
            Name = "lib",
            AdditionalOptions = """{ "format": "cjs", "footer": "console.log(lib.used);" }""",
        });
        Assert.Contains("unused", output.Files[0].Text);
        Assert.Equal("2", Script.Run(output));
    }

    [Fact]
    public async Task WatchingSurvivesErrorsAndEndsWhenCancelled()
    {
        using var folder = new TemporaryFolder();
        using var cancellation = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        folder.Write("main.ts", "import { n } from './n'; console.log(n);");
        await using var rounds = Bundler.WatchAsync(new() { WorkingDirectory = folder.Root, Input = ["main.ts"] }, [new() { Directory = "out" }], cancellation.Token)
            .GetAsyncEnumerator();

        await rounds.MoveNextAsync();
        Assert.Equal("UNRESOLVED_IMPORT", rounds.Current.Error?.Code);
        foreach (var value in (string[])["1", "2"])
        {
            folder.Write("n.ts", $"export const n: number = {value};");
            await rounds.MoveNextAsync();
            Assert.Equal(value, Script.Run(Assert.Single(rounds.Current.Outputs)));
            Assert.Equal(rounds.Current.Outputs[0].Files[0].Text, File.ReadAllText(folder.PathOf("out/main.js")));
        }
        var waiting = rounds.MoveNextAsync().AsTask();
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
    }
}
