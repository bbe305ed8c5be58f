using Furl.Graph.Loading;

namespace Furl.Graph;

/// <summary>A node of the module graph. Each build makes its own.</summary>
internal abstract class ModuleBase(string id)
{
    public string Id { get; } = id;

    /// <summary>The place in execution order, counting external modules. Unreached modules have <see cref="int.MaxValue"/>.</summary>
    public int ExecIndex { get; set; } = int.MaxValue;

    public SideEffects SideEffects { get; set; } = SideEffects.Possible;

    public IReadOnlyDictionary<string, string> Attributes { get; set; } = System.Collections.ObjectModel.ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The modules with a kept <c>import()</c> of this one.</summary>
    public List<Module> IncludedDynamicImporters => field ??= [];

    public override string ToString() => Id;
}
