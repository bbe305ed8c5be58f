using Furl.Diagnostics;
using Furl.Files;
using Furl.Resolution;
using Furl.Text;
using Furl.Transforms.Css;

namespace Furl.Tests.Transforms;

public class CssTests
{
    private readonly MemoryFileSystem _files = new("/app");

    [Theory]
    [InlineData("a , b > c ~ d + e  f { color : red ; }", "a,b>c~d+e f{color:red}")]
    [InlineData("a :hover, a:not( .b , .c ) [ d ] { top: 0 }", "a :hover,a:not(.b,.c) [d]{top:0}")]
    [InlineData("a { width: calc( 1px + 2px * 0.50 - 0px ) }", "a{width:calc(1px + 2px*.5 - 0px)}")]
    [InlineData("a { margin: 0px -0.5em 1.0px 010.10%; flex: 1 0px; transition: 0.0s; z-index: 1.0; x: 1.0e3 }", "a{margin:0 -.5em 1px 10.1%;flex:1 0px;transition:0s;z-index:1.0;x:1.0e3}")]
    [InlineData("#aabbcc { color: #AABBCC; fill: rgb(255, 0, 1); stroke: rgb(0 0 0 / 50%); background: element(#aabbcc) }", "#aabbcc{color:#abc;fill:#ff0001;stroke:rgb(0 0 0/50%);background:element(#aabbcc)}")]
    [InlineData("a { --empty: ; --none:; --kept: 0.50px  #FFFFFF , { b : c }; color: red ! important }", "a{--empty: ;--none:;--kept:0.50px #FFFFFF , { b : c };color:red!important}")]
    [InlineData("@font-face { unicode-range: U+0025-00FF, u+00e9; font-weight: bold }", "@font-face{unicode-range:U+0025-00FF,u+00e9;font-weight:700}")]
    [InlineData("@media screen and ( min-width : 1px ) , print { a { top: 0 } b { } }", "@media screen and (min-width:1px),print{a{top:0}}")]
    [InlineData("@media print { a { } } @layer a { } @keyframes b { } @layer c , d;", "@layer a{}@keyframes b{}@layer c,d;")]
    [InlineData("a { color: red; &:hover b:focus { top: 0 } p:hover { top: 0 } left: 0 }", "a{color:red;&:hover b:focus{top:0}p:hover{top:0}left:0}")]
    [InlineData("/*! kept */ /* gone */ a/**/b { content: ' /* ; } */ '; x: a / * b }", "/*! kept */a/**/b{content:' /* ; } */ ';x:a/ *b}")]
    [InlineData(".\\31 0 .a\\:b\\  { x: a\\; }", ".\\31 0 .a\\:b\\ {x:a\\;}")]
    [InlineData("a { background: url( data:image/svg+xml;a'b/*c ) }", "a{background:url( data:image/svg+xml;a'b/*c )}")]
    public void Minifies(string css, string expected) => Assert.Equal(expected, Bundle("a.css", css));

    [Fact]
    public void KeepsTheLayoutWhenNotMinifying() => Assert.Equal(
        "/* note */\na {\n  color: red;\n  top: 0;\n}\n@layer b;\n",
        Bundle("a.css", "@charset \"utf-8\";\r\n/* note */\r\na {\r\n  color: red;\r\n  top: 0\r\n}\r\n@layer b", minify: false));

    [Theory]
    [InlineData("@import 'b.css'; @import url(./c); a{top:0}", "b{top:0}c{top:0}a{top:0}")]
    [InlineData("@import 'b.css'; @import 'c.css'; @import 'b.css';", "c{top:0}b{top:0}")]
    [InlineData("@import 'a.css'; a{top:0}", "a{top:0}")]
    [InlineData("@import 'p'; @import '~p/theme.css';", "p{top:0}theme{top:0}")]
    [InlineData("@layer y, x; @import url('b.css') layer(x) supports(display: grid) print;",
        "@layer y,x;@supports (display: grid){@media print{@layer x{b{top:0}}}}")]
    [InlineData("@import 'b.css' layer(x); @import 'c.css' layer(y); @import 'b.css' layer(x);", "@layer x{b{top:0}}@layer y{c{top:0}}@layer x{b{top:0}}")]
    [InlineData("@import 'b.css'; @import 'remote.css' print;", "@import 'https://example.com/a.css' print;b{top:0}")]
    [InlineData("@import 'unfinished.css'; a{top:0}", "b{top:0}a{top:0}")]
    public void InlinesImports(string css, string expected)
    {
        _files.WriteFile("b.css", "b{top:0}");
        _files.WriteFile("c.css", "c{top:0}");
        _files.WriteFile("remote.css", "@import 'https://example.com/a.css';");
        _files.WriteFile("unfinished.css", "b{top:0};");
        _files.WriteFile("node_modules/p/package.json", """{ "main": "index.js", "style": "p.css" }""");
        _files.WriteFile("node_modules/p/p.css", "p{top:0}");
        _files.WriteFile("node_modules/p/theme.css", "theme{top:0}");
        Assert.Equal(expected, Bundle("a.css", css));
    }

    [Fact]
    public void FindsAssets()
    {
        _files.WriteFile("a b.png", "");
        Assert.Equal(
            """a{b:url("</app/a b.png>?#x"),url("</app/a b.png>"),image-set("</app/a b.png>" 2x type("a b.png")),url(/a.png),url(#a),url(gone.png)}""",
            Bundle("a.css", """a { b: url(a%20b.png?#x), url('./a b.png'), image-set("a\ b.png" 2x type("a b.png")), url(/a.png), url(#a), url(gone.png) }"""));
    }

    [Theory]
    [InlineData(".a #b:not(.c) [d='.e'] { x: .5 #fff }", ".a_ #b_:not(.c_) [d='.e']{x:.5 #fff}", "a=a_ b=b_ c=c_")]
    [InlineData(":global(.a) .b, :global .c :local(.d) .e, .f:global.g { x: y }", ".a .b_,.c .d_ .e,.f_.g{x:y}", "b=b_ d=d_ f=f_")]
    [InlineData(".a { :global { .b { x: y } } & .c { x: y } }", ".a_{.b{x:y}& .c_{x:y}}", "a=a_ c=c_")]
    [InlineData("a { animation: 1s ease ease, spin } @keyframes ease { 0.5% { x: y } } @keyframes :global(spin) { }", "a{animation:1s ease ease_,spin}@keyframes ease_{0.5%{x:y}}@keyframes spin{}", "ease=ease_")]
    [InlineData(".a { composes: b global(g); composes: h from global } .b { composes: c from './other.module.css'; x: y }", ".b_{x:y}", "a=a_,b_,c_,d_,g,h b=b_,c_,d_")]
    [InlineData("@value size as wide from './other.module.css'; @value gap: wide; @media (width > wide) { a { top: gap } } :export { Own: gap }", "@media (width > 9px){a{top:9px}}", "wide=9px gap=9px Own=9px")]
    [InlineData(".sm\\:a { x: y }", ".sm\\:a_{x:y}", "sm:a=sm:a_")]
    public void ScopesModules(string css, string expected, string exports)
    {
        _files.WriteFile("other.module.css", "@value size: 9px; .c { composes: d } .d { composes: c }");
        Assert.Equal(expected, Bundle("a.module.css", css));
        Assert.Equal(exports, string.Join(' ', Load("a.module.css", css).Exports!.Select(name => $"{name.Key}={name.Value.Replace(' ', ',')}")));
    }

    [Theory]
    [InlineData("a { color: red", "INVALID_CSS", 2)]
    [InlineData("a { b: c( }", "INVALID_CSS", 8)]
    [InlineData("a {} }", "INVALID_CSS", 5)]
    [InlineData("a { b: 'c\n' }", "INVALID_CSS", 7)]
    [InlineData("a {} /* b", "INVALID_CSS", 5)]
    [InlineData("@import 'gone.css';", "UNRESOLVED_IMPORT", 8)]
    [InlineData(".a { composes: b }", "MISSING_CSS_NAME", 15)]
    [InlineData(".a .b { composes: a }", "INVALID_CSS", 8)]
    [InlineData(".a { composes: b from './a.module.css' }", "INVALID_CSS", 22)]
    public void PointsAtMistakes(string css, string code, int offset)
    {
        var log = Assert.Throws<BuildException>(() => Load("a.module.css", css)).Log;
        Assert.Equal((code, offset), (log.Code, log.Location!.Start));
    }

    [Fact]
    public void MutatedSheetsAreRefusedOrSurviveMinifying()
    {
        const string Sample = """
            @import url("b.css") layer(x) print; @value v: 1px; @value w from "./b.module.css"; /* c */
            .a, .b { composes: c from "./b.module.css"; margin: 0.50px v; --x: { a: b }; &:not(.c) > #d { color: rgb(1, 2, 3) } }
            @media (min-width: 1px) { :global(.e) :local .\31 f { background: url(b.css?x); animation: k 1s } }
            @keyframes k { to { content: "\"" } } :export { a: b }
            """;
        _files.WriteFile("b.css", "b { top: 0 }");
        _files.WriteFile("b.module.css", "@value w: 2px; .c { top: 0 }");
        var accepted = 0;
        foreach (var css in Mutations.Of(Sample, count: 4000, seed: 1))
        {
            string minified;
            try
            {
                Bundle("a.module.css", css, minify: false);
                minified = Bundle("a.module.css", css);
            }
            catch (BuildException error)
            {
                Assert.NotNull(error.Log.Location);
                continue;
            }
            accepted++;
            Assert.True(Record.Exception(() => new StyleSheet("again.css", new(minified))) is null, $"{css}\nbecame\n{minified}");
        }
        Assert.InRange(accepted, 400, 3600);
    }

    private StyleSheet Load(string name, string css)
    {
        _files.WriteFile(name, css);
        var cache = new FileCache(_files);
        return new StyleSheetLoader(cache, new Resolver(cache, new()), new() { ModuleNames = "[local]_" }).Load("/app/" + name, new(css));
    }

    private string Bundle(string name, string css, bool minify = true)
    {
        using var writer = new CssWriter();
        new StyleBundle([Load(name, css)]).Print(writer, minify, asset => $"<{asset.Path}>");
        return Wtf8.Decode(writer.Text);
    }
}
