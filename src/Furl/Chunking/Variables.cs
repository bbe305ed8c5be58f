using System.Globalization;
using Furl.Binding;
using Furl.Graph;
using Furl.Graph.Linking;
using Furl.Graph.Loading;
using Furl.Shaking;
using Furl.Syntax;

namespace Furl.Chunking;

/// <summary>What chunks ask about variables and exports. Safe on any thread.</summary>
internal static class Variables
{
    extension(Analysis analysis)
    {
        /// <summary>What an alias stands for, or the object that has a synthetic export; otherwise none.</summary>
        public Link SourceOf(SymbolId symbol) =>
            !symbol.IsMade ? analysis.Live.AliasOf(symbol)
            : analysis.Links.KindOf(symbol) != SymbolKind.Synthetic ? default
            : analysis.Links.SyntheticBaseOf((Module)analysis.Graph[symbol.Module]);

        /// <summary>The end of the chain of sources: the variable that is declared, or imported from outside.</summary>
        public SymbolId BindingOf(SymbolId symbol)
        {
            while (analysis.SourceOf(symbol).Symbol is { IsNone: false } source)
                symbol = source;
            return symbol;
        }

        public bool IsNamespace(SymbolId symbol) => symbol.IsMade && analysis.Links.NameOf(symbol) == Names.Star;

        /// <summary>It has its value before any module runs.</summary>
        public bool IsFunctionDeclaration(SymbolId symbol)
        {
            if (symbol.IsMade)
                return false;
            var tree = ((Module)analysis.Graph[symbol.Module]).Tree;
            var declared = tree.Symbols[symbol.Slot];
            return declared.Kind == SymbolKind.Function || (declared.Kind == SymbolKind.DefaultExport
                && new Node(tree, declared.Declaration).Declaration.Kind == NodeKind.FunctionDeclaration);
        }

        /// <summary>An entry whose exports the output has to offer.</summary>
        public bool HasSignature(Module module) => module.PreserveSignature != EntrySignature.None
            && (module.IsEntry || (analysis.Graph.ImplicitEntries.Count > 0 && module.ImplicitlyLoadedAfter.Count > 0));

        /// <summary>
        /// The exports that a file offers for the module, by name. Those of external modules cost no code.
        /// </summary>
        public IEnumerable<Export> KeptExportsOf(Module module) => analysis.Links.ExportsOf(module)
            .Where(export => analysis.IsAtHand(export.Link.Symbol))
            .OrderBy(static export => export.Name.Text, StringComparer.Ordinal);

        /// <summary>The objects whose properties the module's namespace object has too.</summary>
        public IEnumerable<Link> KeptMergesOf(Module module) =>
            analysis.Links.MergedInto(module).Where(link => analysis.IsAtHand(link.Symbol));

        /// <summary>
        /// The members of a namespace object, in the order of JavaScript's keys: array indices first.
        /// </summary>
        public IEnumerable<Export> MembersOf(Module module) => analysis.KeptExportsOf(module)
            .Where(export => analysis.Live.IsLive(export.Link.Symbol))
            .OrderBy(static export => IndexOf(export.Name.Text));

        private bool IsAtHand(SymbolId symbol) =>
            analysis.Live.IsLive(symbol) || analysis.Graph[symbol.Module] is ExternalModule;
    }

    private static uint IndexOf(string name) => name is "0" or [>= '1' and <= '9', ..]
        && uint.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out var index) ? index : uint.MaxValue;
}
