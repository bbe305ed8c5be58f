using Furl.Diagnostics;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Binding;

// Imports and exports.
internal sealed partial class Binder
{
    private static Atom NameOf(Node name) => name.Kind == NodeKind.Identifier ? name.Name : Atom.Of(name.StringValue);

    private ModuleRequest AddRequest(Node declaration)
    {
        var attributes = new KeyValuePair<string, string>[declaration.Attributes.Count];
        for (var i = 0; i < attributes.Length; i++)
            attributes[i] = new(NameOf(declaration.Attributes[i].Key).Text, declaration.Attributes[i].Value.StringValue);
        var request = new ModuleRequest(declaration.Source.StringValue, declaration, attributes, declaration.Phase);
        _syntax.Requests.Add(request);
        return request;
    }

    private void AddImport(Node declaration)
    {
        var request = AddRequest(declaration);
        foreach (var specifier in declaration.Specifiers)
        {
            var name = specifier.Kind switch
            {
                NodeKind.ImportNamespaceSpecifier => Names.Star,
                NodeKind.ImportDefaultSpecifier => declaration.Phase == ImportPhase.Source ? Names.SourcePhase : Names.Default,
                _ => NameOf(specifier.Imported),
            };
            _syntax.Imports[Declare(specifier.Local, SymbolKind.Import)] = new(request, name, specifier);
        }
    }

    private void AddExport(Node node)
    {
        var declaration = node.Declaration;
        if (node.Kind == NodeKind.ExportDefaultDeclaration)
        {
            Visit(declaration);
            var declares = declaration.Kind is NodeKind.FunctionDeclaration or NodeKind.ClassDeclaration;
            var slot = _slots[node.Index] = declares && declaration.Id.Exists
                ? _slots[declaration.Id.Index]
                : _scopes.Add(Names.Default, SymbolKind.DefaultExport, 0, node.Index);
            _syntax.Exports[Claim(Names.Default, node)] = new(_scopes.SymbolAt(slot).Name, slot);
        }
        else if (node.Kind == NodeKind.ExportAllDeclaration)
        {
            var request = AddRequest(node);
            if (node.Exported.IsNone)
                _syntax.StarExports.Add(request);
            else
                _syntax.Reexports[Claim(NameOf(node.Exported), node.Exported)] = new(request, Names.Star, node);
        }
        else if (node.Source.Exists)
        {
            var request = AddRequest(node);
            foreach (var specifier in node.Specifiers)
                _syntax.Reexports[Claim(NameOf(specifier.Exported), specifier.Exported)] = new(request, NameOf(specifier.Local), specifier);
        }
        else if (declaration.IsNone)
        {
            foreach (var specifier in node.Specifiers)
                _syntax.Exports[Claim(NameOf(specifier.Exported), specifier.Exported)] = new(specifier.Local.Name, 0);
        }
        else
        {
            Visit(declaration);
            if (declaration.Kind != NodeKind.VariableDeclaration)
                ExportDeclared(declaration.Id);
            else
            {
                foreach (var declarator in declaration.Declarations)
                    ExportDeclared(declarator.Id);
            }
        }
    }

    private void ExportDeclared(Node pattern)
    {
        foreach (var id in Patterns.TargetsOf(pattern))
            _syntax.Exports[Claim(id.Name, pattern)] = new(id.Name, _slots[id.Index]);
    }

    private Atom Claim(Atom name, Node at) =>
        _syntax.Exports.ContainsKey(name) || _syntax.Reexports.ContainsKey(name) ? throw Fail(Logs.DuplicateExport(name.Text), at) : name;

    // `export { x }` may come before the declaration of `x`.
    private void ResolveExports()
    {
        foreach (var name in _syntax.Exports.Keys)
        {
            ref var export = ref System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrNullRef(_syntax.Exports, name);
            if (export.Slot == 0)
                export = export with { Slot = _scopes.Find(0, export.LocalName) };
        }
    }

    private void AddDynamicImport(Node node)
    {
        var source = node.Source;
        var specifier = source.Kind switch
        {
            _ when DynamicRequest.IsIgnored(node, source) => null,
            NodeKind.StringLiteral => source.StringValue,
            NodeKind.TemplateLiteral when source.Quasis.Count == 1 => source.Quasis[0].CookedValue,
            _ => null,
        };
        _syntax.DynamicRequests.Add(new(specifier, node, _scope, ConstantAttributesOf(node.Options)));
    }

    private static List<KeyValuePair<string, string>> ConstantAttributesOf(Node options)
    {
        List<KeyValuePair<string, string>> attributes = [];
        if (options.Kind != NodeKind.ObjectExpression)
            return attributes;
        foreach (var group in options.Properties)
        {
            if (ConstantKeyOf(group) is not ("with" or "assert") || group.Value.Kind != NodeKind.ObjectExpression)
                continue;
            foreach (var property in group.Value.Properties)
            {
                if (ConstantKeyOf(property) is { } key && property.Value.Kind == NodeKind.StringLiteral)
                    attributes.Add(new(key, property.Value.StringValue));
            }

            break;
        }

        return attributes;
    }

    private static string? ConstantKeyOf(Node property) =>
        property.Kind == NodeKind.Property && !property.IsComputed && property.Key.Kind is NodeKind.Identifier or NodeKind.StringLiteral
            ? NameOf(property.Key).Text
            : null;
}
