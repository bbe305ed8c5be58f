using Furl.Graph;
using Furl.Semantics;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Shaking.Summaries;

// Reading, assigning and deleting properties.
internal sealed partial class Summariser
{
    /// <summary>A property of a value. It has a name, or else a key that is worked out later.</summary>
    private readonly record struct Place(Operand Target, Atom Name, Operand Key, bool IsOnThis = false);

    private (Atom Name, Operand Key) VisitKey(Node key, bool isComputed)
    {
        if (key.Kind == NodeKind.StringLiteral)
            return (key.StringAtom, default);
        if (key.Kind == NodeKind.NumberLiteral && !isComputed)
            return (Atom.Of(JsNumber.ToString(key.NumberValue)), default);
        if (!isComputed && key.Kind is NodeKind.Identifier or NodeKind.JsxIdentifier)
            return (key.Name, default);
        // An object as a key is converted, by a method that has to stay.
        var operand = Visit(key, Use.Value);
        Release(operand);
        return operand.Kind == OperandKind.Builtin && Builtin.WithId(operand.Index).Key is { IsNone: false } symbol
            ? (symbol, default)
            : (default, operand);
    }

    private Place VisitPlace(Node member)
    {
        var owner = member.Object;
        var isOnThis = owner.Kind == NodeKind.ThisExpression && _this.MayBeNew;
        if (owner.Kind == NodeKind.Super || member.Property.Kind == NodeKind.PrivateIdentifier)
        {
            if (owner.Kind == NodeKind.Super)
                Release(VisitThis(owner));
            else
                Visit(owner, Use.Escape);
            if (member.IsComputed)
                Visit(member.Property, Use.Escape);
            return new(Operand.Unknown, default, Operand.Unknown, isOnThis);
        }

        var isName = owner.Kind == NodeKind.Identifier;
        var target = isName ? VisitName(owner, isObjectOfMember: true) : Visit(owner, Use.Value);
        if (target.Kind == OperandKind.Symbol && _notes[target.Index].IsShallow)
        {
            Release(target);
            target = Operand.Unknown;
        }

        if (isName && IsPlainArguments(_tree.Slots[owner.Index]))
            target = OperandOf(Builtin.Record);
        var (name, key) = VisitKey(member.Property, member.IsComputed);
        if (isOnThis && !name.IsNone)
            _keysOfThis.Add(name);
        return new(target, name, key, isOnThis && !name.IsNone);
    }

    private Operand VisitMember(Node member, out Operand receiver, TermFlags flags = 0)
    {
        var place = VisitPlace(member);
        receiver = place.Target;
        flags |= ChainFlagsOf(member) | (IsVouchedFor(member) ? TermFlags.Pure : 0);
        if (_options.PropertyReadSideEffects == PropertyReads.Always && (flags & TermFlags.Pure) == 0
            && place.Target.Kind != OperandKind.Builtin && !IsNamespaceImport(member.Object))
            NoteEffect();
        return Read(place, flags);
    }

    private bool IsNamespaceImport(Node name) => name.Kind == NodeKind.Identifier
        && _tree.Syntax.Imports.TryGetValue(_tree.Slots[name.Index], out var import)
        && import.Name == Binding.Names.Star;

    /// <summary>Only the links of an optional chain ever get a skipped value, so it is safe to mark any link.</summary>
    private static TermFlags ChainFlagsOf(Node link) => (link.IsOptional ? TermFlags.Optional : 0)
        | (link.Parent.Kind == NodeKind.ChainExpression ? 0 : TermFlags.InChain);

    private Operand Read(Place place, TermFlags flags)
    {
        if (place.Target.Kind == OperandKind.Builtin)
            return !place.Name.IsNone && Builtin.WithId(place.Target.Index).Member(place.Name) is { } known
                ? OperandOf(known)
                : Operand.Unknown;
        if (!IsForeign(place.Target))
            return AddTerm(TermAt(TermKind.Read, place, flags));
        if ((flags & TermFlags.Pure) == 0 && _options.PropertyReadSideEffects != PropertyReads.Never)
            NoteEffectAt(place);
        return Operand.Unknown;
    }

    private void Write(Place place, TermFlags flags)
    {
        if (place.Target.IsTracked)
            AddTerm(TermAt(TermKind.Write, place, flags));
        if (!place.Target.IsTracked || place.IsOnThis)
            NoteEffectAt(place);
    }

    private static Term TermAt(TermKind kind, Place place, TermFlags flags) => new()
    {
        Kind = kind,
        Flags = flags | (place.IsOnThis ? TermFlags.OnThis : 0),
        A = place.Target,
        B = place.Key,
        Name = place.Name,
    };

    private void NoteEffectAt(Place place)
    {
        if (!place.IsOnThis)
        {
            NoteEffect();
            return;
        }

        Pin();
        _parts[_function.Body].Flags |= PartFlags.EffectOnThis;
    }

    private void NoteReadOfUnknown()
    {
        if (_options.PropertyReadSideEffects != PropertyReads.Never)
            NoteEffect();
    }

    /// <summary>The new value is not followed. An update also reads the old one, which escapes.</summary>
    private void Assign(Node target, bool isUpdate)
    {
        if (target.Kind == NodeKind.Identifier)
        {
            if (isUpdate)
                Visit(target, Use.Escape);
            AssignName(target);
        }
        else if (target.Kind == NodeKind.MemberExpression)
        {
            var place = VisitPlace(target);
            if (isUpdate)
                Release(Read(place, TermFlags.None));
            Write(place, TermFlags.None);
        }
        else
            Destructure(target, Operand.Unknown, Target.Assignment);
    }

    private Operand VisitDelete(Node argument)
    {
        var member = argument.Kind == NodeKind.ChainExpression ? argument.Expression : argument;
        if (member.Kind == NodeKind.MemberExpression)
            Write(VisitPlace(member), TermFlags.Deletes | ChainFlagsOf(member));
        else if (member.Kind == NodeKind.Identifier)
            Assign(member, isUpdate: true);
        else
            Visit(argument, Use.Discard);
        return Operand.Of(Types.Boolean);
    }

    /// <summary>Whether <c>manualPureFunctions</c> names the expression, or one that it starts with.</summary>
    private bool IsVouchedFor(Node node)
    {
        if (_options.ManualPureFunctions.Count == 0)
            return false;
        List<string> path = [];
        for (; node.Kind != NodeKind.Identifier; node = node.Object)
        {
            if (node.Kind == NodeKind.MemberExpression
                && (!node.IsComputed || node.Property.Kind == NodeKind.StringLiteral))
                path.Add(node.Property.NameOrString.Text);
            else if (node.Kind is NodeKind.MemberExpression or NodeKind.CallExpression or NodeKind.NewExpression
                or NodeKind.TaggedTemplateExpression)
                path.Clear();
            else if (node.Kind != NodeKind.ChainExpression)
                return false;
        }

        path.Add(node.Name.Text);
        path.Reverse();
        var written = string.Join('.', path) + ".";
        return _options.ManualPureFunctions.Any(name => written.StartsWith(name + ".", StringComparison.Ordinal));
    }
}
