using Furl.Binding;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Graph;

/// <summary>
/// A binding, shared by all modules that import it. Globals and the shim for missing exports need no subclass.
/// It has no final name: that belongs to each chunk.
/// </summary>
internal class Variable(Atom name, SymbolKind kind, ModuleBase? module)
{
    /// <summary>The tree shaker's notes.</summary>
    public object? Facts;

    public Atom Atom { get; set; } = name;

    /// <summary>The preferred name. Default exports and namespaces take the one that their last importer uses.</summary>
    public string Name => Atom.Text;

    public SymbolKind Kind { get; } = kind;

    /// <summary>Null for a global.</summary>
    public ModuleBase? Module { get; } = module;

    public bool IsIncluded { get; set; }

    public bool IsReassigned { get; set; }

    /// <summary>Names that it must not get, because a class that refers to it has to keep them.</summary>
    public HashSet<string>? ForbiddenNames { get; set; }

    /// <summary>Preserved JSX needs its factory under this very name.</summary>
    public string? FixedName { get; set; }

    public virtual bool IsNamespace => false;

    /// <summary>The name of a function or class declaration.</summary>
    public virtual bool IsId => false;

    /// <summary>The variable that the output uses in its place: itself, unless it is a default export of another.</summary>
    public virtual Variable Original => this;

    public override string ToString() => Name;
}

/// <summary>A variable that a module's source declares, at any depth.</summary>
internal class LocalVariable : Variable
{
    public LocalVariable(ModuleTree tree, int slot) : base(tree.Symbols[slot].Name, tree.Symbols[slot].Kind, tree.Module)
    {
        (Tree, Slot) = (tree, slot);
        IsReassigned = (Symbol.Flags & SymbolFlags.HasSeveralValues) != 0;
    }

    public ModuleTree Tree { get; }

    public int Slot { get; }

    public ref readonly Symbol Symbol => ref Tree.Symbols[Slot];

    /// <summary>The first declaring identifier, or the <c>export default</c>. Absent for <c>this</c> and <c>arguments</c>.</summary>
    public Node Declaration => new(Tree, Symbol.Declaration);

    public override bool IsId => (Symbol.Flags & SymbolFlags.IsId) != 0;
}

/// <summary>The value of <c>export default</c>.</summary>
internal sealed class DefaultExportVariable : LocalVariable
{
    public DefaultExportVariable(ModuleTree tree, int slot) : base(tree, slot)
    {
        var value = Declaration.Declaration;
        HasId = value.Kind is NodeKind.FunctionDeclaration or NodeKind.ClassDeclaration && value.Id.Exists;
        OriginalId = HasId ? value.Id : value.Kind == NodeKind.Identifier ? value : new Node(tree, 0);
        Atom = OriginalId.Exists ? OriginalId.Name : (value.IsFunction || value.IsClass) && value.Id.Exists ? value.Id.Name : Atom.Of(tree.Module.VariableName);

        // The variable that the source declares keeps its name: `let x; export default x;` gives `x_default`.
        var wanted = Atom;
        if (!HasId && Array.Exists(tree.Symbols, symbol => symbol.Name == wanted && symbol is { Scope: 0, Kind: not (SymbolKind.Import or SymbolKind.Global or SymbolKind.DefaultExport) }))
            Atom = Atom.Of(Name + "_default");
    }

    /// <summary>It exports a named function or class declaration.</summary>
    public bool HasId { get; }

    /// <summary>That declaration's name, or the <c>x</c> of <c>export default x</c>.</summary>
    public Node OriginalId { get; }

    /// <summary>The variable that always has the same value, if there is one. Tree-shaking decides.</summary>
    public Variable? Alias { get; set; }

    /// <summary>Some code has been analysed as a use of the alias.</summary>
    public bool WasAliasUsed { get; set; }

    /// <summary>The end of the chain of aliases.</summary>
    public Variable? FinalAlias { get; set; }

    public override Variable Original => FinalAlias ?? this;
}

/// <summary>An export of an external module, named <c>default</c>, <c>*</c>, <see cref="Names.SourcePhase"/> or as exported.</summary>
internal sealed class ExternalVariable(ExternalModule module, Atom name) : Variable(name, SymbolKind.External, module)
{
    public ExternalModule External { get; } = module;

    /// <summary>Some code refers to it, kept or not.</summary>
    public bool IsReferenced { get; set; }

    /// <summary>The modules that import or pass on this name, for the warning about unused imports.</summary>
    public HashSet<Module> Importers { get; } = [];

    public override bool IsNamespace => Atom == Names.Star;

    public bool IsSourcePhase => Atom == Names.SourcePhase;
}

/// <summary>A bundled module's namespace object.</summary>
internal sealed class NamespaceVariable(Module module) : Variable(Atom.Of(module.VariableName), SymbolKind.Namespace, module)
{
    public Module Exporter { get; } = module;

    /// <summary>Synthetic, then external namespaces whose properties it also has at run time.</summary>
    public IReadOnlyList<Variable> MergedNamespaces { get; set; } = [];

    /// <summary>The identifiers that refer to the object itself.</summary>
    public List<Node> References { get; } = [];

    public override bool IsNamespace => true;

    /// <summary>Whether the object must come before all modules of its chunk, because one that runs no later refers to it.</summary>
    public bool RendersFirst => References.Exists(reference => reference.Module.ExecIndex <= Exporter.ExecIndex);
}

/// <summary>A missing export that is read as a property of another export.</summary>
internal sealed class SyntheticVariable(Module module, Atom name, Variable syntheticNamespace) : Variable(name, SymbolKind.Synthetic, module)
{
    public Variable SyntheticNamespace { get; } = syntheticNamespace;

    /// <summary>The real variable at the bottom of the property accesses.</summary>
    public Variable BaseVariable
    {
        get
        {
            var variable = SyntheticNamespace;
            HashSet<Variable> seen = [];
            while (seen.Add(variable))
                variable = variable is SyntheticVariable synthetic ? synthetic.SyntheticNamespace : variable.Original;
            return variable;
        }
    }
}
