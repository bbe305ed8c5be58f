using System.Runtime.InteropServices;
using Furl.Graph;
using Furl.Semantics;
using Furl.Shaking.Summaries;
using Furl.Text;

namespace Furl.Shaking.Solving;

// What reading, assigning, testing, copying and iterating do to a value.
internal sealed partial class Solver
{
    /// <summary>Types that stand for no value at run time, or for one that need not throw.</summary>
    private const Types Harmless = Types.Unset | Types.Skipped;

    private static readonly Atom Length = Atom.Of("length"u8), Proto = Atom.Of("__proto__"u8);

    /// <summary>A property's name, or none for any name.</summary>
    /// <param name="Name">Well-known symbols have names too.</param>
    /// <param name="IsWritten">The source spells it out, so it will not turn into any name later.</param>
    /// <param name="IsNumeric">With no name: it is a number.</param>
    private readonly record struct Key(Atom Name, bool IsWritten = false, bool IsNumeric = false)
    {
        public bool IsAny => Name.IsNone;

        public bool IsIndex => !IsAny && Name.Utf8 is [>= (byte)'0' and <= (byte)'9', ..];
    }

    private static Builtin StringPrototype => field ??= Builtin.At("String.prototype");

    private static Builtin NumberPrototype => field ??= Builtin.At("Number.prototype");

    private static Builtin BooleanPrototype => field ??= Builtin.At("Boolean.prototype");

    private static Atom Iterator => field.IsNone ? field = Builtin.At("Symbol.iterator").Key : field;

    private static Atom HasInstance => field.IsNone ? field = Builtin.At("Symbol.hasInstance").Key : field;

    /// <summary>Null while nothing is known of it.</summary>
    private static Key? KeyOf(in Value key) => key switch
    {
        { IsNothing: true } => null,
        { Constant.Exists: true } => new(Atom.Of(key.Constant.AsString)),
        { Types: Types.None, Objects: [{ Builtin.Key: { IsNone: false } symbol }] } => new(symbol),
        _ => new(default, IsNumeric: !key.HasObjects && (key.Types & ~Types.Numeric) == 0),
    };

    private void NoteReadEffect() => _hasEffect |= _propertyReads != PropertyReads.Never;

    private void Access(in Term term)
    {
        var target = Read(term.A);
        if ((term.B.IsNone ? new Key(term.Name, IsWritten: true) : KeyOf(Read(term.B))) is not { } key)
            return;
        if (term.Kind == TermKind.Read)
            ReadProperty(target, key, term.Flags);
        else if (term.Kind == TermKind.Write)
            WriteProperty(target, key, term.Flags);
        else
            TestProperty(target, key);
    }

    private void ReadProperty(in Value target, Key key, TermFlags flags)
    {
        var types = target.Types;
        Yield(types & Harmless);
        if ((flags & TermFlags.Optional) != 0 && types.HasAny(Types.Nullish))
        {
            Yield(Types.Skipped);
            types &= ~Types.Nullish;
        }

        if (types.HasAny(Types.Foreign | Types.Nullish))
        {
            NoteReadEffect();
            Yield(target.IsMany ? Types.Top : Types.Unknown);
        }

        if (types.HasAny(Types.Primitive & ~Types.Nullish))
        {
            var isMethod = (flags & TermFlags.Callee) != 0 && key.IsWritten;
            var isLength = key.Name == Length && (types & ~Types.String & Types.Primitive) == 0;
            Yield(isMethod ? Types.Method : isLength ? Types.Number : Types.Unknown);
        }

        foreach (var item in target.Objects)
            Find(item, key, Purpose.Read, target);
    }

    private void ReadDisposer(in Value resource, bool isAsync)
    {
        if (isAsync)
            ReadProperty(resource, new(Builtin.At("Symbol.asyncDispose").Key), TermFlags.None);
        if (!isAsync || _result.Types.HasAny(Types.Nullish))
            ReadProperty(resource, new(Builtin.At("Symbol.dispose").Key), TermFlags.None);
    }

    private void WriteProperty(in Value target, Key key, TermFlags flags)
    {
        var skips = Harmless | ((flags & TermFlags.Optional) != 0 ? Types.Nullish : 0);
        _hasEffect |= (target.Types & ~skips) != 0;
        foreach (var item in target.Objects)
        {
            // Nothing can notice a change to an object that the bundle lacks.
            _hasEffect |= item.Kind is ShapeKind.Builtin or ShapeKind.Namespace || Watch(item).Exists
                || item.Is(Exposure.Locked);
            // The bundle assigns to the variable itself.
            if (item.Kind == ShapeKind.Namespace && key.IsWritten
                && links.Find(item.Module!.Module, key.Name).Symbol is { IsNone: false, IsMade: false } symbol)
                Assign(StateOf((Module)graph[symbol.Module]), symbol.Slot);
            if (item.Kind == ShapeKind.Array && (key.IsNumeric || key.Name == Length))
                Change(item, Exposure.Reordered);
            else if (key is { IsWritten: true } && key.Name == Proto)
                Change(item, Exposure.Changed | Exposure.Redefined);
            else
                ChangeKey(item, key, Exposure.Changed);
            Find(item, key, (flags & TermFlags.Deletes) != 0 ? Purpose.Test : Purpose.Write, target);
        }

        _result = default;
    }

    private void TestProperty(in Value target, Key key)
    {
        _hasEffect |= (target.Types & ~Harmless) != 0;
        if (target is { Types: Types.None, Objects: [{ Kind: ShapeKind.Namespace, Module.Module: var module }] }
            && !key.IsAny && key.Name.Utf8 is not [0, ..] && links.MergedInto(module).Count == 0)
        {
            var link = links.Find(module, key.Name);
            if (_isKept && Watch(target.Objects[0]).Exists)
                Use(link);
            _result = Value.Of(Constant.Of(!link.Symbol.IsNone));
            return;
        }

        foreach (var item in target.Objects)
            Find(item, key, Purpose.Test, target);
        _result = target.IsNothing ? default : new(Types.Boolean);
    }

    private void ChangeKey(HeapObject item, Key key, Exposure change)
    {
        if (key.IsAny || item.Kind == ShapeKind.Builtin)
        {
            Change(item, change);
            return;
        }

        if ((change & Exposure.Redefined) != 0)
            Change(item, Exposure.KeyRedefined);
        if ((change & ~item.State) != 0 && FactOf(item, key.Name) is var fact && (change & ~fact.State) != 0)
        {
            fact.State |= change;
            Notify(fact);
        }
    }

    private static KeyFact FactOf(HeapObject item, Atom name) =>
        CollectionsMarshal.GetValueRefOrAddDefault(item.Keys ??= [], name, out _) ??= new();

    /// <summary>Only a proxy notices.</summary>
    private void ListKeys(in Value target)
    {
        if (target.Types.HasAny(Types.Foreign))
            NoteReadEffect();
        Release(target, Exposure.Listed);
    }

    private void ReadAll(in Value source)
    {
        ListKeys(source);
        Release(source, Exposure.Shared);
        var result = _result;
        foreach (var item in source.Objects)
        {
            if (item.Kind == ShapeKind.Builtin || (StateOf(item, default) & Exposure.Redefined) != 0)
                NoteReadEffect();
            if (item.Kind != ShapeKind.Function)
                RunAccessors(item, EntryKind.Getter, source);
        }

        _result = result;
    }

    private void Iterate(in Value iterable)
    {
        _hasEffect |= (iterable.Types & ~(Types.String | Harmless)) != 0;
        foreach (var item in iterable.Objects)
        {
            var isPlain = item.Kind == ShapeKind.Array && !MayHave(item, Iterator);
            _hasEffect |= !isPlain;
            Release(item.AsValue, isPlain ? Exposure.Shared : Exposure.Escaped);
        }
    }

    private void InstanceOf(in Value instance, in Value type)
    {
        var isPlain = (type.Types & ~Harmless) == 0;
        foreach (var item in type.Objects)
        {
            isPlain &= item.Builtin is { } builtin
                ? builtin.Kind is GlobalKind.Constructor or GlobalKind.Function
                : item.IsCallable && !MayHave(item, HasInstance);
        }

        if (instance.Types.HasAny(Types.Foreign))
            NoteReadEffect();
        if (isPlain)
            return;
        _hasEffect = true;
        Release(instance, Exposure.Escaped);
        Release(type, Exposure.Escaped);
    }
}
