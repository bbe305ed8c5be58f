using Furl.Binding;
using Furl.Text;
using Furl.Transforms;
using Furl.Transforms.CommonJs;

namespace Furl.BuiltIns;

/// <summary>
/// The modules whose re-exports were compiled to getters. Such a barrel gets its re-exports back while nothing needs
/// its object and all that it passes on has no wrapper. Otherwise it counts as escaped, and its code stays as it is.
/// </summary>
internal sealed class CommonJsBarrels
{
    // Dependencies first.
    private readonly List<CommonJsUnit> _barrels = [];
    private readonly List<CommonJsUnit> _forwarders = [];

    /// <summary>Finds the names of a barrel. Call it for each unit after those that it requires.</summary>
    public void Add(CommonJsUnit unit)
    {
        if (unit.Code.Shape?.Forwarded is not null && unit.Origin.IsBarrel)
            _forwarders.Add(unit);
        if (!unit.IsBarrel)
            return;
        _barrels.Add(unit);
        var targets = unit.Requires.ToDictionary(static edge => edge.Call, static edge => edge.Unit);
        unit.Exports = new(unit.Code.Shape!.Exports);
        unit.IsEscaped |= unit.IsInCycle || !unit.Code.Shape.PassedOn.TrueForAll(statement =>
            targets[statement.From]?.Origin is { } origin
            && (statement.IsStar ? TryAddStar(unit, statement, origin) : TryAddGetter(unit, statement, origin)));
    }

    /// <summary>
    /// Lets each barrel escape that the plan so far cannot turn back. Returns whether that changed anything.
    /// </summary>
    public bool GiveUpUnproved()
    {
        var hasChanged = false;
        foreach (var barrel in Enumerable.Reverse(_barrels))
        {
            var isStrict = barrel.NeedsVariables || barrel.Code.Shape!.PassedOn.Exists(static star => star.MayCopy);
            foreach (var edge in barrel.Requires)
                edge.Unit?.Origin.NeedsVariables |= isStrict;
        }

        for (var isSettled = false; !isSettled; hasChanged |= !isSettled)
        {
            isSettled = true;
            foreach (var forwarder in _forwarders.Where(static forwarder => !forwarder.HasBindings))
                isSettled &= !Escape(forwarder);
            foreach (var barrel in _barrels.Where(static barrel => !barrel.IsEscaped && !IsProved(barrel)))
                isSettled &= !Escape(barrel);

            // A star that stays is given the whole object.
            foreach (var barrel in Enumerable.Reverse(_barrels).Where(static barrel => barrel.IsEscaped))
            {
                foreach (var edge in barrel.Requires
                    .Where(static edge => edge is { Call.Use: RequireUse.Starred, Unit: not null }))
                    isSettled &= !Escape(edge.Unit!);
            }
        }

        return hasChanged;
    }

    private static bool Escape(CommonJsUnit unit)
    {
        var isNew = !unit.Origin.IsEscaped;
        unit.Origin.IsEscaped = true;
        return isNew;
    }

    private static bool IsProved(CommonJsUnit barrel)
    {
        var sources = barrel.Code.Shape!.PassedOn.Select(static statement => statement.From).ToHashSet();
        return barrel.HasBindings && barrel.Requires.TrueForAll(edge => !sources.Contains(edge.Call) || edge.Unit switch
        {
            { HasOnlyBindings: true } => true,
            { IsEager: true, Module.IsEntry: false } => edge.Call.Use != RequireUse.Starred && !barrel.NeedsVariables,
            _ => false,
        });
    }

    private static bool TryAddGetter(CommonJsUnit barrel, PassedOn getter, CommonJsUnit origin)
    {
        var (key, shape) = (Expressions.KeyOf(getter.Member), origin.Code.Shape);
        if (getter.From.NeedsMarker && shape is not { IsStatic: true, IsMarkedAsEsModule: true })
            return false;
        var known = shape is { IsStatic: true } ? origin.Exports.GetValueOrDefault(key) : null;
        barrel.Exports[getter.Name] = known ?? new() { NeedsThis = true, IsWrittenLate = true };
        barrel.Reexports[getter.Name] = (getter.From, key);
        return key.Text != CommonJsUnit.ExportsName;
    }

    // The helper passes on the keys that there are by then, unless the barrel has them.
    private static bool TryAddStar(CommonJsUnit barrel, PassedOn star, CommonJsUnit origin)
    {
        var shape = barrel.Code.Shape!;
        if (!shape.IsMarkedAsEsModule || origin.Code.Shape is not { IsStatic: true }
            || origin.Code.Shape.Exports.Values.Any(static export => export.CreatedAt is null))
            return false;
        foreach (var (name, export) in origin.Exports)
        {
            if (name == Names.Default || name == Atom.Of("__esModule"u8))
                continue;
            if (shape.Exports.TryGetValue(name, out var own))
            {
                if (!(own.CreatedAt < star.Call.Start))
                    return false;
            }
            else if (barrel.Exports.TryAdd(name, export))
            {
                if (star.MayCopy && export.IsWrittenLate)
                    return false;
                barrel.Reexports[name] = (star.From, name);
            }
        }

        return true;
    }
}
