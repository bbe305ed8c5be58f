using Furl.Syntax;
using Furl.Text;
using Furl.Transforms;
using Furl.Transforms.CommonJs;

namespace Furl.BuiltIns;

// The exports of a module without a wrapper: those of another module, a variable for each, or one object.
internal sealed partial class CommonJsWriter
{
    private ExportsShape Shape => _code.Shape!;

    private void WriteExports()
    {
        foreach (var use in _code.ExportsUses)
        {
            if (ExportsShape.IsHelperLookup(use.Parent))
                _edits.Replace(use.Parent, "void 0");
        }

        if (unit.IsAlias)
            WriteAlias();
        else if (unit.HasBindings)
            WriteVariables();
        else if (!unit.Module.IsEntry || _code.ExportsUses.Count > 0)
            WriteObject();
    }

    private void Export(string local, string name) => _tail.Append($"\nexport {{ {local} as {Expressions.NameOrQuoted(name)} }};");

    private void WriteAlias()
    {
        var specifier = JsString.Quote(RequirePrefix + Shape.Forwarded!.Specifier);
        _edits.RemoveStatement(Shape.Replacement!.Value.Parent);
        IEnumerable<string> names = unit.HasBindings
            ? unit.Origin.Exports.Keys.Select(static name => Expressions.NameOrQuoted(name.Text))
            : [];
        _tail.Append($"\nexport {{ {string.Join(", ", names.Append(CommonJsUnit.ExportsName))} }} from {specifier};");
    }

    // `module.exports`, `exports` and `this` start as one object, and only need variables of their own if they can part.
    private void WriteObject()
    {
        var uses = _code.ExportsUses.FindAll(static use => !ExportsShape.IsHelperLookup(use.Parent) && !ExportsShape.IsHelperLookup(use.Parent.Parent));
        var current = _fresh.Take(unit.Name + "Exports");
        var canPart = uses.Exists(Expressions.IsWritten) && uses.Exists(static use => use.Kind != NodeKind.MemberExpression);
        var first = canPart ? _fresh.Take("exports") : current;
        var self = canPart && uses.Exists(static use => use.Kind == NodeKind.ThisExpression) ? _fresh.Take("moduleThis") : first;
        var isDeclaredInPlace = Shape.Replacement is not null && !canPart
            && (uses.Count == 1 || Shape.Replacement.Value.Parent == _code.Tree.Root.Statements[0] || !uses.Exists(use => _code.Flow.Is(use, Reach.Nested)));
        if (!isDeclaredInPlace)
            _head.Append($"var {string.Join(", ", new[] { first, current, self }.Distinct().Select(name => name == first ? $"{name} = {{}}" : $"{name} = {first}"))};\n");
        foreach (var use in uses)
        {
            var name = use.Kind == NodeKind.MemberExpression ? current : use.Kind == NodeKind.Identifier ? first : self;
            _edits.Replace(use, isDeclaredInPlace && use == uses[0] ? "var " + name : name);
        }

        if (unit.Module.IsEntry)
            _tail.Append($"\nexport default {current};");
        else
            Export(current, CommonJsUnit.ExportsName);
    }

    private void WriteVariables()
    {
        foreach (var statement in Shape.Placeholders)
            _edits.RemoveStatement(statement);
        if (Shape.Marker is { } marker)
            _edits.RemoveStatement(marker);
        if (unit.IsBarrel)
            WriteReexports();

        // A barrel whose object is used does not get here, so the object can do without what it passes on.
        List<string> properties = [];
        var literalAt = Shape.Replacement?.Start ?? 0;
        foreach (var (name, export) in Shape.Exports.Where(static export => !export.Value.IsGetter))
        {
            var local = Shape.Replacement is null ? WriteAssignments(name, export) : WriteProperty(name, export.Writes[0], ref literalAt);
            Export(local, name.Text);
            properties.Add(local == name.Text ? local : $"{Expressions.NameOrQuoted(name.Text)}: {local}");
        }

        if (Shape.Replacement is { } replacement)
            _edits.Overwrite(literalAt, replacement.Parent.End, Expressions.IsListed(replacement.Parent) ? (literalAt == replacement.Start ? "" : ";") + EndAfter(replacement.Parent) : ";");
        var literal = $"{{ {string.Join(", ", properties)} }}";
        var variable = _fresh.Take(unit.Name + "Exports");
        _tail.Append($"\nvar {variable} = {(Shape.Marker is null ? literal : $"/*#__PURE__*/Object.defineProperty({literal}, \"__esModule\", {{ value: true }})")};");
        Export(variable, CommonJsUnit.ExportsName);
    }

    private void WriteReexports()
    {
        foreach (var statement in Shape.PassedOn)
            _edits.RemoveStatement(statement.Call.Parent);
        var objects = unit.Requires.Where(static edge => edge.Unit is { HasOnlyBindings: false })
            .Select(static edge => edge.Call).ToHashSet();
        foreach (var names in unit.Reexports.GroupBy(static reexport => reexport.Value.From))
        {
            var source = (objects.Contains(names.Key) ? MembersPrefix : RequirePrefix) + names.Key.Specifier;
            var specifiers = names.Select(static name =>
                $"{Expressions.NameOrQuoted(name.Value.Key.Text)} as {Expressions.NameOrQuoted(name.Key.Text)}");
            _tail.Append($"\nexport {{ {string.Join(", ", specifiers)} }} from {JsString.Quote(source)};");
        }
    }

    private string? EndAfter(Node statement) => Erasure.OfStatement(_code.Tree.Source.Bytes, statement.Start, statement.Start, statement.End).Text;

    /// <summary>The module's own variable, if the value is one that has its final value by then.</summary>
    private string? ConstantNamedBy(Node value) =>
        value.Kind == NodeKind.Identifier && _code.Names.Resolve(value) is { Exists: true } declaration && declaration == _code.Names.Find(_code.Tree.Root, value.Name)
        && (declaration.Parent.Kind == NodeKind.FunctionDeclaration || (declaration.Start < value.Start && _code.Flow[declaration] == Reach.Always))
        && declaration.Parent.Parent.Kind != NodeKind.ImportDeclaration && _code.Names.IsNeverReassigned(declaration)
            ? SpellingOf(value)
            : null;

    private string WriteAssignments(Atom name, StaticExport export)
    {
        var isOneStatement = export.Writes is [var write] && ExportsShape.IsAssigned(write.Left) && Shape.IsTopLevelStatement(write);
        if (isOneStatement && export.Accesses.Count == 1 && ConstantNamedBy(export.Writes[0].Right) is { } constant)
        {
            _edits.RemoveStatement(export.Writes[0].Parent);
            return constant;
        }

        var local = _fresh.Take(name.Text);
        if (!isOneStatement)
            _tail.Append($"\nvar {local};");
        foreach (var access in export.Accesses)
            _edits.Replace(access, isOneStatement && access.Parent == export.Writes[0] && ExportsShape.IsAssigned(access) ? "var " + local : local);
        return local;
    }

    /// <summary>Makes a declaration of a property of <c>module.exports = { … }</c>, and drops the text from <paramref name="at"/> up to it.</summary>
    private string WriteProperty(Atom name, Node property, ref int at)
    {
        if (ConstantNamedBy(property.Value) is { } constant)
            return constant;
        var local = _fresh.Take(name.Text);
        var opening = at == Shape.Replacement!.Value.Start ? "var " : Expressions.IsListed(Shape.Replacement.Value.Parent) ? ";\nvar " : ", ";
        var value = property.Value;
        if (property.IsShorthand)
            _edits.Overwrite(at, property.End, $"{opening}{local} = {SpellingOf(value)}");
        else if (property.IsMethod)
            _edits.Overwrite(at, value.Start, $"{opening}{local} = {(value.IsAsync ? "async " : "")}function{(value.IsGenerator ? "*" : "")} ");
        else
            _edits.Overwrite(at, JsChars.SkipTrivia(_code.Tree.Source.Bytes, property.Key.End) + 1, $"{opening}{local} =");
        at = property.End;
        return local;
    }
}
