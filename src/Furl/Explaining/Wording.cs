using Furl.Binding;
using Furl.Diagnostics;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Shaking;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Explaining;

/// <summary>How explanations name modules, places and variables.</summary>
internal static class Wording
{
    private const int LongestExcerpt = 60;

    public static string NameOf(ModuleBase module) => NameOf(module.Id);

    public static string NameOf(string id) => ModuleIds.Display(id).Replace("\0", "", StringComparison.Ordinal);

    public static string Describe(Analysis analysis, SymbolId symbol) => analysis.Links.KindOf(symbol) switch
    {
        SymbolKind.Namespace => $"the namespace of {NameOf(analysis.Graph[symbol.Module])}",
        SymbolKind.DefaultExport => $"the default export of {NameOf(analysis.Graph[symbol.Module])}",
        SymbolKind.Shim => $"a missing export of {NameOf(analysis.Graph[symbol.Module])}",
        _ => $"\"{analysis.Links.NameOf(symbol)}\"",
    };

    /// <summary>The place in the file as the user wrote it.</summary>
    public static string PlaceOf(Module module, Node node)
    {
        var log = new Log("", "").At(new(module.Id, module.Source, node.Start, node.End));
        var location =
            (module.Loaded is { } loaded ? LogTracing.Trace(log, loaded.Source, loaded.Maps) : log).Location!;
        var position = location.Source.PositionOf(location.Start);
        return FormattableString.Invariant($"{NameOf(module)}:{position.Line}:{position.Column + 1}");
    }

    public static string Excerpt(Node node)
    {
        var start = node.Text[..Math.Min(node.Text.Length, LongestExcerpt * 4)];
        var line = Wtf8.Decode(start[..JsChars.LineLength(start)]);
        return line.Length > LongestExcerpt ? line[..LongestExcerpt] + "…" : line;
    }
}
