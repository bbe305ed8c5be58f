using System.Text;
using Furl.Binding;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Syntax;
using Furl.Text;
using Furl.Transforms;
using Furl.Transforms.CommonJs;
using Furl.Transforms.Lowering;

namespace Furl.BuiltIns;

/// <summary>The module that an <c>import</c> of a CommonJS module gets. It runs that module and names its exports.</summary>
internal static class CommonJsFacade
{
    private const string Target = "target";

    /// <param name="unit">The CommonJS module.</param>
    /// <param name="isLikeNode">Whether the default export is <c>module.exports</c> even where that has <c>__esModule</c>.</param>
    /// <param name="isLazy">Whether it is for importers that wait for a <c>require</c>, and so waits too.</param>
    /// <param name="helpers">The module of helpers.</param>
    public static Module For(CommonJsUnit unit, bool isLikeNode, bool isLazy, ModuleBase? helpers)
    {
        var code = new SourceText(unit.HasBindings ? WithBindings(unit, isLikeNode) : WithObject(unit, isLikeNode));
        if (isLazy)
            code = LazyModuleWriter.Write(Parser.Parse(code), unit.Name, []).ToSourceText();
        var query = (isLikeNode ? "?from-node" : "?from-import") + (isLazy ? "-lazy" : "");
        return Before(unit.Module, query, code, hasMembers: !unit.HasBindings, helpers);
    }

    /// <summary>A module whose exports are the properties of an exports object, read at each use.</summary>
    public static Module MembersOf(Module target)
    {
        var code = $"export {{ {CommonJsUnit.ExportsName} }} from \"{Target}\";";
        return Before(target, "?members", new(code), hasMembers: true, helpers: null);
    }

    private static Module Before(Module target, string query, SourceText code, bool hasMembers, ModuleBase? helpers)
    {
        var facade = new Module(target.Id + query) { Graph = target.Graph, SideEffects = target.SideEffects };
        ParsedModule.Of(new(facade.Id, code), new()).Fill(facade);

        // An empty map keeps it out of the source map.
        facade.SourceMapChain = [new(new(new()))];
        if (hasMembers)
            facade.SyntheticExports = new SyntheticExports(CommonJsUnit.ExportsName);
        facade.Resolutions[Target] = target;
        if (helpers is not null)
            facade.Resolutions[CommonJsHelpers.Id] = helpers;
        facade.ListDependencies();
        return facade;
    }

    /// <summary>Whether the two kinds of importer could get different default exports.</summary>
    public static bool DependsOnInterop(CommonJsUnit unit) => unit.HasBindings
        ? CommonJsPlan.HasOwnDefault(unit.Origin)
        : !(unit.Origin.Code is { Shape.Replacement.Right: var value } code && (value.IsFunction || value.IsLiteral || (value.IsClass && value.SuperClass.IsNone))
            && code.ExportsUses.Count == 1);

    private static string WithBindings(CommonJsUnit unit, bool isLikeNode)
    {
        var names = unit.Origin.Exports.Keys.Where(static name => name != Names.Default)
            .Select(static name => Expressions.NameOrQuoted(name.Text));
        var defaultExport = !isLikeNode && CommonJsPlan.HasOwnDefault(unit.Origin) ? "default" : CommonJsUnit.ExportsName + " as default";
        return $"export {{ {string.Join(", ", names.Append(defaultExport))} }} from \"{Target}\";";
    }

    private static string WithObject(CommonJsUnit unit, bool isLikeNode)
    {
        var exports = unit.Name + "Exports";
        var code = new StringBuilder($"import * as helpers from {JsString.Quote(CommonJsHelpers.Id)};\n")
            .Append(unit.IsEager
                ? $"import {{ {CommonJsUnit.ExportsName} as {exports} }} from \"{Target}\";\n"
                : $"import {{ {CommonJsUnit.RequireName} as load }} from \"{Target}\";\nvar {exports} = load();\n")
            .Append($"export {{ {exports} as {CommonJsUnit.ExportsName} }};\n")
            .Append(isLikeNode ? $"export {{ {exports} as default }};\n" : $"export default /*#__PURE__*/helpers.defaultOf({exports});\n");
        var fresh = new FreshNames([Atom.Of(exports), Atom.Of("helpers"u8), Atom.Of("load"u8)]);
        // A namespace gets its other names from the enumerable keys.
        foreach (var name in NamesOf(unit, onlyHidden: !unit.IsStarExported))
        {
            var local = fresh.Take(name);
            code.Append($"var {local} = /*#__PURE__*/helpers.memberOf({exports}, {JsString.Quote(name)});\nexport {{ {local} as {Expressions.NameOrQuoted(name)} }};\n");
        }

        return code.ToString();
    }

    /// <summary>The names that can be seen in the source, as Node finds them: assigned, defined, in a literal, or passed on.</summary>
    private static SortedSet<string> NamesOf(CommonJsUnit start, bool onlyHidden)
    {
        SortedSet<string> names = new(StringComparer.Ordinal);
        List<CommonJsUnit> units = [start];
        for (var index = 0; index < units.Count; index++)
        {
            var unit = units[index];
            for (var at = 1; !onlyHidden && at < unit.Code.Tree.Nodes.Length; at++)
                AddNames(new(unit.Code.Tree, at), names);
            foreach (var use in unit.Code.ExportsUses)
            {
                if (DefinesHiddenValue(use.Parent) && !unit.Code.Flow.Is(use, Reach.Deferred))
                    AddNames(use.Parent, names);
            }

            units.AddRange(unit.Requires.Where(edge => IsPassedOn(edge.Call, unit.Code))
                .Select(static edge => edge.Unit).OfType<CommonJsUnit>().Except(units).ToList());
        }

        names.ExceptWith(["", "default", "__esModule", CommonJsUnit.ExportsName]);
        return names;
    }

    private static bool IsExports(Node node) =>
        node.Text.SequenceEqual("exports"u8) || node.Text.SequenceEqual("module.exports"u8);

    private static bool DefinesHiddenValue(Node call)
    {
        if (call is not { Kind: NodeKind.CallExpression, Arguments.Count: 3 }
            || call.Arguments[2].Kind != NodeKind.ObjectExpression)
            return false;
        var fields = Shapes.ToList(call.Arguments[2].Properties);
        return fields.Exists(static field => Expressions.HasKey(field, "value"u8)) && !fields.Exists(static field =>
            Expressions.HasKey(field, "enumerable"u8) && Wtf8.Decode(field.Value.Text) is "true" or "!0");
    }

    private static void AddNames(Node node, SortedSet<string> names)
    {
        if (node.Kind == NodeKind.AssignmentExpression && node.Left.Kind == NodeKind.MemberExpression && IsExports(node.Left.Object))
            names.Add(Expressions.KeyOf(node.Left).Text);
        else if (node is { Kind: NodeKind.Property, Parent.Parent: { Kind: NodeKind.AssignmentExpression } assignment } && IsExports(assignment.Left))
            names.Add(Expressions.KeyOf(node).Text);
        else if (node is { Kind: NodeKind.CallExpression, Arguments.Count: 3 } && Expressions.HasKey(node.Callee, "defineProperty"u8) && IsExports(node.Arguments[0]))
            names.Add(Expressions.TextOf(node.Arguments[1]) ?? "");
    }

    /// <summary><c>module.exports = require(…)</c>, a spread into that, TypeScript's <c>__exportStar</c>, or Babel's loop over the keys.</summary>
    private static bool IsPassedOn(RequireCall require, CommonJsModule code)
    {
        var parent = require.Call.Parent.Kind == NodeKind.SpreadElement ? require.Call.Parent.Parent.Parent : require.Call.Parent;
        return parent.Kind switch
        {
            NodeKind.AssignmentExpression => IsExports(parent.Left),
            NodeKind.CallExpression => parent.Callee.Text.IndexOf("__export"u8) >= 0,
            NodeKind.VariableDeclarator => code.Names.ReferencesTo(parent.Id).Any(static use =>
                use.Parent.Kind == NodeKind.CallExpression && use.Parent.Callee.Text.SequenceEqual("Object.keys"u8) && use.Parent.Parent.Parent.Text.IndexOf("(exports,"u8) >= 0),
            _ => false,
        };
    }
}
