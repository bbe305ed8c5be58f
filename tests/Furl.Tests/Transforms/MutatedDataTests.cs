using Furl.BuiltIns;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Resolution;
using Furl.Syntax;
using Furl.Transforms.Json;

namespace Furl.Tests.Transforms;

// Damaged data files give a result or a positioned error, never another exception.
public class MutatedDataTests
{
    [Fact]
    public void JsonBecomesAValidModuleOrIsRefused()
    {
        const string Sample = """{"a":1.5e3,"class":[true,null,{"__proto__":"\u00e9\ud800"}],"_class":{},"b-c":"","a":[],"default":-0}""";
        var accepted = 0;
        foreach (var json in Mutations.Of(Sample, count: 4000, seed: 2))
        {
            if (JsonModule.IsJson(new(json)))
            {
                accepted++;
                Assert.True(Parser.Parse(JsonModule.Transform("a.json", new(json)).ToSourceText(), default).Facts.HasModuleSyntax);
            }
            else
            {
                Assert.NotNull(Assert.Throws<BuildException>(() => JsonModule.Transform("a.json", new(json))).Log.Location);
            }
        }
        Assert.InRange(accepted, 200, 3800);
    }

    [Theory]
    [InlineData("node_modules/p/package.json", """{"name":"p","exports":{".":[{"import":"./a.js"},null],"./*":"./*.js"},"sideEffects":["*.{js,css}","./[a-c]/**"],"browser":{"./a":"./b.js","q":false}}""")]
    [InlineData("node_modules/p/package.json", """{"main":"./a","module":"b.js","browser":{"./a.js":"p","./b":"./a"},"sideEffects":["@(a|b).js"]}""")]
    [InlineData("package.json", """{"name":"app","imports":{"#a":{"default":"p/a"},"#b/*":"./*"},"dependencies":{"q":"1"},"browser":{"p":"p/a"}}""")]
    [InlineData("tsconfig.json", """{"extends":["p/base","./x"],"compilerOptions":{"baseUrl":".","paths":{"p/*":["${configDir}/*"]}},"references":[{"path":"."}],"include":["s*"]}""")]
    public void ConfigsResolveOrAreRefused(string path, string sample)
    {
        var files = new MemoryFileSystem("/app");
        files.WriteFile("node_modules/p/a.js", "");
        files.WriteFile("node_modules/p/b.js", "");
        var found = 0;
        foreach (var json in Mutations.Of(sample, count: 1500, seed: 3))
        {
            files.WriteFile(path, json);
            var resolver = new Resolver(new(files), new() { Platform = Platform.Browser, PackageExternals = new() });
            try
            {
                found += ((string[])["p", "p/a", "#a", "#b/c"]).Count(specifier => resolver.Resolve(specifier, "/app/main.ts").Kind == ResolvedKind.File);
            }
            catch (BuildException error)
            {
                Assert.Equal("INVALID_CONFIG_FILE", error.Log.Code);
            }
        }
        Assert.True(found > 100);
    }

    [Fact]
    public void InputSourceMapsAreReadOrIgnored()
    {
        const string Sample = """{"version":3,"sourceRoot":"src","sources":["a%20.ts",null],"sourcesContent":["\u00e9"],"names":["n"],"mappings":"AAAA,CAACA;;AACD"}""";
        var files = new MemoryFileSystem("/app");
        var maps = Mutations.Of(Sample, count: 3000, seed: 4).Select(json =>
        {
            files.WriteFile("a.js.map", json);
            return InputSourceMaps.Find(new("a();\n//# sourceMappingURL=a.js.map\n"), "/app/a.js", files)!.Value;
        }).OfType<Furl.Text.SourceMaps.SourceMap>().ToList();
        Assert.InRange(maps.Count, 100, 2900);
        Assert.All(maps, map => Assert.Equal(map.Sources.Count, map.SourcesContent.Count));
    }
}
