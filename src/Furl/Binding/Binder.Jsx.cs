using Furl.Syntax;
using Furl.Text;

namespace Furl.Binding;

// JSX refers to its tags, and to factories that its text does not name.
internal sealed partial class Binder
{
    private readonly Dictionary<(string Source, string Factory), int> _jsxImports = [];

    // Factories without an import source, which are found in scope like any name.
    private readonly List<(Reference Reference, Atom Name)> _jsxReferences = [];
    private ModuleRequest? _jsxRequest;

    private void VisitJsx(Node element)
    {
        VisitChildren(element);
        _expansions.Add(new(element.Index, _scope));
        if (_jsx is null)
            return;
        var call = _jsx.CallFor(element);
        if (call.ImportSource is { } runtime)
            RequestFor(runtime, element);
        BindFactory(element, call);
        if (element.Kind == NodeKind.JsxFragment)
            BindFactory(element.Opening, _jsx.CallFor(element.Opening));
    }

    private ModuleRequest RequestFor(string runtime, Node element)
    {
        if (_jsxRequest?.Specifier == runtime)
            return _jsxRequest;
        _jsxRequest = _syntax.Requests.Find(request => request.Specifier == runtime);
        if (_jsxRequest is null)
            _syntax.Requests.Add(_jsxRequest = new(runtime, element, [], ImportPhase.Evaluation));
        return _jsxRequest;
    }

    private void BindFactory(Node node, JsxCall call)
    {
        if (call.Factory is not { } factory)
            return;
        var dot = factory.IndexOf('.', StringComparison.Ordinal);
        var root = dot < 0 ? factory : factory[..dot];
        if (call.ImportSource is not { } source)
        {
            if (root == "this")
                _slots[node.Index] = _scopes.ResolveThis(_scope);
            else
                _jsxReferences.Add((new(node.Index, _scope), Atom.Of(root)));
            return;
        }

        // `React.createElement` is a property of the default export, and `h` an export.
        var key = (source, dot < 0 ? root : root + ".");
        if (!_jsxImports.TryGetValue(key, out var slot))
        {
            _jsxImports[key] = slot = _scopes.Add(Atom.Of(root), SymbolKind.Import, 0, node.Index);
            _syntax.Imports[slot] = new(RequestFor(source, node), dot < 0 ? Atom.Of(root) : Names.Default, node);
        }

        _slots[node.Index] = slot;
    }

    private void VisitJsxName(Node name)
    {
        var isMember = name.Kind == NodeKind.JsxMemberExpression;
        while (name.Kind == NodeKind.JsxMemberExpression)
            name = name.Object;
        if (name.Kind != NodeKind.JsxIdentifier || !(isMember || JsxCall.IsComponentName(name.Name)))
            return;
        if (name.Name == Names.This)
            _slots[name.Index] = _scopes.ResolveThis(_scope);
        else
            _references.Add(new(name.Index, _scope));
    }
}
