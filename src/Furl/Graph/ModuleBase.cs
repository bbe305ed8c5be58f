using Furl.Graph.Loading;

namespace Furl.Graph;

/// <summary>A node of the module graph. Each build makes its own.</summary>
internal abstract class ModuleBase(string id)
{
    public string Id { get; } = id;

    /// <summary>Given by the graph, once it has all its modules.</summary>
    public ModuleId Number { get; set; } = ModuleId.None;

    public SideEffects SideEffects { get; set; } = SideEffects.Possible;

    public IReadOnlyDictionary<string, string> Attributes { get; set; } = System.Collections.ObjectModel.ReadOnlyDictionary<string, string>.Empty;

    public override string ToString() => Id;
}
