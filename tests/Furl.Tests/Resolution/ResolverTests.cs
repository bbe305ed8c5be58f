using System.Text;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Resolution;

namespace Furl.Tests.Resolution;

public class ResolverTests
{
    private readonly MemoryFileSystem _files = new("/app");

    [Theory]
    [InlineData("./a", "/app/a.mjs")]
    [InlineData("./a.js", "/app/a.js")]
    [InlineData("./typed.js", "/app/typed.ts")]
    [InlineData("./dir", "/app/dir.js")]
    [InlineData("./dir/", "/app/dir/index.js")]
    [InlineData("./a.js?raw", "/app/a.js?raw")]
    [InlineData("./what?#.js", "/app/what?#.js")]
    [InlineData("./what?#.js?raw", "/app/what?#.js?raw")]
    [InlineData("./a%20b.js", "/app/a b.js")]
    [InlineData("file:///app/a%20b.js", "/app/a b.js")]
    [InlineData("./A.js", "NotFound")]
    [InlineData("a.js", "NotFound")]
    [InlineData("fs/promises", "External")]
    [InlineData("https://example.com/a.js", "External")]
    public void FindsFiles(string specifier, string expected)
    {
        Touch("a.mjs", "a.js", "typed.ts", "dir.js", "dir/index.js", "what?#.js", "a b.js");
        Assert.Equal(expected, Resolve(specifier));
    }

    [Theory]
    [InlineData("p", "Import", "Neutral", "/app/node_modules/p/import.js")]
    [InlineData("p", "Require", "Neutral", "/app/node_modules/p/default.js")]
    [InlineData("p", "Import", "Node", "/app/node_modules/p/node.js")]
    [InlineData("p", "Require", "Node", "/app/node_modules/p/default.js")]
    [InlineData("p/lib/a.js", "Import", "Neutral", "/app/node_modules/p/dist/a.js")]
    [InlineData("p/lib/private/a.js", "Import", "Neutral", "PACKAGE_PATH_NOT_EXPORTED")]
    [InlineData("p/lib/../node.js", "Import", "Neutral", "INVALID_PACKAGE_TARGET")]
    [InlineData("p/default.js", "Import", "Neutral", "PACKAGE_PATH_NOT_EXPORTED")]
    [InlineData("p/fallback", "Import", "Neutral", "/app/node_modules/p/node.js")]
    [InlineData("p/old/a", "Import", "Neutral", "/app/node_modules/p/dist/a.js")]
    [InlineData("p/gone", "Import", "Neutral", "INVALID_PACKAGE_TARGET")]
    [InlineData("#own/a", "Import", "Neutral", "/app/src/a.js")]
    [InlineData("#other", "Import", "Neutral", "/app/node_modules/p/import.js")]
    [InlineData("#loop", "Import", "Neutral", "NotFound")]
    [InlineData("app", "Import", "Neutral", "/app/src/a.js")]
    public void FollowsExportsAndImports(string specifier, string kind, string platform, string expected)
    {
        _files.WriteFile("package.json", """{ "name": "app", "exports": "./src/a.js", "imports": { "#own/*": "./src/*.js", "#other": "p", "#loop": "#loop" } }""");
        _files.WriteFile("node_modules/p/package.json", """
            { "exports": {
              ".": { "node": { "import": "./node.js" }, "import": "./import.js", "default": "./default.js" },
              "./lib/*.js": "./dist/*.js", "./lib/private/*": null, "./old/": "./dist/",
              "./fallback": ["std:thing", "./node.js"], "./gone": "./gone.js" } }
            """);
        Touch("src/a.js", "node_modules/p/node.js", "node_modules/p/import.js", "node_modules/p/default.js", "node_modules/p/dist/a.js", "node_modules/p/dist/private/a.js");
        Assert.Equal(expected, Resolve(specifier, new() { Platform = Enum.Parse<Platform>(platform) }, Enum.Parse<ImportKind>(kind)));
    }

    [Fact]
    public void RequirePrefersMainToModule()
    {
        _files.WriteFile("node_modules/@s/p/package.json", """{ "main": "lib", "module": "es/index" }""");
        Touch("node_modules/@s/p/lib/index.js", "node_modules/@s/p/es/index.js");
        Assert.Equal("/app/node_modules/@s/p/es/index.js", Resolve("@s/p"));
        Assert.Equal("/app/node_modules/@s/p/lib/index.js", Resolve("@s/p", kind: ImportKind.Require));
    }

    [Theory]
    [InlineData(".", "/app/node_modules/p/web.js")]
    [InlineData("./index", "/app/node_modules/p/web.js")]
    [InlineData("./absent.js", "Empty")]
    [InlineData("fs", "Empty")]
    [InlineData("http", "/app/node_modules/events/index.js")]
    [InlineData("events", "/app/node_modules/events/index.js")]
    public void AppliesBrowserReplacements(string specifier, string expected)
    {
        _files.WriteFile("node_modules/p/package.json", """{ "browser": { "./index.js": "./web.js", "./absent": false, "fs": false, "http": "events" } }""");
        Touch("node_modules/p/index.js", "node_modules/p/web.js", "node_modules/events/index.js");
        Assert.Equal(expected, Resolve(specifier, new() { Platform = Platform.Browser }, importer: "/app/node_modules/p/other.js"));
    }

    [Fact]
    public void FollowsLinksAsPnpmLaysThemOut()
    {
        Touch("node_modules/.store/p/node_modules/p/index.js", "node_modules/.store/q/node_modules/q/index.js");
        _files.WriteLink("node_modules/p", ".store/p/node_modules/p");
        _files.WriteLink("node_modules/.store/p/node_modules/q", "../../q/node_modules/q");
        _files.WriteLink("loop", "loop");
        Assert.Equal("/app/node_modules/.store/p/node_modules/p/index.js", Resolve("p"));
        Assert.Equal("/app/node_modules/.store/q/node_modules/q/index.js", Resolve("q", importer: Resolve("p")));
        Assert.Equal("/app/node_modules/p/index.js", Resolve("p", new() { PreserveSymlinks = true }));
        Assert.Equal("NotFound", Resolve("./loop/a.js"));
    }

    [Theory]
    [InlineData("false", "a.js", false)]
    [InlineData("null", "a.js", null)]
    [InlineData("""["*.css"]""", "deep/a.css", true)]
    [InlineData("""["./deep/*.js"]""", "deep/a.js", true)]
    [InlineData("""["./deep/*.js"]""", "a.js", false)]
    public void ReadsSideEffects(string field, string file, bool? expected)
    {
        _files.WriteFile("node_modules/p/package.json", $$"""{ "sideEffects": {{field}} }""");
        Touch("node_modules/p/" + file);
        Assert.Equal(expected, NewResolver().Resolve("p/" + file, "/app/main.js").HasSideEffects);
    }

    [Fact]
    public void MergesTsConfigsAndMapsPaths()
    {
        _files.WriteFile("tsconfig.json", """{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }""");
        _files.WriteFile("tsconfig.app.json", [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes("""
            { // comment
              "extends": ["@base/config", "./config/paths"], "compilerOptions": { "jsx": "react-jsx", }, "include": ["src"] }
            """)]);
        _files.WriteFile("node_modules/@base/config/tsconfig.json", """{ "compilerOptions": { "jsx": "preserve", "strict": true } }""");
        _files.WriteFile("config/paths.json", """{ "compilerOptions": { "paths": { "@/*": ["./none/*", "../src/*"], "one": ["${configDir}/src/a.ts"] } } }""");
        Touch("src/a.ts");
        var resolver = NewResolver();
        var config = resolver.TsConfigOf("/app/src/main.ts")!;
        Assert.Equal(("react-jsx", true), (config.GetString("jsx"), config.GetBoolean("strict")));
        Assert.Equal("/app/src/a.ts", resolver.Resolve("@/a", "/app/src/main.ts").Id);
        Assert.Equal("/app/src/a.ts", resolver.Resolve("one", "/app/src/main.ts").Id);
        Assert.Contains("/app/config/paths.json", resolver.ConfigFiles);
    }

    [Fact]
    public void ReportsBrokenConfigsWithTheirPosition()
    {
        _files.WriteFile("package.json", "{\n  \"name\": app\n}");
        Touch("a.js");
        var location = Assert.Throws<BuildException>(() => Resolve("./a.js")).Log.Location!;
        Assert.Equal(("/app/package.json", 2, 10), (location.File, location.Source.PositionOf(location.Start).Line, location.Source.PositionOf(location.Start).Column));
    }

    [Fact]
    public void RefusesATsConfigThatExtendsItself()
    {
        _files.WriteFile("tsconfig.json", """{ "extends": "./tsconfig.json" }""");
        Assert.Equal("INVALID_CONFIG_FILE", Assert.Throws<BuildException>(() => Resolve("p")).Log.Code);
    }

    [Theory]
    [InlineData("react/hooks", "/app/node_modules/preact/hooks.js")]
    [InlineData("reactive", "NotFound")]
    [InlineData("@/a", "/app/src/a.js")]
    [InlineData("~/a", "/app/src/a.js")]
    public void AppliesAliases(string specifier, string expected)
    {
        Touch("src/a.js", "node_modules/preact/hooks.js");
        Assert.Equal(expected, Resolve(specifier, new() { Aliases = [new("react", "preact"), new("@", "./src"), new("~", "src")] }, importer: "/app/src/deep/b.js"));
    }

    [Theory]
    [InlineData("dep/sub", "External")]
    [InlineData("@root/peer", "External")]
    [InlineData("@extra/a", "External")]
    [InlineData("dev", "NotFound")]
    [InlineData("inlined", "NotFound")]
    public void LeavesListedPackagesOut(string specifier, string expected)
    {
        _files.WriteFile("/package.json", """{ "workspaces": ["app"], "peerDependencies": { "@root/peer": "1" } }""");
        _files.WriteFile("package.json", """{ "dependencies": { "dep": "1", "inlined": "1" }, "devDependencies": { "dev": "1" } }""");
        Assert.Equal(expected, Resolve(specifier, new() { PackageExternals = new() { Include = ["@extra/*"], Exclude = ["inlined"] } }));
    }

    [Theory]
    [InlineData("./components/button", "./Components/Button")]
    [InlineData("./Components/Buton.js", "./Components/Button.js")]
    [InlineData("./logo", "./logo.svg")]
    [InlineData("React", "react")]
    [InlineData("./unrelated", null)]
    public void SuggestsTheRightName(string specifier, string? expected)
    {
        Touch("Components/Button.js", "logo.svg", "node_modules/react/index.js");
        Assert.Equal(expected, ImportSuggestions.For(new(_files), specifier, "/app/main.js"));
    }

    [Fact]
    public void ResolvesWindowsPaths()
    {
        var files = new MemoryFileSystem(@"C:\app", PathRules.Windows);
        files.WriteFile(@"C:\node_modules\p\package.json", """{ "exports": { "./*": "./lib/*.js" }, "sideEffects": ["./lib/a.js"] }""");
        files.WriteFile(@"C:\node_modules\p\lib\a.js", "");
        files.WriteFile(@"C:\app\src\b.ts", "");
        var resolver = new Resolver(new(files), new());
        Assert.Equal(new(ResolvedKind.File, @"C:\node_modules\p\lib\a.js", true), resolver.Resolve("p/a", @"C:\app\main.js"));
        Assert.Equal(@"C:\app\src\b.ts", resolver.Resolve(@"src\b.ts", null).Id);
        Assert.Equal(@"C:\app\src\b.ts", resolver.Resolve("./src/b", "C:/app/main.js").Id);
    }

    private void Touch(params string[] names)
    {
        foreach (var name in names)
            _files.WriteFile(name, "");
    }

    private Resolver NewResolver(ResolveOptions? options = null) => new(new(_files), options ?? new());

    private string Resolve(string specifier, ResolveOptions? options = null, ImportKind kind = ImportKind.Import, string importer = "/app/main.js")
    {
        var resolved = NewResolver(options).Resolve(specifier, importer, kind);
        return resolved.Kind == ResolvedKind.File ? resolved.Id : resolved.Problem?.Code ?? resolved.Kind.ToString();
    }
}
