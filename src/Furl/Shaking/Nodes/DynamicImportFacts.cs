using System.Runtime.CompilerServices;
using Furl.Graph;
using Furl.Shaking.Variables;
using Furl.Syntax;

namespace Furl.Shaking.Nodes;

/// <summary>
/// An <c>import()</c>, standing for the namespace that it loads. Where the namespace can be followed, through
/// <c>await</c> or into a function given to <c>then</c>, only the exports that are used are kept.
/// </summary>
internal sealed class DynamicImportFacts : Entity
{
    private readonly Node _node;
    private readonly DynamicImport _import;
    private readonly bool _isFollowed;

    // The `.catch`, `.finally` and `.then` that are called on the promise, up to the one that gets the namespace.
    private readonly List<Node> _handlers = [];

    private DynamicImportFacts(Node node)
    {
        _node = node;
        var imports = node.Module.DynamicImports;
        _import = imports[imports.AsSpan().BinarySearch(new ByNode(node.Index))];
        _isFollowed = Namespace is not null && (node.Parent.Kind is NodeKind.ExpressionStatement or NodeKind.AwaitExpression || FindHandlers());
        if (!_isFollowed)
            _handlers.Clear();
    }

    public DynamicImport Import => _import;

    private NamespaceFacts? Namespace => _import.Target is Module target ? (NamespaceFacts)VariableFacts.Of(target.Exports.Namespace, _node.Shaker) : null;

    public static DynamicImportFacts Of(Node node) => Unsafe.As<DynamicImportFacts>(node.Facts ??= new DynamicImportFacts(node));

    /// <summary>The import whose promise this member is a followed method of, if any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DynamicImportFacts? HandledBy(Node member) => member.Object.Kind is NodeKind.ImportExpression or NodeKind.CallExpression ? FindHandled(member) : null;

    private static DynamicImportFacts? FindHandled(Node member)
    {
        var promise = member.Object;
        if (member.Module.DynamicImports.Length == 0)
            return null;
        while (promise.Kind == NodeKind.CallExpression && promise.Callee.Kind == NodeKind.MemberExpression && MethodOf(promise.Callee) is "catch" or "finally")
            promise = promise.Callee.Object;
        return promise.Kind == NodeKind.ImportExpression && Of(promise) is var import && import._handlers.Contains(member) ? import : null;
    }

    private static string? MethodOf(Node member) => member.IsComputed ? null : member.Property.Name.Text;

    private bool FindHandlers()
    {
        for (var promise = _node; promise.Parent is { Kind: NodeKind.MemberExpression } member && member.Object == promise;)
        {
            promise = member.Parent;
            if (promise.Kind != NodeKind.CallExpression || promise.Callee != member || MethodOf(member) is not ("then" or "catch" or "finally"))
                return false;
            _handlers.Add(member);
            if (MethodOf(member) == "then")
                return promise.Arguments.Count == 0 ? promise.Parent.Kind == NodeKind.ExpressionStatement : promise.Arguments[0].IsFunction;
            if (promise.Parent.Kind == NodeKind.ExpressionStatement)
                return true;
        }

        return false;
    }

    private static bool GetsNamespace(Node handler, in Interaction call) => MethodOf(handler) == "then" && call.Count > 0;

    public void ReceiveHandler(Node handler, PropertyPath path, in Interaction call)
    {
        for (var i = 0; i < call.Count; i++)
            call[i].Escape();
        if (call.IsCall && path.IsEmpty && GetsNamespace(handler, call))
            call[0].Receive(PropertyPath.Empty, new Interaction(Use.Call, Operands.OfImport, _node));
    }

    public void IncludeHandler(Node handler, in Interaction call)
    {
        call.IncludeArgumentsFrom(0);
        if (GetsNamespace(handler, call))
            call[0].IncludeArguments(new Interaction(Use.Call, Operands.OfImport, _node));
    }

    public override void Forget(PropertyPath path) => Namespace?.Forget(path);

    public override void Receive(PropertyPath path, in Interaction interaction) => Namespace?.Receive(path, interaction);

    public override void IncludePath(PropertyPath path) => Namespace?.IncludeMember(path);

    public void IncludeAlone()
    {
        if (KeepsOptions)
            _node.Options.IncludePath(PropertyPath.Unknown);
        if (_import.Target is not { } target)
            return;
        var importer = _node.Module;
        if (!target.IncludedDynamicImporters.Contains(importer))
            target.IncludedDynamicImporters.Add(importer);
        if (target is not Module module)
            return;
        // The promise calls an export named `then`.
        IncludePath(_isFollowed ? PropertyPath.Unknown.Prepend(PropertyKey.Then) : PropertyPath.Unknown);
        _node.Shaker.Modules.Expose(module);
    }

    /// <summary>The second argument is written out as it is, unless the import is bundled.</summary>
    private bool KeepsOptions => _import.Target is not Module;

    public void IncludeParts(Keep keep)
    {
        _node.Source.Include(keep);
        if (KeepsOptions)
            _node.Options.Include(keep);
        if (keep != Keep.Needed)
            IncludePath(PropertyPath.Unknown);
    }

    // Imports are listed as they end, which is also the order of their nodes.
    private readonly struct ByNode(int index) : IComparable<DynamicImport>
    {
        public int CompareTo(DynamicImport? other) => index.CompareTo(other!.Node.Index);
    }
}
