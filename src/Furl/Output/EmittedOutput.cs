using Furl.Diagnostics;
using Furl.Files;
using Furl.Graph.Loading;

namespace Furl.Output;

/// <summary>
/// Gives emitted files their places in one output. Assets with equal bytes and no fixed name share one.
/// </summary>
internal sealed class EmittedOutput(OutputFolder folder, FileRegister register)
{
    private static readonly Comparer<string> ShortestFirst = Comparer<string>.Create(static (left, right) =>
        left.Length != right.Length ? left.Length - right.Length : string.CompareOrdinal(left, right));

    private readonly Dictionary<string, OutputAsset> _byReference = [], _byHash = [];
    private bool _isOpen;

    /// <summary>Set once the chunks exist.</summary>
    public Func<EmittedChunk, string>? ChunkFileName { get; set; }

    private OutputOptions Options => folder.Options;

    /// <summary>Places the files that the build emitted. Fixed names are taken before any is chosen.</summary>
    public void Open()
    {
        _isOpen = true;
        foreach (var file in register.All.Values)
        {
            if (file.FileName is { } fileName)
                folder.Claim(fileName);
        }

        OrderedDictionary<string, List<string>> equals = [];
        foreach (var (id, file) in register.All)
        {
            if (file is EmittedAsset { FileName: null, Source: { } source })
            {
                var hash = HashOf(source);
                (equals.GetValueOrDefault(hash) ?? (equals[hash] = [])).Add(id);
            }
            else
                Place(id);
        }

        foreach (var (hash, ids) in equals)
            Share(hash, ids);
    }

    /// <summary>Adds a file to this output alone, and returns its reference id.</summary>
    public string Add(EmittedFile file)
    {
        var id = register.Add(file);
        PlaceNew(id);
        return id;
    }

    /// <summary>For a built-in: adds an asset that has a source, and returns its file name.</summary>
    public string AddAsset(EmittedAsset asset) => FileNameOf(Add(asset));

    /// <summary>Takes in a file that the whole build got, or got the source of, after this output began.</summary>
    public void Adopt(string referenceId, EmittedFile file)
    {
        var isKnown = register.All.ContainsKey(referenceId);
        register[referenceId] = file;
        if (isKnown)
            Place(referenceId);
        else
            PlaceNew(referenceId);
    }

    public void SetSource(string referenceId, byte[] source, object? hostSource)
    {
        register.SetSource(referenceId, source, hostSource);
        Place(referenceId);
    }

    public string FileNameOf(string referenceId) => register[referenceId] switch
    {
        { FileName: { } fixedName } => fixedName,
        EmittedChunk chunk => ChunkFileName?.Invoke(chunk)
            ?? throw Logs.ChunkNotNamedYet(chunk.Name ?? chunk.Id).ToException(),
        var asset => _byReference.GetValueOrDefault(referenceId)?.FileName
            ?? throw Logs.AssetNotNamedYet(asset.Name ?? referenceId).ToException(),
    };

    /// <summary>
    /// Drops the assets that were emitted with <c>needsCodeReference</c> and that no kept code names.
    /// </summary>
    public void DropUnreferenced()
    {
        if (!_byReference.Values.Any(static asset => asset.NeedsCodeReference))
            return;
        var files = folder.Files;
        var named = files.OfType<OutputChunk>().SelectMany(static chunk => chunk.ReferencedFiles).ToHashSet();
        foreach (var file in files)
        {
            if (file is OutputAsset { NeedsCodeReference: true } && !named.Contains(file.FileName))
                folder.Remove(file.FileName);
        }
    }

    public void CheckAllHaveSources()
    {
        foreach (var (id, file) in register.All)
        {
            if (file is EmittedAsset { Source: null })
                throw Logs.AssetWithoutSource(file.Name ?? file.FileName ?? id).ToException();
        }
    }

    private static OutputAsset Describe(EmittedAsset asset, string fileName) => new()
    {
        FileName = fileName,
        Content = OutputContent.Of(asset.Source),
        Name = asset.Name,
        OriginalFileName = asset.OriginalFileName,
        NeedsCodeReference = asset.NeedsCodeReference,
        Tag = asset.HostSource,
    };

    private static void Mention(List<string> names, string? name)
    {
        if (name is not null && !names.Contains(name))
            names.Add(name);
    }

    private string HashOf(byte[] source) => ContentHash.Of(OutputContent.Of(source), Options.HashCharacters);

    private void PlaceNew(string id)
    {
        if (_isOpen && register[id].FileName is { } fileName)
            folder.Claim(fileName);
        Place(id);
    }

    private void Place(string id)
    {
        switch (_isOpen ? register[id] : null)
        {
            case EmittedPrebuiltChunk { FileName: { } name } chunk:
                var code = OutputContent.Of(chunk.Code.Bytes);
                folder.Add(new OutputChunk { FileName = name, Name = name, Content = code, Tag = chunk.HostChunk });
                break;
            case EmittedAsset { Source: not null, FileName: { } name } asset:
                Join(id, asset, folder[name] as OutputAsset ?? Describe(asset, name));
                break;
            case EmittedAsset { Source: { } source } asset:
                var hash = HashOf(source);
                if (_byHash.TryGetValue(hash, out var equal))
                    Join(id, asset, folder[equal.FileName] as OutputAsset ?? Describe(asset, equal.FileName));
                else
                    Share(hash, [id]);
                break;
        }
    }

    private void Join(string id, EmittedAsset asset, OutputAsset file)
    {
        Mention(file.Names, asset.Name);
        Mention(file.OriginalFileNames, asset.OriginalFileName);
        file.NeedsCodeReference &= asset.NeedsCodeReference;
        folder.Add(_byReference[id] = file);
    }

    /// <summary>The shortest of the names that they would get alone wins, whichever was emitted first.</summary>
    private void Share(string hash, List<string> ids)
    {
        var assets = ids.ConvertAll(id => (EmittedAsset)register[id]);
        string[] names = [.. assets.Select(static asset => asset.Name).OfType<string>().Order(ShortestFirst)];
        string[] originals =
            [.. assets.Select(static asset => asset.OriginalFileName).OfType<string>().Order(StringComparer.Ordinal)];
        var (winner, fileName) = assets.Select(asset => (Asset: asset, Name: NameOf(asset, hash, names, originals)))
            .MinBy(static candidate => candidate.Name, ShortestFirst);
        var file = _byHash[hash] = Describe(winner, fileName);
        file.Names.AddRange(names);
        file.OriginalFileNames.AddRange(originals);
        file.NeedsCodeReference = assets.TrueForAll(static asset => asset.NeedsCodeReference);
        ids.ForEach(id => _byReference[id] = file);
        folder.Add(file);
    }

    private string NameOf(EmittedAsset asset, string hash, string[] names, string[] originals)
    {
        var name = Options.SanitizeFileName(asset.Name ?? "asset");
        var extension = Paths.ExtName(name);
        var pattern = Options.AssetFileNames.For(new(names, originals, OutputContent.Of(asset.Source))
        {
            Name = asset.Name,
            OriginalFileName = asset.OriginalFileName,
            Tag = asset.HostSource,
        });
        return folder.FreeName(FileNames.Expand(pattern, "output.assetFileNames", (word, size) => word switch
        {
            "name" => name[..^extension.Length],
            "extname" => extension,
            "ext" => extension.TrimStart('.'),
            "hash" => hash[..Math.Min(size ?? ContentHash.DefaultLength, ContentHash.MaxLength)],
            _ => null,
        }));
    }
}
