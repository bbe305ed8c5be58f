using System.Text;
using Furl.Binding;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Resolution;
using Furl.Syntax;
using Furl.Text;
using Furl.Transforms;
using Furl.Transforms.CommonJs;

namespace Furl.BuiltIns;

/// <summary>Writes a unit as the ES module that the plan asks for. Safe on any thread.</summary>
internal sealed partial class CommonJsWriter(CommonJsUnit unit, CommonJsPlan plan, Platform platform)
{
    private readonly CommonJsModule _code = unit.Code;
    private readonly SourceEdits _edits = new(unit.Code.Tree.Source);
    private readonly FreshNames _fresh = unit.Code.Names.NewFreshNames();

    /// <summary>The local name for each specifier and imported name. A bare import has neither name.</summary>
    private readonly OrderedDictionary<(string Specifier, string Name), string> _imports = [];
    private readonly StringBuilder _head = new(), _tail = new();

    /// <summary>What a barrel's re-exports read, where those are written as such.</summary>
    private readonly HashSet<Node> _removedMembers = unit is { IsBarrel: true, HasBindings: true }
        ? [.. unit.Code.Shape!.PassedOn
            .Select(static statement => statement.IsStar ? statement.Call.Callee : statement.Member)]
        : [];

    /// <summary>A <c>require</c> has its own specifier, since an import of the same file gets a facade in its place.</summary>
    public const string RequirePrefix = "\0require:";

    /// <summary>Before the specifier of a module whose exports object a barrel passes on properties of.</summary>
    public const string MembersPrefix = RequirePrefix + "\0members:";

    public SourceEdits Write()
    {
        // The code that is written here uses these globals.
        foreach (var name in (ReadOnlySpan<string>)["Object", "Function", "globalThis"])
            _fresh.Take(name);
        var keepsSloppyMode = _code.Sloppy is { NeedsSloppyMode: true };
        if (!keepsSloppyMode)
            _code.Sloppy?.Apply(_edits);
        foreach (var edge in unit.Requires)
            WriteRequire(edge);
        foreach (var call in _code.DynamicRequires)
        {
            if (call.Callee.Kind == NodeKind.Identifier)
                _edits.Replace(call.Callee, Helper("runtimeRequire"));
        }

        _code.Features.ForEach(use => WriteFeature(use.Node, use.Feature));
        foreach (var (name, feature) in platform == Platform.Browser ? [] : _code.RedeclaredFeatures)
            _edits.PrependRight(StartOfCode(), $"var {name} = {CodeFor(default, feature)};\n");
        if (unit.IsEager)
            WriteExports();
        if (!keepsSloppyMode)
            _code.Sloppy?.Finish(_edits, _fresh);
        if (_code.IsCommonJs && !unit.IsEager)
            WriteWrapper();
        else if (_head.Length > 0)
            InsertAt(StartOfCode(), _head.ToString());

        // Dependencies run in the order in which they are first named, and helpers must be ready for all.
        var imports = new StringBuilder();
        foreach (var ((specifier, name), local) in _imports.OrderBy(static import => import.Key.Specifier != CommonJsHelpers.Id))
        {
            var clause = name == "" ? "" : name == "*" ? $"* as {local} from " : $"{{ {Expressions.NameOrQuoted(name)} as {local} }} from ";
            imports.Append("\nimport ").Append(clause).Append(JsString.Quote(specifier)).Append(';');
        }

        _edits.Append(imports.Append(_tail).ToString());
        return _edits;
    }

    private int EndOfHashbang => _code.Tree.Source.Bytes is [(byte)'#', (byte)'!', ..] bytes ? JsChars.LineLength(bytes) : 0;

    /// <summary>Adds lines at the start of the code.</summary>
    private void InsertAt(int at, string lines) => _edits.AppendLeft(at, at > 0 && at == EndOfHashbang ? "\n" + lines : lines);

    /// <summary>Past the directives, which must stay first.</summary>
    private int StartOfCode()
    {
        foreach (var statement in _code.Tree.Root.Statements)
        {
            if (statement.Kind != NodeKind.ExpressionStatement || !statement.IsDirective)
                return statement.Start == 0 || statement == _code.Tree.Root.Statements[0] ? EndOfHashbang : statement.Start;
        }

        return _code.Tree.Source.Length;
    }

    private string Import(string specifier, string name, string wish) =>
        _imports.TryGetValue((specifier, name), out var local) ? local : _imports[(specifier, name)] = name == "" ? ""
            : NameForImport(wish);

    /// <summary>The wrapper's parameters would hide an import of their name.</summary>
    private string NameForImport(string wish) =>
        _fresh.Take(wish is "module" or "exports" or "require" ? $"{wish}Import" : wish);

    private string Helper(string name) => Import(CommonJsHelpers.Id, name, name);

    private void WriteRequire(RequireEdge edge)
    {
        var (call, specifier) = (edge.Call, RequirePrefix + edge.Call.Specifier);
        if (plan.IsLeftToRuntime(unit, edge))
        {
            _edits.Replace(call.Call.Callee, Helper("runtimeRequire"));
            return;
        }

        if (edge.Unit is { IsEager: false } wrapped)
        {
            _edits.Replace(call.Call, Import(specifier, CommonJsUnit.RequireName, wrapped.RequireVariable) + "()");
            return;
        }

        if (edge.Target is Module module && plan.Lazy.Contains(module))
        {
            var run = Import(specifier, Names.Run.Text, "run_" + module.VariableName) + "()";
            _edits.Replace(call.Call, call.Use == RequireUse.Discarded ? run : $"({run}, {ValueOf(edge, specifier)})");
            return;
        }

        Import(specifier, "", "");
        if (call.Use == RequireUse.Discarded)
            _edits.RemoveStatement(call.Call.Parent);
        else if (call.Use is RequireUse.Member or RequireUse.Variable or RequireUse.Destructured
            && HasBindingsFor(edge))
            WriteBindings(call, Import(specifier, "*", "required"));
        else if (!(call.Use == RequireUse.Forwarded && unit.IsAlias)
            && !(call.Use == RequireUse.Starred && unit.HasBindings))
            _edits.Replace(call.Call, ValueOf(edge, specifier));
    }

    private static bool HasBindingsFor(RequireEdge edge) => edge.Unit is { } target
        ? target.HasOnlyBindings
        : edge.Target is Module module && !CommonJsPlan.IsData(module) && !HasModuleExportsExport(module)
            && edge.Call.Members.TrueForAll(member => Exports(module, Expressions.KeyOf(member)));

    private static bool Exports(Module module, Atom name) => module.Syntax.Exports.ContainsKey(name) || module.Syntax.Reexports.ContainsKey(name);

    /// <summary>An ES module can choose what <c>require</c> returns, by exporting it under this name.</summary>
    private static bool HasModuleExportsExport(Module module) => Exports(module, Atom.Of("module.exports"u8));

    private void WriteBindings(RequireCall call, string space)
    {
        if (call.Use == RequireUse.Destructured)
        {
            var declarator = call.Value.Parent;
            var bindings = call.Members.Select(property => $"{SpellingOf(property.Value)} = {space}{Expressions.Access(Expressions.KeyOf(property).Text)}");
            _edits.Overwrite(declarator.Start, declarator.End, " " + string.Join(", ", bindings));
            return;
        }

        if (call.Use == RequireUse.Variable)
            _edits.Replace(call.Value, "void 0");
        foreach (var member in call.Members.Where(member => !_removedMembers.Contains(member)))
            _edits.Replace(member.Object, space);
    }

    private string SpellingOf(Node name) => _code.Sloppy is { NeedsSloppyMode: false } sloppy ? sloppy.SpellingOf(name.Name) : name.Name.Text;

    private string ValueOf(RequireEdge edge, string specifier)
    {
        if (edge.Unit is { } target)
            return Import(specifier, CommonJsUnit.ExportsName, target.Name + "Exports");
        var wish = edge.Target is Module named ? named.VariableName : edge.Call.Specifier.Replace("node:", "", StringComparison.Ordinal);
        if (edge.Target is not Module module)
        {
            return NodeModules.IsBuiltIn(edge.Target!.Id)
                ? Import(specifier, "default", wish)
                : $"/*#__PURE__*/{Helper("fromExternal")}({Import(specifier, "*", wish)})";
        }

        if (CommonJsPlan.IsData(module) || HasModuleExportsExport(module))
            return Import(specifier, CommonJsPlan.IsData(module) ? "default" : "module.exports", wish);
        return module.Syntax.HasDefaultExport ? $"/*#__PURE__*/{Helper("fromEsModule")}({Import(specifier, "*", wish)})" : Import(specifier, "*", wish);
    }

    private void WriteFeature(Node node, NodeFeature feature)
    {
        if (CodeFor(node, feature) is { } text)
            _edits.Replace(node, text);
    }

    /// <summary>Null where the code stays as it is.</summary>
    private string? CodeFor(Node node, NodeFeature feature)
    {
        var hasFiles = platform != Platform.Browser;
        var mayBeMain = hasFiles && unit.Module.IsEntry;
        return feature switch
        {
            NodeFeature.Typeof => JsString.Quote(ScriptFlow.TypeOfGlobal(node.Argument)!),
            NodeFeature.Require => Helper("runtimeRequire"),
            NodeFeature.Directory when hasFiles => $"/*#__PURE__*/{Helper("bundleDirectory")}()",
            NodeFeature.File when hasFiles => $"/*#__PURE__*/{Helper("bundleFile")}()",
            NodeFeature.File when node.Kind == NodeKind.MemberExpression => "(void 0)",
            NodeFeature.Global when platform != Platform.Node => "globalThis",
            NodeFeature.MainCheck => (node.Operator is Operator.Equal or Operator.StrictEqual ? "" : "!") + (mayBeMain ? Helper("isMain") + "()" : "false"),
            NodeFeature.Parent => mayBeMain ? $"({Helper("isMain")}() ? null : {{}})" : "({})",
            _ => null,
        };
    }

    private string Parameters => $"{(_code.Hides("exports") ? _fresh.Take("exports") : "exports")}, {(_code.Hides("module") ? _fresh.Take("module") : "module")}";

    private void WriteWrapper()
    {
        var name = _fresh.Take(unit.RequireVariable);
        if (unit.Module.IsEntry)
            _tail.Append(_code.ExportsUses.Count > 0 || _code.NeedsWrapper ? $"\nexport default {name}();" : $"\n{name}();");
        if (ForwardsToWrapper() is { } specifier)
        {
            _imports.Clear();
            _edits.Overwrite(0, _code.Tree.Source.Length, $"export {{ {CommonJsUnit.RequireName} }} from {JsString.Quote(specifier)};");
            return;
        }

        foreach (var statement in _code.Tree.Root.Statements)
        {
            if (statement.Kind != NodeKind.ImportDeclaration)
                continue;
            _head.Append(Wtf8.Decode(statement.Text)).Append('\n');
            _edits.Overwrite(statement.Start, statement.End, ";");
        }

        // An ES module in the cycle may ask for it before its own turn, when only function declarations are ready.
        var cache = unit.IsInCycle ? _fresh.Take(unit.Name + "Module") : null;
        var open = cache is null ? $"var {name} = /*#__PURE__*/" : $"var {cache};\nfunction {name}() {{ return ({cache} || ({cache} = ";
        var close = cache is null ? ";" : "))(); }";
        var (start, end) = (EndOfHashbang, _code.Tree.Source.Length);
        if (_code.Sloppy is { NeedsSloppyMode: true })
        {
            _edits.Remove(0, start);
            _edits.Overwrite(0, end, $"{_head}{open}{SloppyBody()}{close}");
        }
        else
        {
            InsertAt(start, $"{_head}{open}{OpenBody()}function ({Parameters}) {{\n");
            _edits.Append($"\n}}{CloseBody}{close}");
        }

        if (!unit.Module.IsEntry || unit.IsImported || unit.Requirers.Count > 0)
            _tail.Append($"\nexport {{ {name} as {CommonJsUnit.RequireName} }};");
    }

    /// <summary>The specifier, if all that the module does is <c>module.exports = require(…)</c> of one that has a wrapper.</summary>
    private string? ForwardsToWrapper() => unit is { ForwardsTo.IsEager: false, Module.IsEntry: false, Code.IsInert: true, Requires: [var only] } && !_code.Tree.Facts.HasModuleSyntax
        ? RequirePrefix + only.Call.Specifier
        : null;

    // Only code that is compiled from a string can leave strict mode. It gets the bundle's variables as arguments.
    private string SloppyBody()
    {
        var imported = _code.Tree.Facts.HasModuleSyntax
            ? _code.Names.Declarations.Where(static name => name.Parent.Parent.Kind == NodeKind.ImportDeclaration).Select(static name => name.Name.Text)
            : [];
        var variables = string.Join(", ", _imports.Values.Where(static local => local != "").Concat(imported));
        var body = JsString.Quote($"return function ({Parameters}) {{\n{_edits}\n}};");
        return $"{OpenBody()}/*#__PURE__*/Function({JsString.Quote(variables)}, {body})({variables}){CloseBody}";
    }

    private string OpenBody()
    {
        var start = Helper("commonJs") + "(";
        if (!_code.InspectsModule)
            return start;
        var path = unit.Module.Id;
        var id = unit.Module.IsEntry ? "." : Path.IsPathFullyQualified(path) ? ModuleIds.Display(path) : unit.Name;
        return $"{start}/*#__PURE__*/{Helper("withDetails")}({JsString.Quote(id)}, ";
    }

    private string CloseBody => _code.InspectsModule ? "))" : ")";
}
