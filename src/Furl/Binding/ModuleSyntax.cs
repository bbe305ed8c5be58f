using Furl.Syntax;
using Furl.Text;

namespace Furl.Binding;

/// <summary>One mention of another module. <paramref name="Node"/> is the declaration, or the JSX that needs a runtime.</summary>
internal sealed record ModuleRequest(string Specifier, Node Node, IReadOnlyList<KeyValuePair<string, string>> Attributes, ImportPhase Phase)
{
    /// <summary>Asked for by JSX: it has no attributes of its own, and conflicts with none.</summary>
    public bool IsImplicit => Node.Kind is NodeKind.JsxElement or NodeKind.JsxFragment;
}

/// <summary>An <c>import()</c>. <paramref name="Specifier"/> is null unless the argument is a constant string.</summary>
internal sealed record DynamicRequest(
    string? Specifier, Node Node, int Scope, IReadOnlyList<KeyValuePair<string, string>> Attributes)
{
    /// <summary>Whether a comment before a call's first argument says to leave the path to the runtime.</summary>
    public static bool IsIgnored(Node call, Node path) =>
        call.Tree.Source.Slice(call.Start, Math.Max(call.Start, path.Start)).IndexOf("furl-ignore"u8) >= 0;
}

/// <summary>A name taken from another module: <c>default</c>, <c>*</c>, <see cref="Names.SourcePhase"/> or an export's name.</summary>
internal readonly record struct ImportedName(ModuleRequest From, Atom Name, Node Node)
{
    /// <summary>A JSX factory from the import source. The node is the first that needs it.</summary>
    public bool IsImplicit => Node.Kind is NodeKind.JsxElement or NodeKind.JsxFragment or NodeKind.JsxOpeningFragment;
}

/// <summary>A module's own export. <paramref name="Slot"/> is 0 if nothing declares the exported name.</summary>
internal readonly record struct LocalExport(Atom LocalName, int Slot);

/// <summary>What a module imports and exports, in source order.</summary>
internal sealed class ModuleSyntax
{
    /// <summary>One for each declaration, so a specifier may repeat.</summary>
    public List<ModuleRequest> Requests { get; } = [];

    public List<DynamicRequest> DynamicRequests { get; } = [];

    /// <summary>By the slot of the local name.</summary>
    public Dictionary<int, ImportedName> Imports { get; } = [];

    public Dictionary<Atom, LocalExport> Exports { get; } = [];

    public Dictionary<Atom, ImportedName> Reexports { get; } = [];

    public List<ModuleRequest> StarExports { get; } = [];

    public bool HasDefaultExport => Exports.ContainsKey(Names.Default) || Reexports.ContainsKey(Names.Default);

    /// <summary>Has an <c>await</c> outside every function, whether or not it is kept.</summary>
    public bool UsesTopLevelAwait { get; set; }
}
