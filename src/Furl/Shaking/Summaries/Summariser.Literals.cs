using Furl.Syntax;
using Furl.Text;

namespace Furl.Shaking.Summaries;

// Object and array literals.
internal sealed partial class Summariser
{
    /// <summary>A lookup goes through the elements, and through the properties if some have no fixed key.</summary>
    private const int LongestSearch = 64;

    private static readonly Atom Proto = Atom.Of("__proto__"u8);

    private Operand AddShape(Shape shape, int entriesFrom)
    {
        (shape.First, shape.Count) = CloseEntries(entriesFrom);
        shape.Part = _part;
        var index = _shapes.Add(shape);
        Emit(StepKind.Make, index);
        return Operand.Of(OperandKind.Shape, index);
    }

    private Operand VisitArray(Node array, Use use)
    {
        var (from, isOpen) = (_openEntries.Count, use != Use.Value || array.Elements.Count > LongestSearch);
        foreach (var element in array.Elements)
        {
            isOpen |= element.Kind == NodeKind.SpreadElement;
            var value = Visit(element, isOpen ? Use.Escape : Use.Value);
            if (!isOpen)
                _openEntries.Add(new() { Value = value });
        }

        return use == Use.Value
            ? AddShape(new() { Kind = ShapeKind.Array, Flags = isOpen ? ShapeFlags.Open : 0 }, from)
            : Operand.Unknown;
    }

    private Operand VisitObject(Node literal, Use use)
    {
        if (use == Use.Escape || HasTooManyToSearch(literal.Properties))
        {
            ReleaseProperties(literal);
            return Operand.Unknown;
        }

        var (from, parent, flags) = (_openEntries.Count, default(Operand), ShapeFlags.None);
        foreach (var property in literal.Properties)
        {
            if (property.Kind == NodeKind.SpreadElement)
            {
                Spread(Visit(property.Argument, Use.Value));
                _openEntries.Add(new() { Kind = EntryKind.Spread });
            }
            else if (SetsPrototype(property))
                parent = Inherit(Visit(property.Value, Use.Value));
            else
            {
                var part = Open(PartKind.Optional, property);
                var (name, key) = VisitKey(property.Key, property.IsComputed);
                var value = Visit(property.Value, Use.Value);
                Close();
                flags |= KindOf(property) == EntryKind.Value ? 0 : ShapeFlags.HasAccessors;
                _openEntries.Add(new() { Kind = KindOf(property), Name = name, Key = key, Value = value, Part = part });
            }
        }

        return AddShape(new() { Kind = ShapeKind.Object, Flags = flags, Parent = parent }, from);
    }

    private void ReleaseProperties(Node literal)
    {
        foreach (var property in literal.Properties)
        {
            if (property.Kind == NodeKind.SpreadElement)
                Spread(Visit(property.Argument, Use.Value));
            else
            {
                if (property.IsComputed)
                    Visit(property.Key, Use.Escape);
                Visit(property.Value, Use.Escape);
            }
        }
    }

    private static bool HasTooManyToSearch(NodeList members)
    {
        if (members.Count <= LongestSearch)
            return false;
        foreach (var member in members)
        {
            if (member.Kind == NodeKind.SpreadElement || member.IsComputed)
                return true;
        }

        return false;
    }

    private static bool SetsPrototype(Node property) =>
        property is { IsComputed: false, IsShorthand: false, IsMethod: false, PropertyKind: PropertyKind.Init }
        && property.Key.Kind is NodeKind.Identifier or NodeKind.StringLiteral && property.Key.NameOrString == Proto;

    private static EntryKind KindOf(Node member) => member.PropertyKind switch
    {
        PropertyKind.Get => EntryKind.Getter,
        PropertyKind.Set => EntryKind.Setter,
        _ => EntryKind.Value,
    };

    private Operand Inherit(Operand parent)
    {
        if (parent.IsTracked)
            AddTerm(new() { Kind = TermKind.Inherit, A = parent });
        return parent;
    }
}
