using System.Globalization;
using Furl.Semantics;
using Furl.Shaking.Summaries;
using Furl.Text;

namespace Furl.Shaking.Solving;

// Finds a key in an object and its prototypes. An object has only the entries of its literal: an assignment adds no
// value, but makes the key's value unknown.
internal sealed partial class Solver
{
    private const int LongestChain = 12;

    /// <summary>With more entries, an object gets an index, and reading any key of it loses its values.</summary>
    private const int FewEntries = 16;

    private static readonly Atom Prototype = Atom.Of("prototype"u8), Constructor = Atom.Of("constructor"u8);

    private enum Purpose
    {
        Read,
        Write,
        Test,

        /// <summary>Only asks whether there may be an accessor, and takes that for an effect.</summary>
        ProbeAccessor,

        /// <summary>The same for any property that the program gave it.</summary>
        ProbeAny,
    }

    private static Builtin ObjectPrototype => field ??= Builtin.At("Object.prototype");

    private static Builtin ArrayPrototype => field ??= Builtin.At("Array.prototype");

    private bool MayHave(HeapObject item, Atom name)
    {
        var (hadEffect, result) = (_hasEffect, _result);
        _hasEffect = false;
        Find(item, new(name), Purpose.ProbeAny, default);
        var mayHave = _hasEffect;
        (_hasEffect, _result) = (hadEffect, result);
        return mayHave;
    }

    /// <summary>Whether the key may have been changed or redefined.</summary>
    private Exposure StateOf(HeapObject item, Key key)
    {
        var state = Watch(item).State & (Exposure.Changed | Exposure.Redefined);
        if ((state & Exposure.Redefined) != 0 || (key.IsAny && item.Is(Exposure.KeyRedefined)))
            return Exposure.Changed | Exposure.Redefined;
        if (key.IsAny || (item.Is(Exposure.Reordered) && key.IsIndex))
            state |= Exposure.Changed;
        return key.IsAny ? state : state | Watch(FactOf(item, key.Name)).State;
    }

    private void Find(HeapObject item, Key key, Purpose purpose, in Value receiver)
    {
        for (var depth = 0; ; depth++)
        {
            if (item.Kind is ShapeKind.Builtin or ShapeKind.Namespace)
            {
                if (item.Builtin is { } builtin)
                    FindInBuiltin(builtin, key, purpose);
                else
                    FindInNamespace(item, key, purpose);
                return;
            }

            if (FindOwn(item, key, purpose, receiver))
                return;
            var source = item.Kind == ShapeKind.Function ? default : item.Shape.Parent;
            if (source.IsNone)
            {
                FindInUsualPrototype(item, key, purpose);
                return;
            }

            var parent = Read(item.Module!, source);
            if (purpose == Purpose.Read && depth == 0 && (key.IsAny || key.Name == Proto))
                Yield(parent);
            if (parent.Objects.Length > 1 || parent.IsMany || (parent.HasObjects && depth == LongestChain))
            {
                _hasEffect = true;
                if (purpose >= Purpose.ProbeAccessor)
                    return;
                Expose(parent, Exposure.Lost);
                Expose(receiver, Exposure.Lost);
                Yield(Value.Top);
                return;
            }

            if ((parent.Types & ~Types.Unset) != 0)
                FindInUnknown(parent.Types, purpose, receiver);
            if (!parent.HasObjects)
                return;
            item = parent.Objects[0];
        }
    }

    private void FindInUnknown(Types parent, Purpose purpose, in Value receiver)
    {
        Yield(parent.HasAny(~(Types.Null | Types.Unset)) ? Types.Unknown : Types.Undefined);
        if (parent.HasAny(Types.Foreign))
            RunUnknownAccessor(purpose, receiver);
    }

    private void RunUnknownAccessor(Purpose purpose, in Value receiver)
    {
        if (purpose == Purpose.Read)
            NoteReadEffect();
        else
            _hasEffect = true;
        Release(receiver, Exposure.Escaped);
    }

    private void FindInUsualPrototype(HeapObject item, Key key, Purpose purpose)
    {
        var isArray = item.Kind == ShapeKind.Array;
        if (purpose != Purpose.Read)
            _hasEffect |= purpose == Purpose.ProbeAccessor && key.Name == Proto;
        else if (isArray && key.Name == Length)
            Yield(Types.Number);
        else if (isArray && key.IsIndex && item.ShapeIndex != 0 && !item.Shape.Is(ShapeFlags.Open))
            Yield(Types.Undefined);
        else if (key.IsWritten && !item.IsCallable
            && ((isArray ? ArrayPrototype.Member(key.Name) : null) ?? ObjectPrototype.Member(key.Name)) is { } method)
            Yield(ObjectOf(method).AsValue);
        else
            Yield(Types.Unknown);
    }

    private void FindInBuiltin(Builtin builtin, Key key, Purpose purpose)
    {
        if (purpose is Purpose.Write or Purpose.ProbeAccessor)
            _hasEffect |= !builtin.HasNoSetters;
        else if (key.IsWritten && builtin.Member(key.Name) is { } member)
            Yield(member.Primitive == Types.None ? ObjectOf(member).AsValue : new(member.Primitive));
        else
            Yield(Types.Unknown);
    }

    private void FindInNamespace(HeapObject space, Key key, Purpose purpose)
    {
        _hasEffect |= purpose is Purpose.Write or Purpose.ProbeAccessor or Purpose.ProbeAny;
        if (key.IsAny)
        {
            Spill(space, purpose);
            return;
        }

        var link = links.Find(space.Module!.Module, key.Name);
        if (_isKept && Watch(space).Exists)
            Use(link);
        if (!link.Symbol.IsNone)
            Yield(Read(CellOf(link)));
        else
            Yield(key.Name.Utf8.SequenceEqual("\0Symbol.toStringTag"u8)
                ? Value.Of(Constant.Of("Module"))
                : new(Types.Undefined));
    }

    private void Spill(HeapObject item, Purpose purpose)
    {
        Release(item.AsValue, Exposure.Listed);
        if (purpose != Purpose.Read)
            return;
        Change(item, Exposure.Spilled);
        Yield(Value.Top);
    }

    /// <summary>Returns true if the object surely has the key.</summary>
    private bool FindOwn(HeapObject item, Key key, Purpose purpose, in Value receiver)
    {
        if (HasPrototype(item) && (key.IsAny || key.Name == Prototype))
        {
            Yield(PrototypeOf(item).AsValue);
            // It cannot be deleted or become an accessor, and a class's cannot change at all.
            if (!key.IsAny && item.Kind == ShapeKind.Function && StateOf(item, key) != Exposure.None)
                Yield(Types.Unknown);
            if (!key.IsAny)
                return true;
        }

        if (item.Kind == ShapeKind.Prototype && (key.IsAny || key.Name == Constructor) && item.Partner is { } owner)
            Yield(owner.AsValue);
        var state = StateOf(item, key);
        if (item.Is(Exposure.Instantiated) && purpose != Purpose.ProbeAny)
            state |= Exposure.Changed;
        if (state != Exposure.None)
            Yield(Types.Unknown);
        if ((state & Exposure.Redefined) != 0)
            RunUnknownAccessor(purpose, receiver);
        _hasEffect |= purpose == Purpose.ProbeAny && state != Exposure.None;
        if (purpose == Purpose.ProbeAccessor && (_hasEffect || !item.Shape.Is(ShapeFlags.HasAccessors)))
            return _hasEffect;
        return item.Kind != ShapeKind.Function && FindEntry(item, key, purpose, receiver) && state == Exposure.None;
    }

    private bool FindEntry(HeapObject item, Key key, Purpose purpose, in Value receiver)
    {
        var entries = item.Entries;
        if (key.IsAny && entries.Length > FewEntries)
        {
            Spill(item, purpose);
            RunAccessors(item, purpose == Purpose.Read ? EntryKind.Getter : EntryKind.Setter, receiver);
            return false;
        }

        if (item.Kind == ShapeKind.Array && !key.IsAny)
        {
            var isElement = int.TryParse(key.Name.Utf8, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
                && index < entries.Length && (key.Name.Utf8.Length == 1 || key.Name.Utf8[0] != '0');
            return isElement && UseEntry(item, entries[index], purpose, receiver);
        }

        // A later entry hides an earlier one, unless the two are a getter and a setter.
        var hasOtherAccessor = false;
        for (var index = LastCandidate(item, key); index >= 0; index--)
        {
            ref readonly var entry = ref entries[index];
            var name = entry.Name;
            if (!entry.Key.IsNone)
            {
                if (KeyOf(Read(item.Module!, entry.Key)) is not { } computed)
                    return true;
                name = computed.Name;
            }

            if (!name.IsNone && !key.IsAny && name != key.Name)
                continue;
            if (UseEntry(item, entry, purpose, receiver) && !name.IsNone && !key.IsAny)
            {
                if (hasOtherAccessor && entry.Kind == EntryKind.Value)
                    Yield(Types.Undefined);
                return true;
            }

            hasOtherAccessor |= entry.Kind is EntryKind.Getter or EntryKind.Setter;
        }

        if (hasOtherAccessor)
            Yield(Types.Undefined);
        return false;
    }

    private static int LastCandidate(HeapObject item, Key key)
    {
        var entries = item.Entries;
        if (entries.Length <= FewEntries * 4)
            return entries.Length - 1;
        if (item.Index is null)
        {
            item.Index = [];
            for (var index = 0; index < entries.Length; index++)
                item.Index[entries[index].Name] = index;
        }

        // A BigInt as a key has no name.
        return Math.Max(item.Index.GetValueOrDefault(key.Name, -1), item.Index.GetValueOrDefault(default, -1));
    }

    /// <summary>Returns true if the entry, should it have the key, settles the matter.</summary>
    private bool UseEntry(HeapObject item, in Entry entry, Purpose purpose, in Value receiver)
    {
        var isAccessor = entry.Kind is EntryKind.Getter or EntryKind.Setter;
        if (purpose >= Purpose.ProbeAccessor)
        {
            _hasEffect |= isAccessor || purpose == Purpose.ProbeAny;
            return entry.Kind == EntryKind.Value;
        }

        if (_isKept && item.Exists)
            Want(item.Module!, entry.Part);
        if (!isAccessor)
        {
            if (purpose == Purpose.Read)
                Yield(entry.Kind == EntryKind.Value ? Read(item.Module!, entry.Value) : Value.Unknown);
            return entry.Kind == EntryKind.Value;
        }

        if (purpose != (entry.Kind == EntryKind.Getter ? Purpose.Read : Purpose.Write))
            return false;
        RunAccessor(item, entry, receiver);
        return true;
    }

    private void RunAccessors(HeapObject item, EntryKind kind, in Value receiver)
    {
        if (!item.Shape.Is(ShapeFlags.HasAccessors))
            return;
        foreach (ref readonly var entry in item.Entries)
        {
            if (entry.Kind == kind)
                RunAccessor(item, entry, receiver);
        }
    }

    private void RunAccessor(HeapObject item, in Entry accessor, in Value receiver)
    {
        var hadEffect = _hasEffect;
        Yield(InvokeBlindly(ObjectOf(item.Module!, accessor.Value.Index), receiver));
        if (accessor.Kind == EntryKind.Getter && _propertyReads == Graph.PropertyReads.Never)
            _hasEffect = hadEffect;
    }
}
