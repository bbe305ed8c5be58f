using Furl.Binding;
using Furl.Diagnostics;
using Furl.Resolution;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.Jsx;

/// <summary>How one file's JSX is written.</summary>
internal sealed record JsxSettings
{
    public JsxMode Mode { get; init; } = JsxMode.Automatic;

    public string Factory { get; init; } = "React.createElement";

    public string Fragment { get; init; } = "React.Fragment";

    /// <summary>The package that has the automatic runtime.</summary>
    public string ImportSource { get; init; } = "react";

    /// <summary>Set for the development runtime, which is told where each element is.</summary>
    public string? DevelopmentFileName { get; init; }

    /// <summary>Whether the renderer does the work, because the build has Rollup's <c>jsx</c> option or JSX is preserved.</summary>
    public bool IsLeftToRenderer { get; init; }

    /// <summary>The file's comments count first, then the build's option, then tsconfig.json.</summary>
    public static JsxSettings For(SyntaxTree tree, string fileName, JsxOptions? option, TsConfig? config, JsxSettings? preferred = null)
    {
        var settings = option is not null ? From(option) : preferred ?? (config is not null ? From(config, fileName) : new());
        if (settings.Mode == JsxMode.Preserve)
            return settings;
        var (runtime, source) = (Pragma(tree, "@jsxRuntime"u8), Pragma(tree, "@jsxImportSource"u8));
        var (factory, fragment) = (Pragma(tree, "@jsx"u8), Pragma(tree, "@jsxFrag"u8));
        if ((runtime ?? source ?? factory ?? fragment) is not null)
        {
            var isClassic = runtime is null ? source is null && (factory is not null || settings.Mode == JsxMode.Classic) : runtime == "classic";
            settings = new()
            {
                Mode = isClassic ? JsxMode.Classic : JsxMode.Automatic,
                Factory = factory ?? settings.Factory,
                Fragment = fragment ?? settings.Fragment,
                ImportSource = source ?? settings.ImportSource,
                DevelopmentFileName = settings.DevelopmentFileName,
            };
        }

        foreach (var name in (ReadOnlySpan<string>)[settings.Factory, settings.Fragment])
        {
            if (settings is { Mode: JsxMode.Classic, IsLeftToRenderer: false } && !Array.TrueForAll(name.Split('.'), static part => JsChars.IsIdentifierName(part)))
                throw new BuildException(Logs.InvalidJsxFactory(name, fileName));
        }

        return settings;
    }

    /// <summary>Whether the output may use a variable of this name although the source does not.</summary>
    public bool Uses(Atom name) => Mode != JsxMode.Automatic && (Factory.Split('.')[0] == name.Text || Fragment.Split('.')[0] == name.Text);

    private static JsxSettings From(JsxOptions option) => new()
    {
        Mode = option.Mode,
        Factory = option.Factory ?? "React.createElement",
        Fragment = option.Fragment ?? "React.Fragment",
        ImportSource = option.ImportSource ?? "react",
        IsLeftToRenderer = true,
    };

    private static JsxSettings From(TsConfig config, string fileName)
    {
        var (mode, factory) = (config.GetString("jsx")?.ToLowerInvariant(), config.GetString("jsxFactory"));
        var library = config.GetString("reactNamespace") ?? "React";
        var isPreserved = mode is "preserve" or "react-native";
        var isAutomatic = mode is "react-jsx" or "react-jsxdev" || (mode != "react" && factory is null);
        return new()
        {
            Mode = isPreserved ? JsxMode.Preserve : isAutomatic ? JsxMode.Automatic : JsxMode.Classic,
            Factory = factory ?? library + ".createElement",
            Fragment = config.GetString("jsxFragmentFactory") ?? library + ".Fragment",
            ImportSource = config.GetString("jsxImportSource") ?? "react",
            IsLeftToRenderer = isPreserved,
            DevelopmentFileName = mode == "react-jsxdev" ? fileName : null,
        };
    }

    private static string? Pragma(SyntaxTree tree, ReadOnlySpan<byte> name)
    {
        // TypeScript looks only before the first token. Tools for JavaScript look everywhere.
        var source = tree.Source.Bytes;
        var firstToken = JsChars.SkipTrivia(source, source is [(byte)'#', (byte)'!', ..] ? JsChars.LineLength(source)
            : 0);
        foreach (var (start, end) in tree.Facts.Comments)
        {
            if (start > firstToken && tree.Facts.IsTypeScript)
                break;
            var allowsRemarks = start < firstToken && source[start + 1] == '*';
            var comment = tree.Source.Slice(start + 2, tree.Source.Bytes[start + 1] == '*' ? end - 2 : end);
            for (int at; (at = comment.IndexOf(name)) >= 0;)
            {
                // Prose may mention a pragma, but does not start with one.
                var before = comment[..at].TrimEnd(" \t*/"u8);
                var line = before[(before.LastIndexOf((byte)'\n') + 1)..].TrimStart(" \t*"u8);
                comment = comment[(at + name.Length)..];
                if (comment is not [(byte)' ' or (byte)'\t', ..] || line is not ([] or [(byte)'@', ..]))
                    continue;
                var value = comment.TrimStart(" \t"u8);
                var length = value.IndexOfAny(" \t\r\n*"u8);
                var rest = length < 0 ? [] : value[length..].TrimStart(" \t*"u8);
                var standsAlone = rest is [] or [(byte)'\r' or (byte)'\n' or (byte)'@', ..];
                if (length != 0 && !value.IsEmpty && (standsAlone || allowsRemarks))
                    return Wtf8.Decode(length < 0 ? value : value[..length]);
            }
        }

        return null;
    }
}
