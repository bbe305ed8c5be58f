using Furl.Semantics;
using Furl.Shaking.Summaries;

namespace Furl.Shaking.Solving;

// Objects, and what follows when unknown code gets hold of them.
internal sealed partial class Solver
{
    private readonly Dictionary<Builtin, HeapObject> _builtins = [];

    private HeapObject ObjectOf(Builtin builtin)
    {
        if (!_builtins.TryGetValue(builtin, out var item))
            _builtins[builtin] = item = new(ShapeKind.Builtin) { Builtin = builtin };
        return item;
    }

    private HeapObject ObjectOf(ModuleState module, int shape)
    {
        if (module.Objects[shape] is { } known)
            return known;
        ref readonly var source = ref module.Summary.Shapes[shape];
        var item = module.Objects[shape] = new(source.Kind, module, shape)
        {
            Exists = module.Is(source.Part, PartFlags.Kept),
            State = module.IsDistrusted ? Exposure.Changed : Exposure.None,
        };
        Offer(item, module.Offered[shape]);
        return item;
    }

    private HeapObject PrototypeOf(HeapObject function)
    {
        if (function.Partner is not null)
            return function.Partner;
        var module = function.Module!;
        var prototype = function.Kind == ShapeKind.Class
            ? ObjectOf(module, function.ShapeIndex + 1)
            : new(ShapeKind.Prototype) { Exists = function.Exists, State = module.IsDistrusted ? Exposure.Changed : 0 };
        prototype.Partner = function;
        return function.Partner = prototype;
    }

    private static bool HasPrototype(HeapObject item) =>
        item.Kind == ShapeKind.Class || item.Shape.Is(ShapeFlags.Constructible);

    private void Make(HeapObject item)
    {
        if (item.Exists)
            return;
        item.Exists = true;
        item.State |= item.Offered;
        Notify(item);
        if (item.State != Exposure.None)
            _agenda.Add(item);
        if (item is { Kind: ShapeKind.Function, Partner: { } prototype })
            Make(prototype);
    }

    /// <summary>
    /// Exposure through kept code. It does not count for an object that the bundle lacks, unless that is lost.
    /// </summary>
    private void Offer(HeapObject item, Exposure exposure)
    {
        if (item.Exists || (exposure & Exposure.Spilled) != 0)
            Change(item, exposure);
        else
            item.Offered |= exposure;
    }

    private void Change(HeapObject item, Exposure exposure)
    {
        if ((exposure & ~item.State) == 0 || item.Kind == ShapeKind.Builtin)
            return;
        item.State |= exposure;
        Notify(item);
        if (item.Is(Exposure.Listed | Exposure.Spilled))
            _agenda.Add(item);
    }

    private void Expose(in Value value, Exposure exposure)
    {
        foreach (var item in value.Objects)
            Offer(item, exposure);
    }

    private void Expose(Cell cell, Exposure exposure)
    {
        if ((exposure & ~cell.Exposure) == 0)
            return;
        cell.Exposure |= exposure;
        Expose(cell.Value, cell.Exposure);
    }

    private void Expose(ModuleState module, Operand operand, Exposure exposure)
    {
        if (!operand.IsTracked || exposure == Exposure.None)
            return;
        if (operand.Kind == OperandKind.Shape)
        {
            // Most methods have nothing to pass their exposure on to, so they need no object.
            if (module.Objects[operand.Index] is null && IsSelfContained(module.Summary.Shapes[operand.Index])
                && (exposure & Exposure.Spilled) == 0)
                module.Offered[operand.Index] |= exposure;
            else
                Offer(ObjectOf(module, operand.Index), exposure);
        }
        else if (operand.Kind == OperandKind.Term
            || module.Summary.Declarations[operand.Index].Value is { IsNone: true } or { IsTracked: true })
            Expose(CellOf(module, operand), exposure);
    }

    private static bool IsSelfContained(in Shape shape) =>
        shape is { Kind: ShapeKind.Function, Count: 0, Result.IsNone: true, Parent.IsNone: true };

    /// <summary>What kept code does to a value.</summary>
    private void Release(in Value value, Exposure exposure)
    {
        if (_isKept)
            Expose(value, exposure);
    }

    public void ExposeContents(HeapObject item)
    {
        var contents = item.Is(Exposure.Spilled) ? Exposure.Lost
            : item.Is(Exposure.HandedOn) ? Exposure.Escaped
            : item.State & Exposure.Listed;
        var isListed = item.Exists && item.Is(Exposure.Listed);
        var module = item.Module!;
        if (item.Kind == ShapeKind.Namespace)
        {
            ExposeExports(module.Module, contents, isListed);
            foreach (var merged in links.MergedInto(module.Module))
                ExposeExport(merged, contents, isUsed: false);
            return;
        }

        // A prototype and its class lead to each other.
        var isHandedOver = item.Is(Exposure.Changed) && item.Is(Exposure.HandedOn);
        var partner = item.Is(Exposure.Spilled) ? Exposure.Lost
            : item.Is(Exposure.Redefined) && item.Is(Exposure.HandedOn) ? Exposure.Escaped
            : item.Kind == ShapeKind.Prototype && isHandedOver ? Exposure.Shared | Exposure.Instantiated
            : item.State & Exposure.Shared;
        if (item.Is(Exposure.Listed | Exposure.Spilled) && (item.Partner is not null || HasPrototype(item)))
            Offer(item.Partner ?? PrototypeOf(item), partner);
        if (item.Kind == ShapeKind.Function)
        {
            if (item.Is(Exposure.Listed))
                OpenToUnknownCalls(item);
            return;
        }

        foreach (ref readonly var entry in item.Entries)
        {
            if (isListed)
                Want(module, entry.Part);
            Expose(module, entry.Value, contents);
        }

        if (item.ShapeIndex == 0)
            return;
        // A class's constructor and fields.
        Expose(module, item.Shape.Result, contents);
        if (item.Is(Exposure.Spilled))
            Expose(module, item.Shape.Parent, Exposure.Lost);
        else if (isHandedOver)
            Expose(module, item.Shape.Parent, Exposure.Shared | Exposure.Changed);
    }

    private void OpenToUnknownCalls(HeapObject function)
    {
        var (module, isLost) = (function.Module!, function.Is(Exposure.Overflowed));
        var anything = isLost ? Value.Top : Value.Unknown;
        Reach(module, function.Shape.Part);
        foreach (ref readonly var parameter in function.Entries)
        {
            if (!parameter.Value.IsNone)
                Raise(CellOf(module, parameter.Value), anything);
        }

        if (!function.Shape.Parent.IsNone)
            Raise(CellOf(module, function.Shape.Parent), anything);
        Expose(module, function.Shape.Result, isLost ? Exposure.Lost : Exposure.Escaped);
    }
}
