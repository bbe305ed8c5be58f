using Furl.Syntax;

namespace Furl.Graph.Linking;

/// <summary><c>ns.f()</c> gives the namespace to <c>f</c> as <c>this</c>, which a plain <c>f()</c> would not.</summary>
internal static class Receivers
{
    private const int MostAliases = 8;

    /// <summary>Whether the variable is declared as a function that uses <c>this</c>, or as a name for one.</summary>
    public static bool UsesThis(SymbolId symbol, ModuleGraph graph, ExportResolver resolver)
    {
        for (var aliases = 0; aliases < MostAliases && symbol is { IsNone: false, IsMade: false }; aliases++)
        {
            var module = (Module)graph[symbol.Module];
            var tree = module.Tree;
            var value = ValueOf(new(tree, tree.Symbols[symbol.Slot].Declaration));
            if (value.IsFunction)
                return tree.Bindings.Scopes[tree.Slots[value.Index]].This != 0;
            if (value.Kind != NodeKind.Identifier)
                return false;
            var slot = tree.Slots[value.Index];
            symbol = module.Syntax.Imports.TryGetValue(slot, out var import)
                ? resolver.Resolve(module.Resolutions[import.From.Specifier], import.Name).Link.Symbol
                : module.SymbolAt(slot);
        }

        return false;
    }

    private static Node ValueOf(Node declaration) =>
        declaration.Kind == NodeKind.ExportDefaultDeclaration ? declaration.Declaration
        : declaration.Parent.Kind == NodeKind.VariableDeclarator ? declaration.Parent.Init
        : declaration.Parent;
}
