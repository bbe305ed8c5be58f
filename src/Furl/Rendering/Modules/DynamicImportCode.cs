using Furl.Output;
using Furl.Rendering.Formats;

namespace Furl.Rendering.Modules;

/// <summary>What stands around the argument of one <c>import()</c> in the output's format.</summary>
internal sealed class DynamicImportCode
{
    private const string Later = "Promise.resolve().then(";

    private readonly Snippets _snippets;
    private readonly Loader _loader;
    private readonly string? _helper;

    private enum Loader { Inlined, Native, Custom, Require, Amd, System }

    public DynamicImportCode(ImportTarget target, Snippets snippets)
    {
        (Target, _snippets) = (target, snippets);
        _loader = snippets.Options.Format switch
        {
            _ when !target.Inlined.IsNone => Loader.Inlined,
            _ when target.Custom is not null => Loader.Custom,
            OutputFormat.Cjs when target.Interop is null || !snippets.Options.DynamicImportInCjs => Loader.Require,
            OutputFormat.Amd => Loader.Amd,
            OutputFormat.System => Loader.System,
            _ => Loader.Native,
        };
        _helper = target.Interop is { } interop ? Helpers.ForNamespace(interop)
            : target.ExportsDefaultOnly ? Helpers.NamespaceDefaultOnly
            : null;
        UsedGlobals = _loader switch
        {
            Loader.Require or Loader.Amd => _helper is null ? ["Promise", "require"] : ["Promise", "require", _helper],
            Loader.System => ["module"],
            Loader.Inlined => ["Promise"],

            // A plugin's code may use the format's loader.
            Loader.Custom when snippets.Options.Format is OutputFormat.Cjs or OutputFormat.Amd => ["require"],
            Loader.Custom when snippets.Options.Format == OutputFormat.System => ["module"],
            _ => [],
        };
    }

    public ImportTarget Target { get; }

    /// <summary>The helpers, wrapper parameters and globals that the code refers to.</summary>
    public string[] UsedGlobals { get; }

    /// <summary>Whether a second argument stays as it is written.</summary>
    public bool KeepsOptions => Target is { Interop: not null, Attributes: null }
        && _loader is Loader.Native or Loader.Custom && ImportAttributes.AreWritten(_snippets.Options);

    /// <summary>What follows the first argument otherwise.</summary>
    public string Options => Target.Attributes is { } attributes && _loader is Loader.Native or Loader.Custom
        ? _snippets.Code($", {{ {_snippets.Options.ImportAttributesKey}: {attributes} }}")
        : "";

    public string Inline(string @namespace) => $"{Later}{_snippets.Lambda(@namespace)})";

    /// <summary>The code for <c>import(</c>, null if that stays, and for <c>)</c>.</summary>
    /// <param name="mayBeNested">Whether the argument means the same inside a callback.</param>
    public (string? Left, string Right) Around(bool mayBeNested)
    {
        (string? Left, string Right) code = _loader switch
        {
            Loader.Custom => Target.Custom!.Value,
            Loader.System => ("module.import(", ")"),
            Loader.Require => Require(),
            Loader.Amd => RequireAsync(),
            _ => (null, ")"),
        };
        var isNested = mayBeNested && (_snippets.UsesArrows || Target.IsFile);
        if (_loader is Loader.Require or Loader.Amd && !isNested)
            code = ($"({_snippets.Lambda($"{code.Left}t{code.Right}", "t")})(", ")");
        return Target.NamespaceExport is { } name
            ? (code.Left, $"{code.Right}.then({_snippets.Lambda("n" + _snippets.Member(name), "n")})")
            : code;
    }

    private (string Left, string Right) Require()
    {
        var (left, right) = _snippets.Returning();
        return _helper is null
            ? ($"{Later}{left}require(", $"){right})")
            : ($"{Later}{left}/*#__PURE__*/{_helper}(require(", $")){right})");
    }

    private (string Left, string Right) RequireAsync()
    {
        var (resolve, reject) = _snippets.Options.Compact ? ("c", "e") : ("resolve", "reject");
        var (left, right) = _snippets.Running(resolve, reject);
        var (open, close) = _snippets.Running("m");
        var onLoad = _helper is null ? resolve : $"{open}{resolve}(/*#__PURE__*/{_helper}(m)){close}";
        return ($"new Promise({left}require([", _snippets.Code($"], {onLoad}, {reject}){right})"));
    }
}
