using Furl.Binding;
using Furl.Chunking;
using Furl.Output;
using Furl.Text;

namespace Furl.Rendering;

/// <param name="Imported">An export's name, <see cref="Names.Star"/> or <see cref="Names.SourcePhase"/>.</param>
/// <param name="Local">The code that refers to it.</param>
internal readonly record struct ImportBinding(Atom Imported, string Local);

/// <summary>Both names are <see cref="Names.Star"/> for <c>export * from</c>.</summary>
internal readonly record struct ReexportBinding(Atom Imported, Atom Exported, bool IsLive)
{
    public bool IsStar => Exported == Names.Star;
}

internal readonly record struct ExportBinding(string Exported, string Local)
{
    /// <summary>For a synthetic export, the expression that gives its value.</summary>
    public string? Expression { get; init; }

    /// <summary>A function declaration, which has its value before the module runs.</summary>
    public bool IsHoisted { get; init; }

    /// <summary>A second name for a variable that changes after the module has run.</summary>
    public bool IsLiveAlias { get; init; }
}

/// <summary>A file that a chunk imports, and what it takes from there.</summary>
internal sealed class Dependency(ChunkBase target, string path, Holders holders)
{
    public ChunkBase Target { get; } = target;

    /// <summary>Escaped to stand between single quotes.</summary>
    public string Path { get; } = path;

    public Holders Holders { get; } = holders;

    public List<ImportBinding> Imports { get; } = [];

    public List<ReexportBinding> Reexports { get; } = [];

    public bool HasBindings => Imports.Count + Reexports.Count > 0;

    /// <summary>The global that iife and umd bundles read it from.</summary>
    public string? GlobalName { get; set; }
}

/// <summary>Everything that a format needs to know to wrap a chunk's modules.</summary>
internal sealed class ChunkInterface
{
    public required Chunk Chunk { get; init; }

    public required List<Dependency> Dependencies { get; init; }

    public required List<ExportBinding> Exports { get; init; }

    /// <summary>The helpers and wrapper parameters that the modules' code refers to.</summary>
    public required HashSet<string> UsedGlobals { get; init; }

    public bool UsesTopLevelAwait { get; init; }

    public bool HasExports =>
        Exports.Count > 0 || Dependencies.Exists(static dependency => dependency.Reexports.Count > 0);

    public bool HasDefaultExport => Exports.Exists(static export => export.Exported == "default")
        || Dependencies.SelectMany(static from => from.Reexports).Any(static each => each.Exported == Names.Default);

    /// <summary>The exports are properties of an object, as opposed to one default value.</summary>
    public bool HasNamedMode => Chunk.ExportMode != ExportMode.Default;
}
