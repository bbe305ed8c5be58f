using Furl.Diagnostics;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Resolution;
using Furl.Syntax;
using Furl.Text;
using Furl.Transforms.CommonJs;

namespace Furl.BuiltIns;

/// <summary>
/// Turns the CommonJS modules of a loaded graph into ES modules. While the graph loads, each stands there as a list of its
/// imports, because what it becomes depends on how the others use it.
/// </summary>
internal sealed class CommonJsLinker(ModuleGraph graph, Platform platform, Func<Module, bool> importsLikeNode)
{
    private readonly CommonJsPlan _plan = new(graph, platform, importsLikeNode);
    private readonly OrderedDictionary<(CommonJsUnit Unit, bool IsLikeNode, bool IsLazy), Module> _facades = [];
    private readonly OrderedDictionary<Module, Module> _members = [];

    /// <summary>The code that stands for a module while the graph loads. What it keeps of the source stays at its line and column.</summary>
    public static SourceText StandInFor(CommonJsModule code, HashSet<string> requires)
    {
        var source = code.Tree.Source;
        using var text = new ByteBuilder();
        if (!code.IsCommonJs)
            text.Append(source.Bytes);
        var at = 0;
        foreach (var import in code.IsCommonJs ? ImportsOf(code.Tree) : [])
        {
            var skipped = source.Slice(at, import.Start);
            var lines = skipped.Count((byte)'\n');
            var indent = SourceText.Utf16Length(skipped[(skipped.LastIndexOf((byte)'\n') + 1)..]);
            text.Append(new string('\n', lines) + new string(' ', lines == 0 && at > 0 ? Math.Max(0, indent - 1) : indent));
            text.Append(import.Text);
            text.Append(";"u8);
            at = import.End;
        }

        foreach (var specifier in requires.Prepend(CommonJsHelpers.Id))
            text.Append($"\nimport {JsString.Quote(specifier)};");
        return new(text.ToArray());
    }

    public void Link()
    {
        _plan.Make();
        var units = _plan.Units;
        if (units.Count == 0)
            return;

        // It is missing only where no module needs it.
        var helpers = units[0].Module.Resolutions.GetValueOrDefault(CommonJsHelpers.Id);
        units.ForEach(Warn);
        var written = new ParsedModule[units.Count];
        Workers.For(units.Count, index =>
        {
            var edits = new CommonJsWriter(units[index], _plan, platform).Write();
            written[index] = units[index].Module.Loaded!.With(edits, graph.Options);
            edits.Clear();
        });
        for (var index = 0; index < units.Count; index++)
            Adopt(units[index], written[index], helpers);
        foreach (var importer in graph.Modules)
            PointAtFacades(importer, helpers);
        foreach (var module in _plan.Lazy)
            MakeLazy(module);
        graph.Modules.AddRange(_members.Values.Concat(_facades.Values));
        var used = graph.Modules.SelectMany(static module => module.Dependencies.Concat(module.DynamicImports.Select(static import => import.Target))).ToHashSet();
        graph.Externals.RemoveAll(external => !used.Contains(external));
    }

    /// <summary>Import declarations, and <c>import()</c> of constants, in source order.</summary>
    private static List<Node> ImportsOf(SyntaxTree tree)
    {
        List<Node> imports = [];
        for (var index = 1; index < tree.Nodes.Length && (tree.Facts.HasModuleSyntax || tree.Facts.HasDynamicImport); index++)
        {
            var node = new Node(tree, index);
            var isConstant = node.Kind == NodeKind.ImportExpression && Transforms.Expressions.TextOf(node.Source) is not null && node.Options.Text.IndexOf("import"u8) < 0;
            if (isConstant || node.Kind == NodeKind.ImportDeclaration)
                imports.Add(node);
        }

        return imports;
    }

    private void Warn(CommonJsUnit unit)
    {
        var (module, code) = (unit.Module, unit.Code);
        var calls = unit.Requires.Where(static edge => edge.Target is null).Select(static edge =>
            edge.Call.Call).Concat(code.DynamicRequires).Concat(code.IndirectRequires);
        foreach (var call in calls.Where(call => !code.Flow.Is(call, Reach.Guarded)).OrderBy(static call => call.Start))
        {
            var isDynamic = code.DynamicRequires.Contains(call) || code.IndirectRequires.Contains(call);
            Report(isDynamic ? Logs.DynamicRequire() : Logs.UnresolvedRequire(Transforms.Expressions.TextOf(call.Arguments[0])!, module.Id), isDynamic ? call : call.Arguments[0]);
        }

        if (code.Sloppy is { NeedsSloppyMode: true } && platform != Platform.Node)
            graph.Warn(Logs.SloppyModule(module.Id));

        void Report(Log log, Node at) =>
            graph.Warn(LogTracing.Trace(log.At(new(module.Id, code.Tree.Source, at.Start, at.End)), module.Loaded!.Source, module.Loaded.Maps));
    }

    private void Adopt(CommonJsUnit unit, ParsedModule written, ModuleBase? helpers)
    {
        var module = unit.Module;
        if (helpers is not null)
            module.Resolutions[CommonJsHelpers.Id] = helpers;
        foreach (var edge in unit.Requires)
        {
            if (edge.Target is not null)
                module.Resolutions[CommonJsWriter.RequirePrefix + edge.Call.Specifier] = edge.Target;
        }

        foreach (var specifier in written.StaticImports.Select(static import => import.Specifier))
        {
            if (specifier.StartsWith(CommonJsWriter.MembersPrefix, StringComparison.Ordinal))
                module.Resolutions[specifier] = MembersOf(module, specifier[CommonJsWriter.MembersPrefix.Length..]);
        }

        module.ReplaceCode(written);

        // This hides the export from the entry's users.
        if (module.IsEntry && module.Syntax.Exports.ContainsKey(Atom.Of(CommonJsUnit.RequireName)))
            module.SyntheticExports = new(CommonJsUnit.RequireName);
    }

    private Module MembersOf(Module barrel, string specifier)
    {
        var target = (Module)barrel.Resolutions[specifier];
        return _members.TryGetValue(target, out var known)
            ? known
            : _members[target] = CommonJsFacade.MembersOf(target);
    }

    private void MakeLazy(Module module)
    {
        var imports = module.Syntax.Requests.Select(static request => request.Specifier).Distinct().Where(specifier =>
            !specifier.StartsWith(CommonJsWriter.RequirePrefix, StringComparison.Ordinal) && module.Resolutions[specifier] is Module target
            && (_plan.Lazy.Contains(target) || target.Syntax.Exports.ContainsKey(Binding.Names.Run)));
        var tree = Parser.Parse(new([.. module.Source.Bytes, (byte)'\n']), new() { Jsx = true });
        var edits = LazyModuleWriter.Write(tree, module.VariableName, imports);
        module.ReplaceCode(module.Loaded!.With(edits, graph.Options));
    }

    private void PointAtFacades(Module importer, ModuleBase? helpers)
    {
        var hasChanged = false;
        foreach (var request in importer.Syntax.Requests)
        {
            var isRequire = request.Specifier.StartsWith(CommonJsWriter.RequirePrefix, StringComparison.Ordinal);
            if (isRequire || FacadeOf(importer.Resolutions[request.Specifier], _plan.Lazy.Contains(importer)) is not { } facade)
                continue;
            importer.Resolutions[request.Specifier] = facade;
            hasChanged = true;
        }

        if (hasChanged)
            importer.ListDependencies();
        foreach (var import in importer.DynamicImports)
            import.Target = FacadeOf(import.Target, isLazy: false) ?? import.Target;

        Module? FacadeOf(ModuleBase? target, bool isLazy)
        {
            if (_plan.CommonJsUnitOf(target) is not { } unit)
                return null;
            var key = (unit, IsLikeNode: !CommonJsFacade.DependsOnInterop(unit) || importsLikeNode(importer), IsLazy: isLazy && !unit.IsEager);
            return _facades.TryGetValue(key, out var facade) ? facade : _facades[key] = CommonJsFacade.For(unit, key.IsLikeNode, key.IsLazy, helpers);
        }
    }
}
