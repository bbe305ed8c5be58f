using System.Text;
using Furl.Diagnostics;
using Furl.Syntax;
using Furl.Text;
using Furl.Transforms.Jsx;
using Furl.Transforms.TypeScript;

namespace Furl.Tests.Syntax;

public class ParserTests
{
    private const string JavaScript = """
        import d, { a as b, "c" as c } from "a" with { type: "json" }; export * as n from 'b';
        export default async function* f({ a = 1, ...r }, [, b] = []) { for await (const x of yield* a) label: while (x) continue label; }
        @d class A extends B { static #p = 1; accessor q; static { super.x } get [`a${b}c`]() { return #p in this ? /[/](?<n>\1)/gu : 0x1_0n } }
        const g = async (a, { b }) => a?.[b]?.(...c) ?? this, é = "\u{1F600}"; // done
        ({ a, b: [c = 1] } = /*#__PURE__*/ new X(1e3, .5)); switch (a) { case 1: try { using u = v } catch { } default: a **= -b >>> 1 }
        x = <a.b c="d" {...e}>text {f}<></></a.b>;
        """;

    private const string TypeScript = """
        import D, { type T, u } from "a"; import r = require("r"); export { T }; export type U<A extends B = C> = A extends (infer X)[] ? `a${X}` : { a: 1 };
        export const enum E { A = 1 << 2, B = "b", C = u.length } declare module "m" { } export namespace N.M { export const [a] = E.A as any; export function f(this: T): void { a } }
        @d export default abstract class K<T> extends L<T> implements I { @d x?: T = 1; static [y]: 1 = 2; abstract z(): void; constructor(@d private p: T) { super() } }
        const f = async <T,>(a?: T, ...b: T[]): Promise<T> => a ? (b) : c!.d<T>(<D key={1} e="f">{E.B}</D>);
        """;

    private static SyntaxTree Parse(string code, ParseOptions options = default) => Parser.Parse(new(code), options);

    private static Node ExpressionOf(string code) => Parse($"({code})").Root.Statements[0].Expression;

    private static Log ErrorOf(byte[] code) => Assert.Throws<BuildException>(() => Parser.Parse(new(code))).Log;

    private static string Repeat(string text, int count) => new StringBuilder().Insert(0, text, count).ToString();

    [Fact]
    public void MutatedJavaScriptGivesAWellFormedTreeOrAnError()
    {
        AssertWellFormed(Parse(JavaScript, new() { Jsx = true }));
        foreach (var mutation in Mutations.Of(JavaScript, count: 20_000, seed: 1))
        {
            if (Attempt(mutation, () => Parse(mutation, new() { Jsx = true })) is { } tree)
                AssertWellFormed(tree);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void MutatedTypeScriptGivesCodeOrAnError(bool assignsFields)
    {
        var settings = new TypeScriptSettings { AssignsFields = assignsFields, HasLegacyDecorators = true, EmitsDecoratorMetadata = true };
        AssertWellFormed(Transform(TypeScript));
        foreach (var mutation in Mutations.Of(TypeScript, count: 10_000, seed: assignsFields ? 2 : 3))
            Attempt(mutation, () => Transform(mutation));

        SyntaxTree Transform(string code)
        {
            var transform = new TypeScriptTransform(Parse(code, new() { TypeScript = true, Jsx = true, CollectTypeAnnotations = true }), "a.tsx", settings, new JsxSettings());
            transform.Run();
            return Parser.Parse(transform.Edits.ToSourceText());
        }
    }

    [Fact]
    public void OnlyAScriptMayGiveAValueToALoopVariableInAFunction()
    {
        const string Code = "function f() { for (var a = 1 in b); }";
        Assert.Equal("PARSE_ERROR", ErrorOf(Encoding.UTF8.GetBytes(Code)).Code);
        Assert.True(Parse(Code, new() { IsScript = true }).Facts.NeedsSloppyMode);
    }

    [Theory]
    [InlineData("x = 1", " + 1")]
    [InlineData("x", ".a()")]
    [InlineData("if (a) b;", " else if (a) b;")]
    public void ChainsHaveNoLimit(string start, string link) => Assert.Equal(1, Parse(start + Repeat(link, 60_000)).Root.Statements.Count);

    [Theory]
    [InlineData("(", "1", ")")]
    [InlineData("[", "", "]")]
    [InlineData("{", "", "}")]
    [InlineData("!", "1", "")]
    [InlineData("new ", "a", "")]
    [InlineData("a => ", "1", "")]
    [InlineData("1 ** ", "1", "")]
    [InlineData("`${", "1", "}`")]
    [InlineData("<a>", "", "</a>")]
    public void NestingHasAStatedLimit(string open, string inside, string close)
    {
        var options = new ParseOptions { Jsx = true };
        AssertWellFormed(Parse(Repeat(open, 10_000) + inside + Repeat(close, 10_000), options));
        var error = Assert.Throws<BuildException>(() => Parse(Repeat(open, 1_000_000), options));
        Assert.Contains("25000 levels", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("let a ¦b")]
    [InlineData("a = ¦'b")]
    [InlineData("/* a¦")]
    [InlineData("({ ¦a = 1 })")]
    [InlineData("¦a?.b = 1")]
    [InlineData("a: ¦a: ;")]
    [InlineData("x = ¦/(?<a>.)(?<a>.)/")]
    [InlineData("function f(¦eval) { 'use strict' }")]
    [InlineData("class A { m() { this.¦#b } }")]
    [InlineData("function f() { ¦await g() }")]
    [InlineData("function* f(a = ¦yield) {}")]
    [InlineData("x = class ¦await {}")]
    [InlineData("x = ¦010; export {}")]
    [InlineData("import 'a'; function f(¦await) {}")]
    [InlineData("{ ¦import a from 'a' }")]
    public void ErrorsAreWhereTheFaultIs(string marked)
    {
        var error = ErrorOf(Encoding.UTF8.GetBytes(marked.Replace("¦", "", StringComparison.Ordinal)));
        Assert.Equal(("PARSE_ERROR", marked.IndexOf('¦', StringComparison.Ordinal)), (error.Code, error.Location!.Start));
    }

    [Fact]
    public void NestedReturnTypesThatMayBeColonsAreReadOnce() =>
        AssertWellFormed(Parse(Repeat("a ? (b): c => ", 200) + "d" + Repeat(" : e", 200), new() { TypeScript = true }));

    [Fact]
    public void InvalidUtf8IsNamedUnlessItIsInAComment()
    {
        Assert.Contains("0xE9 is not valid UTF-8", ErrorOf([.. "a = '"u8, 0xE9, .. "'"u8]).Message, StringComparison.Ordinal);
        Assert.Contains("0xE9 is not valid UTF-8", ErrorOf([.. "caf"u8, 0xE9]).Message, StringComparison.Ordinal);
        Assert.Equal(1, Parser.Parse(new([.. "a // "u8, 0xE9])).Root.Statements.Count);
    }

    [Theory]
    [InlineData("0x1_F", "31")]
    [InlineData("017", "15")]
    [InlineData("019.5", "19.5")]
    [InlineData("1e21", "1e+21")]
    [InlineData("123456789012345680000", "123456789012345680000")]
    [InlineData("0.000001", "0.000001")]
    [InlineData("1.5e-7", "1.5e-7")]
    [InlineData("1e999", "Infinity")]
    [InlineData("0x20000000000001000000001", "6.189700196426903e+26")]
    public void NumbersReadAndPrintAsInJavaScript(string literal, string printed) => Assert.Equal(printed, JsNumber.ToString(ExpressionOf(literal).NumberValue));

    [Theory]
    [InlineData(" 0b11\n", 3)]
    [InlineData("", 0)]
    [InlineData("-.5e1", -5)]
    [InlineData("1_0", double.NaN)]
    [InlineData("-0x1", double.NaN)]
    [InlineData("infinity", double.NaN)]
    public void TextBecomesANumberAsInJavaScript(string text, double value) => Assert.Equal(value, JsNumber.Parse(text));

    [Fact]
    public void EscapesAreDecoded()
    {
        Assert.Equal("aA\n\u001b😀\ud800", ExpressionOf("'\\a\\x41\\\r\n\\n\\033\\u{1F600}\\ud800'").StringValue);
        Assert.Equal("a\nb", ExpressionOf("`a\r\nb`").Quasis[0].CookedValue);
        Assert.Null(ExpressionOf("t`\\01`").Quasi.Quasis[0].CookedValue);
    }

    private static SyntaxTree? Attempt(string code, Func<SyntaxTree> parse)
    {
        try
        {
            return parse();
        }
        catch (BuildException)
        {
            return null;
        }
        catch (Exception crash)
        {
            throw new InvalidOperationException(code, crash);
        }
    }

    /// <summary>Every node but the root is the child of exactly one later node, which spans it.</summary>
    private static void AssertWellFormed(SyntaxTree tree)
    {
        var children = 0;
        for (var index = 1; index < tree.Nodes.Length; index++)
        {
            var node = new Node(tree, index);
            foreach (var child in node.Children)
            {
                children++;
                if (child.Parent != node || child.Index >= index || child.End > node.End || (child.Start < node.Start && child.Kind != NodeKind.Decorator))
                    Assert.Fail($"{child.Kind} is out of place in {tree.Source}");
            }
        }

        Assert.Equal(tree.Nodes.Length - 2, children);
    }
}
