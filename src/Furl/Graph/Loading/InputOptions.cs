using Furl.Diagnostics;

namespace Furl.Graph.Loading;

/// <summary>An entry module's specifier, and the <c>[name]</c> of its chunk where the user chose one.</summary>
internal sealed record EntryPoint(string Id, string? Name = null);

/// <summary>Rollup's <c>preserveEntrySignatures</c>; <see cref="None"/> is <c>false</c>.</summary>
internal enum EntrySignature : byte { ExportsOnly, Strict, AllowExtension, None }

/// <summary>Rollup's <c>makeAbsoluteExternalsRelative</c>.</summary>
internal enum RelativeExternals : byte { IfRelativeSource, Always, Never }

/// <summary>Asked once for an import as it is written, and once for what it resolves to.</summary>
internal delegate bool ExternalMatcher(string id, string? importer, bool isResolved);

/// <summary>Everything that decides a build's module graph. The defaults are Rollup's.</summary>
internal sealed record InputOptions
{
    public IReadOnlyList<EntryPoint> Input { get; init; } = [];

    /// <summary>Whether the user gave the input as an object, which rules out <c>output.file</c>.</summary>
    public bool HasNamedInput => Input.Any(static entry => entry.Name is not null);

    /// <summary>Called on many threads at once. All other delegates are called on the build's own flow.</summary>
    public ExternalMatcher? External { get; init; }

    public RelativeExternals RelativeExternals { get; init; }

    /// <summary>From a module's id and whether it is external. Null means that all modules may have side effects.</summary>
    public Func<string, bool, bool>? ModuleSideEffects { get; init; }

    /// <summary>The code that stands for <c>this</c> at a module's top level.</summary>
    public string Context { get; init; } = "undefined";

    public Func<string, string?>? ModuleContext { get; init; }

    public EntrySignature PreserveEntrySignatures { get; init; }

    /// <summary>Null is <c>treeshake: false</c>.</summary>
    public TreeShakingOptions? TreeShaking { get; init; } = new();

    public Binding.JsxOptions? Jsx { get; init; }

    public bool PreserveSymlinks { get; init; }

    public bool ShimMissingExports { get; init; }

    public bool StrictDeprecations { get; init; }

    /// <summary>Rollup's <c>experimentalLogSideEffects</c>.</summary>
    public bool LogSideEffects { get; init; }

    public string WorkingDirectory { get; init; } = Environment.CurrentDirectory;

    /// <summary>Null turns the built-ins off.</summary>
    public IBuiltIns? BuiltIns { get; init; }

    /// <summary>Null leaves all syntax as it is.</summary>
    public Transforms.Lowering.Target? Target { get; init; }

    public IBuildHooks? Hooks { get; init; }

    /// <summary>This build's view of the file system, which the built-ins should share. Null is the disk.</summary>
    public Files.FileCache? Files { get; init; }

    public ModuleCache? Cache { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>For showing progress. Called on many threads at once.</summary>
    public Action? OnModuleLoaded { get; init; }

    public LogHandler OnLog { get; init; } = static (_, _) => { };
}
