namespace Furl.Graph;

/// <summary>A module that the bundle imports at run time.</summary>
internal sealed class ExternalModule(string id) : ModuleBase(id)
{
    /// <summary>The id is an absolute path, which each chunk imports by a relative one.</summary>
    public bool RenormalizesPath { get; init; }
}
