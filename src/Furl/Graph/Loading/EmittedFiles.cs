using System.Globalization;
using Furl.Diagnostics;
using Furl.Output;
using Furl.Text;

namespace Furl.Graph.Loading;

/// <summary>A file that a plugin or a built-in adds to the output.</summary>
internal abstract record EmittedFile
{
    /// <summary>The exact name in the output. Without it the name comes from a pattern.</summary>
    public string? FileName { get; init; }

    public string? Name { get; init; }
}

internal sealed record EmittedAsset : EmittedFile
{
    /// <summary>Null until a plugin sets it.</summary>
    public byte[]? Source { get; init; }

    public string? OriginalFileName { get; init; }

    public bool NeedsCodeReference { get; init; }

    /// <summary>The host's own form of the source, which it wants back in the bundle.</summary>
    public object? HostSource { get; init; }
}

/// <summary>A further entry point. <paramref name="Id"/> is resolved like an entry, from <see cref="Importer"/> if there is one.</summary>
internal sealed record EmittedChunk(string Id) : EmittedFile
{
    public string? Importer { get; init; }

    public IReadOnlyList<string> ImplicitlyLoadedAfter { get; init; } = [];

    public EntrySignature? PreserveSignature { get; init; }

    /// <summary>The id of the module that <see cref="Id"/> resolved to; the loader sets it.</summary>
    public string? ModuleId { get; init; }
}

/// <summary>A finished chunk that goes into the output as it is. It always has a file name.</summary>
internal sealed record EmittedPrebuiltChunk(SourceText Code) : EmittedFile
{
    /// <summary>The host's own record of the chunk, with its exports and map.</summary>
    public object? HostChunk { get; init; }
}

/// <summary>Emitted files by reference id, in the order of their emission. Each output works on its own fork.</summary>
internal sealed class EmittedFiles
{
    private readonly OrderedDictionary<string, EmittedFile> _files;
    private readonly EmittedFiles? _parent;
    private int _unnamed;

    public EmittedFiles() => _files = [];

    private EmittedFiles(EmittedFiles parent)
    {
        _files = new(parent._files);
        _parent = parent;
    }

    public IReadOnlyDictionary<string, EmittedFile> All => _files;

    /// <exception cref="BuildException">No file has this id.</exception>
    public EmittedFile this[string referenceId]
    {
        get => _files.GetValueOrDefault(referenceId) ?? throw new BuildException(Logs.UnknownFileReference(referenceId));
        set => _files[referenceId] = value;
    }

    public EmittedFiles Fork() => new(this);

    /// <summary>Returns the file's reference id, which is the same in every build that emits the same files.</summary>
    /// <exception cref="BuildException">The file's name is a path that leaves the output directory.</exception>
    public string Add(EmittedFile file)
    {
        var name = string.IsNullOrEmpty(file.FileName) ? file.Name : file.FileName;
        if (name is not null && ModuleIds.IsPath(name))
            throw new BuildException(Logs.InvalidEmittedFileName(name));
        var referenceId = file is EmittedChunk chunk ? chunk.Id : string.IsNullOrEmpty(name) ? (++_unnamed).ToString(CultureInfo.InvariantCulture) : name;
        do
            referenceId = ReferenceIdOf(referenceId, length: 8);
        while (_files.ContainsKey(referenceId) || _parent?._files.ContainsKey(referenceId) == true);
        _files.Add(referenceId, file);
        return referenceId;
    }

    /// <summary>Completes an asset that was emitted without a source, and returns it.</summary>
    public EmittedAsset SetSource(string referenceId, byte[] source, object? hostSource = null)
    {
        if (!_files.TryGetValue(referenceId, out var file))
            throw new BuildException(Logs.UnknownAssetReference(referenceId));
        if (file is not EmittedAsset asset)
            throw new BuildException(Logs.SourceForChunk(referenceId));
        if (asset.Source is not null)
            throw new BuildException(Logs.AssetSourceAlreadySet(asset.Name ?? referenceId));
        _files[referenceId] = asset = asset with { Source = source, HostSource = hostSource };
        return asset;
    }

    /// <summary>A hash that can follow <c>ROLLUP_FILE_URL_</c> in an identifier.</summary>
    public static string ReferenceIdOf(string text, int length) => ContentHash.Of(text, HashCharacters.Base64)[..length].Replace('-', '$');
}
