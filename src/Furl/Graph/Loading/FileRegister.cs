using System.Globalization;
using Furl.Diagnostics;
using Furl.Output;

namespace Furl.Graph.Loading;

/// <summary>The emitted files of a build or of one output, by reference id, in the order of their emission.</summary>
internal sealed class FileRegister
{
    private readonly OrderedDictionary<string, EmittedFile> _files;

    // A name that is used again gets the hash of its latest id, so each emission costs one hash.
    private readonly Dictionary<string, string> _latestIds;
    private int _unnamed;

    public FileRegister() => (_files, _latestIds) = ([], []);

    private FileRegister(FileRegister build) => (_files, _latestIds) = (new(build._files), new(build._latestIds));

    public IReadOnlyDictionary<string, EmittedFile> All => _files;

    public EmittedFile this[string referenceId]
    {
        get => _files.GetValueOrDefault(referenceId) ?? throw Logs.UnknownFileReference(referenceId).ToException();
        set => _files[referenceId] = value;
    }

    /// <summary>An id that can stand in an identifier, after <c>ROLLUP_FILE_URL_</c>.</summary>
    public static string ReferenceIdOf(string seed, int length = ContentHash.DefaultLength) =>
        ContentHash.Of(seed, HashCharacters.Base64)[..length].Replace('-', '$');

    /// <summary>A copy for one output, whose own files and sources the others never see.</summary>
    public FileRegister Fork() => new(this);

    public string Add(EmittedFile file)
    {
        var label = file.FileName ?? file.Name;
        if (label is not null && ModuleIds.IsPath(label))
            throw Logs.InvalidEmittedFileName(label).ToException();
        var seed = label ?? (file as EmittedChunk)?.Id ?? (++_unnamed).ToString(CultureInfo.InvariantCulture);
        var id = _latestIds.GetValueOrDefault(seed, seed);
        do
            id = ReferenceIdOf(id);
        while (!_files.TryAdd(id, file));
        return _latestIds[seed] = id;
    }

    public void Remove(string referenceId) => _files.Remove(referenceId);

    public EmittedFile SetSource(string referenceId, byte[] source, object? hostSource) =>
        _files[referenceId] = _files.GetValueOrDefault(referenceId) switch
        {
            EmittedAsset { Source: null } asset => asset with { Source = source, HostSource = hostSource },
            EmittedAsset asset => throw Logs.AssetSourceAlreadySet(asset.Name ?? referenceId).ToException(),
            null => throw Logs.UnknownAssetReference(referenceId).ToException(),
            _ => throw Logs.SourceForChunk(referenceId).ToException(),
        };
}
