using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Furl.Binding;
using Furl.Output;
using Furl.Syntax;
using Furl.Text.SourceMaps;

namespace Furl.Rendering;

/// <summary>
/// The pieces of generated code, in the style that <c>compact</c>, <c>indent</c> and <c>generatedCode</c> ask for.
/// In the literal parts of a template, compact output drops spaces and line breaks; <c>~</c> is a space that must
/// stay, <c>^</c> a semicolon that may go, and a tab is one level of indentation. Values are copied as they are.
/// </summary>
internal sealed class Snippets(OutputOptions options, Func<string> findIndent)
{
    private const long MaxSafeInteger = (1L << 53) - 1;

    public OutputOptions Options { get; } = options;

    public string Indent => field ??= Options.Compact ? "" : Options.Indent ?? findIndent();

    public string NewLine => Options.Compact ? "" : "\n";

    public string BlankLine => Options.Compact ? "" : "\n\n";

    /// <summary><c>var</c> or <c>const</c>.</summary>
    public string Const => Options.GeneratedCode.ConstBindings ? "const" : "var";

    public bool UsesArrows => Options.GeneratedCode.ArrowFunctions;

    /// <summary>The property descriptor of a namespace's <c>Symbol.toStringTag</c>.</summary>
    public string ModuleTag => Code($"{{ value: 'Module' }}");

    /// <summary>Where a name may be a string, as in <c>import { "a-b" as c }</c>.</summary>
    public static string ModuleExportName(string name) => JsChars.IsIdentifierName(name) ? name : JsonText.Quote(name);

    public static string Key(string name) => name == "__proto__" ? "[\"__proto__\"]"
        : name is "0" or [>= '1' and <= '9', ..] && long.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number <= MaxSafeInteger ? name
        : ModuleExportName(name);

    public static string Quote(string text) => $"'{Chunking.ImportPaths.Escape(text)}'";

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1822", Justification = "The template reads this instance.")]
    public string Code([InterpolatedStringHandlerArgument("")] Template template) => template.ToString();

    public string List(IEnumerable<string> items) => string.Join(Options.Compact ? "," : ", ", items);

    public string Lines(IEnumerable<string> lines) => string.Join(NewLine, lines);

    /// <summary>The text and an empty line, or nothing if there is no text.</summary>
    public string Paragraph(string text) => text.Length == 0 ? "" : text + BlankLine;

    /// <summary>An empty line and the text, or nothing if there is no text.</summary>
    public string NextParagraph(string text) => text.Length == 0 ? "" : BlankLine + text;

    /// <summary><c>.name</c> or <c>["a-b"]</c>.</summary>
    public string Member(string name) => JsChars.IsIdentifierName(name) && (Options.GeneratedCode.ReservedNamesAsProps || !Identifiers.IsReserved(name))
        ? "." + name
        : $"[{JsonText.Quote(name)}]";

    public string Property(string name, string value)
    {
        var key = Key(name);
        return Options.GeneratedCode.ObjectShorthand && name == value && key == name ? name : string.Concat(key, Options.Compact ? ":" : ": ", value);
    }

    public string InlineObject(IEnumerable<string> properties) => Code($"{{ {List(properties)} }}");

    /// <summary>An object with a property on each line, itself indented by <paramref name="margin"/>.</summary>
    public string BlockObject(IEnumerable<string> properties, string margin = "") =>
        Code($"{{\n{margin}\t{string.Join(Code($",\n{margin}\t"), properties)}\n{margin}}}");

    /// <summary>What comes before the body of a function that is never an arrow.</summary>
    public string ClassicFunction(params IEnumerable<string> parameters) => Code($"function ({List(parameters)}) ");

    /// <summary>What comes before a function's body.</summary>
    public string Function(params string[] parameters) =>
        !UsesArrows ? ClassicFunction(parameters) : parameters is [var only] ? Code($"{only} => ") : Code($"({List(parameters)}) => ");

    /// <summary>The two sides of a function that returns the expression between them.</summary>
    public (string Left, string Right) Returning(params string[] parameters) =>
        UsesArrows ? (Function(parameters), "") : (Code($"{Function(parameters)}{{ return~"), Code($"^ }}"));

    public string Lambda(string result, params string[] parameters)
    {
        var (left, right) = Returning(parameters);
        return left + result + right;
    }

    /// <summary>The two sides of a function that evaluates the expression between them for its effect.</summary>
    public (string Left, string Right) Running(params string[] parameters) =>
        UsesArrows ? (Function(parameters), "") : (Code($"{Function(parameters)}{{ "), Code($"^ }}"));

    [InterpolatedStringHandler]
    internal readonly struct Template(int literalLength, int formattedCount, Snippets snippets)
    {
        private readonly StringBuilder _code = new(literalLength + 16 * formattedCount);

        public void AppendLiteral(string literal)
        {
            foreach (var character in literal)
            {
                if (character == '\t')
                    _code.Append(snippets.Indent);
                else if (!(snippets.Options.Compact && character is ' ' or '\n' or '^'))
                    _code.Append(character switch { '~' => ' ', '^' => ';', _ => character });
            }
        }

        public void AppendFormatted(string? value) => _code.Append(value);

        public override string ToString() => _code.ToString();
    }
}
