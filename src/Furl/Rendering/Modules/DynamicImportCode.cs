namespace Furl.Rendering.Modules;

/// <summary>What stands around the argument of one <c>import()</c> in the output's format.</summary>
internal sealed class DynamicImportCode(ImportTarget target, Snippets snippets)
{
    public ImportTarget Target { get; } = target;

    /// <summary>The helpers, wrapper parameters and globals that the code refers to.</summary>
    public string[] UsedGlobals { get; } = snippets is null ? [] : [];
}
