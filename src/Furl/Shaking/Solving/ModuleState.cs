using Furl.Graph;
using Furl.Shaking.Summaries;

namespace Furl.Shaking.Solving;

/// <summary>What the solver has found of one module, in arrays that match its summary's.</summary>
internal sealed class ModuleState(Module module, Summary summary, int turn)
{
    public readonly Module Module = module;
    public readonly Summary Summary = summary;
    public readonly Part[] Parts = summary.Parts;
    public readonly PartFlags[] Flags = new PartFlags[summary.Parts.Length];
    public readonly SymbolFate[] Fates = [.. summary.Fates];
    public readonly TermCell?[] Terms = new TermCell?[summary.Terms.Length];
    public readonly HeapObject?[] Objects = new HeapObject?[summary.Shapes.Length];

    /// <summary>By shape: exposure of methods that nothing has needed an object for.</summary>
    public readonly Exposure[] Offered = new Exposure[summary.Shapes.Length];

    /// <summary>Its place in execution order.</summary>
    public int Turn => turn;

    /// <summary>Its list of jobs in the agenda.</summary>
    public int Mail { get; set; }

    public bool Runs { get; set; }

    /// <summary>Some code needs its values.</summary>
    public bool IsConsulted { get; set; }

    /// <summary>It has effects but does not run, so what those do to its values has not been followed.</summary>
    public bool IsDistrusted { get; set; }

    public HeapObject? Namespace { get; set; }

    public Cell?[] Cells => field ??= new Cell?[Fates.Length];

    /// <summary>By slot: changes when the symbol becomes live.</summary>
    public Fact?[]? Liveness { get; set; }

    /// <summary>The indices of the kept <c>import()</c> expressions.</summary>
    public List<int>? KeptImports { get; set; }

    public bool Is(int part, PartFlags flags) => (Flags[part] & flags) != 0;
}
