namespace Furl.Tests.Api;

public class PluginTests
{
    private static Task<BundleBuild> BuildAsync(BundlerPlugin plugin, string main, CancellationToken cancellation = default) => Bundler.BuildAsync(
        new() { Files = new() { ["main.ts"] = main, ["lazy.ts"] = "export default 'lazy';" }, Input = ["main.ts"], Plugins = [plugin] },
        cancellation);

    [Fact]
    public async Task EveryHookTakesPart()
    {
        var build = await BuildAsync(new Everything(), """
            import version from 'virtual:version';
            import { sep } from 'paths';
            console.log(version as string, 'BEFORE', sep.length, (await import('./lazy')).default);
            """);
        var output = await build.GenerateAsync();

        Assert.Equal("1.2 after 1 lazy", Script.Run(output));
        Assert.All(output.Files.OfType<BundleChunk>(), chunk => Assert.StartsWith("// rendered\n", chunk.Text));
        Assert.Equal("1.2", output.Files.Single(file => file.FileName == "version.txt").Text);
        var warning = Assert.Single(build.Diagnostics);
        Assert.Equal(("PLUGIN_WARNING", "Everything"), (warning.Code, warning.Plugin));
    }

    [Fact]
    public async Task APluginSaysWhichLanguageItsCodeIsIn()
    {
        var files = new InMemoryFiles
        {
            ["main.js"] =
                "import a from './a.module.scss'; import b from './b.data'; console.log(a.box.length > 3, b);",
            ["a.module.scss"] = ".box { color: $accent }",
            ["b.data"] = "",
        };
        var build = await Bundler.BuildAsync(new() { Files = files, Input = ["main.js"], Plugins = [new Languages()] });
        var output = await build.GenerateAsync();

        Assert.Equal("true 1", Script.Run(output));
        Assert.Matches(@"^\.box_\S+ \{ color: teal", output.Files.Single(file => file.FileName == "main.css").Text);
        Assert.Throws<ArgumentException>(() => new PluginCode("") { Extension = "css" });
    }

    private sealed class Languages : BundlerPlugin
    {
        public override ValueTask<PluginCode?> LoadAsync(string id, PluginContext context) =>
            new(Path.GetExtension(id) == ".data" ? new PluginCode("export default <number>1") { Extension = ".ts" }
                : null);

        public override ValueTask<PluginCode?> TransformAsync(string id, string code, PluginContext context) =>
            new(Path.GetExtension(id) == ".scss"
                ? new PluginCode(code.Replace("$accent", "teal")) { Extension = ".css" } : null);
    }

    [Fact]
    public async Task WhatAPluginThrowsIsTheInnerException()
    {
        var thrown = new FormatException("no good");
        var error = await Assert.ThrowsAsync<BundleException>(() => BuildAsync(new Transforming(_ => Task.FromException(thrown)), ""));
        Assert.Same(thrown, error.InnerException);
        Assert.Equal(("PLUGIN_ERROR", "Transforming"), (error.Diagnostic.Code, error.Diagnostic.Plugin));
    }

    [Fact]
    public async Task CancellingEndsABuildThatAPluginHoldsUp()
    {
        using var cancellation = new CancellationTokenSource();
        var plugin = new Transforming(async context =>
        {
            await cancellation.CancelAsync();
            await Task.Delay(Timeout.Infinite, context.CancellationToken);
        });
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => BuildAsync(plugin, "", cancellation.Token));
    }

    private sealed class Transforming(Func<PluginContext, Task> work) : BundlerPlugin
    {
        public override async ValueTask<PluginCode?> TransformAsync(string id, string code, PluginContext context)
        {
            await work(context);
            return null;
        }
    }

    private sealed class Everything : BundlerPlugin
    {
        public override ValueTask<PluginResolution?> ResolveAsync(string specifier, string? importer, PluginContext context) => new(specifier switch
        {
            "virtual:version" => new PluginResolution("\0version"),
            "paths" => new("node:path") { IsExternal = true },
            _ => null,
        });

        public override async ValueTask<PluginCode?> LoadAsync(string id, PluginContext context)
        {
            if (id != "\0version")
                return null;
            await Task.Delay(1).ConfigureAwait(false);
            context.EmitAsset("version.txt", "1.2"u8);
            context.Warn("the version is made up");
            return new("export default '1.2';");
        }

        public override ValueTask<PluginCode?> TransformAsync(string id, string code, PluginContext context) => new(new PluginCode(code.Replace("BEFORE", "after")));

        public override async ValueTask<PluginCode?> RenderChunkAsync(string fileName, string code, PluginContext context)
        {
            await Task.Yield();
            return new("// rendered\n" + code);
        }
    }
}
