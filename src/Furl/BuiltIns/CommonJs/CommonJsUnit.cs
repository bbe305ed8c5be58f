using Furl.Graph;
using Furl.Text;
using Furl.Transforms.CommonJs;

namespace Furl.BuiltIns;

/// <summary>One build's decisions about a module that is CommonJS or that calls <c>require</c>.</summary>
internal sealed class CommonJsUnit(Module module, CommonJsModule code)
{
    /// <summary>The export that holds <c>module.exports</c>, where the module has no wrapper.</summary>
    public const string ExportsName = "__moduleExports";

    /// <summary>The export that runs a wrapped module, once, and returns <c>module.exports</c>.</summary>
    public const string RequireName = "__require";

    public Module Module { get; } = module;

    public CommonJsModule Code { get; } = code;

    /// <summary>Those of the prologue first, in the order in which they run.</summary>
    public List<RequireEdge> Requires { get; } = [];

    public List<CommonJsUnit> Requirers { get; } = [];

    public bool IsBarrel => Code.Shape is { PassedOn.Count: > 0 };

    /// <summary>
    /// Those of its static shape. A barrel's have the names behind its stars, and describe what is passed on.
    /// </summary>
    public OrderedDictionary<Atom, StaticExport> Exports { get => field ?? Code.Shape!.Exports; set; }

    /// <summary>Where a barrel has each name from that it passes on.</summary>
    public OrderedDictionary<Atom, (RequireCall From, Atom Key)> Reexports => field ??= [];

    /// <summary>A barrel's exports are called as its methods, or copied, so what they hold has to be known.</summary>
    public bool NeedsVariables { get; set; }

    public bool IsImported { get; set; }

    /// <summary>Some <c>require</c> of it drops the result.</summary>
    public bool IsRequiredForEffects { get; set; }

    /// <summary>An <c>export *</c> needs the names of its exports.</summary>
    public bool IsStarExported { get; set; }

    public bool IsInCycle { get; set; }

    /// <summary>It and all that it requires only define things, so it may run earlier than it is asked to.</summary>
    public bool IsInert { get; set; }

    /// <summary>It runs where an ES module would, and needs no wrapper.</summary>
    public bool IsEager { get; set; }

    /// <summary>Some code may change its exports object, or look at more than constant keys.</summary>
    public bool IsEscaped { get; set; }

    /// <summary>An importer calls a method of its namespace, which needs the exports object as <c>this</c>.</summary>
    public bool IsReceiver { get; set; }

    /// <summary>The module whose exports are this one's too, through <c>module.exports = require(…)</c>.</summary>
    public CommonJsUnit? ForwardsTo { get; set; }

    /// <summary>The module at the end of <see cref="ForwardsTo"/>.</summary>
    public CommonJsUnit Origin { get => field ?? this; set; }

    /// <summary>It passes on the bindings of the module that it forwards to, and has no exports of its own.</summary>
    public bool IsAlias => IsEager && ForwardsTo is { IsEager: true } && !Module.IsEntry;

    /// <summary>Each property of its exports is an export of the ES module that it becomes.</summary>
    public bool HasBindings => IsEager && !Module.IsEntry && (IsAlias ? Origin.HasBindings && IsAliasToTheEnd
        : Code.Shape is { IsStatic: true } shape && !IsReceiver && (shape.IsSettled || !IsEscaped));

    /// <summary>No code reaches its exports but through the bindings.</summary>
    public bool HasOnlyBindings => HasBindings && !Origin.IsEscaped;

    /// <summary>Its exports are the same whenever they are read.</summary>
    public bool IsFrozen => Origin is { IsEscaped: false, Code.Shape: { IsStatic: true, IsSettled: true } };

    /// <summary>The stem of the variables that stand for it.</summary>
    public string Name => field ??= Module.VariableName is var name && name == "index"
        && Module.Id.Split('/', '\\') is [.., "node_modules", var package, _]
            ? Binding.Identifiers.MakeLegal(package)
            : name;

    public string RequireVariable => field ??= $"require{char.ToUpperInvariant(Name[0])}{Name[1..]}";

    private bool IsAliasToTheEnd
    {
        get
        {
            var unit = this;
            while (unit.IsAlias)
                unit = unit.ForwardsTo!;
            return unit == Origin;
        }
    }
}

/// <param name="Call">The call.</param>
/// <param name="Target">Null if nothing was found.</param>
/// <param name="Unit">Set if the target is CommonJS.</param>
internal readonly record struct RequireEdge(RequireCall Call, ModuleBase? Target, CommonJsUnit? Unit)
{
    /// <summary>What the prologue reads of a CommonJS target is the same at any later time.</summary>
    public bool ReadsSteadyValues =>
        !Call.IsReadInPrologue || Unit is { IsFrozen: true }
            || (Call.Use == RequireUse.Starred && Unit is { Origin.IsEscaped: false });
}
