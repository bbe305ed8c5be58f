using Furl.Diagnostics;
using Furl.Files;
using Furl.Graph.Loading;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Output;

/// <summary>The files of one output, and the names that are taken. Names that differ only in case count as the same.</summary>
internal sealed class OutputBundle(OutputOptions options, EmittedFiles emitted, LogHandler log)
{
    private readonly HashSet<string> _takenNames = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, int> _nextSuffixes = [];
    private readonly Dictionary<string, string> _assetNamesByReference = [];
    private readonly Dictionary<string, string> _assetNamesByHash = [];

    public OutputOptions Options { get; set; } = options;

    public LogHandler Log { get; } = log;

    /// <summary>By file name. A null marks a name that is kept for a file to come.</summary>
    public OrderedDictionary<string, OutputFile?> Files { get; } = [];

    /// <summary>Called when a file is added, and when an asset gains a name.</summary>
    public Action<OutputFile>? FileChanged { get; set; }

    /// <summary>The file name of an emitted chunk, from the moment that the chunks are known.</summary>
    public Func<EmittedChunk, string>? EmittedChunkName { get; set; }

    public HashPlaceholders Hashes { get; } = new();

    /// <summary>Entry chunks, other chunks, then assets.</summary>
    public IReadOnlyList<OutputFile> SortedFiles =>
        [.. Files.Values.OfType<OutputFile>().OrderBy(static file => file is OutputChunk chunk ? (chunk.IsEntry ? 0 : 1) : 2)];

    /// <summary>Names the files that were emitted during the build. Assets with equal contents become one file.</summary>
    public void PlaceBuildFiles()
    {
        foreach (var file in emitted.All.Values)
        {
            if (file.FileName is { Length: > 0 } fileName)
                ReserveEmitted(fileName);
        }

        var sameContents = new OrderedDictionary<string, List<(string ReferenceId, EmittedAsset Asset)>>();
        foreach (var (referenceId, file) in emitted.All)
        {
            if (file is EmittedAsset { FileName: null or "", Source: { } source } asset)
            {
                var hash = ContentHash.Of(OutputContent.Of(source), Options.HashCharacters);
                sameContents.TryAdd(hash, []);
                sameContents[hash].Add((referenceId, asset));
            }
            else
            {
                PlaceContent(referenceId, file);
            }
        }

        foreach (var (hash, assets) in sameContents)
            PlaceAsOne(hash, assets);
    }

    /// <summary>Takes in a file that was emitted, or got its source, while this output is generated.</summary>
    public void Place(string referenceId, bool isNew = true)
    {
        var file = emitted[referenceId];
        if (isNew && file.FileName is { Length: > 0 } fileName)
            ReserveEmitted(fileName);
        PlaceContent(referenceId, file);
    }

    /// <summary>Adds an asset that no code refers to, and returns its file name.</summary>
    public string Emit(EmittedAsset asset)
    {
        var referenceId = emitted.Add(asset);
        Place(referenceId);
        return FileNameOf(referenceId);
    }

    /// <summary>A chunk's name has hash placeholders until all chunks are rendered.</summary>
    public string FileNameOf(string referenceId) => emitted[referenceId] switch
    {
        { FileName: { Length: > 0 } fileName } => fileName,
        EmittedChunk chunk => EmittedChunkName?.Invoke(chunk) ?? throw new BuildException(Logs.ChunkNotNamedYet(chunk.Name ?? chunk.Id)),
        var asset => _assetNamesByReference.GetValueOrDefault(referenceId) ?? throw new BuildException(Logs.AssetNotNamedYet(asset.Name ?? referenceId)),
    };

    public bool IsTaken(string fileName) => _takenNames.Contains(fileName);

    public void Reserve(string fileName)
    {
        _takenNames.Add(fileName);
        Files[fileName] = null;
    }

    public void Add(OutputFile file)
    {
        _takenNames.Add(file.FileName);
        Files[file.FileName] = file;
        FileChanged?.Invoke(file);
    }

    public void AddSourceMap(string fileName, OutputContent map)
    {
        ReserveEmitted(fileName);
        Add(new OutputAsset { FileName = fileName, Content = map });
    }

    public void Remove(string fileName)
    {
        _takenNames.Remove(fileName);
        _nextSuffixes.Clear();
        Files.Remove(fileName);
    }

    /// <summary>The name itself if it is free, else the first free of <c>name2.js</c>, <c>name3.js</c> and so on.</summary>
    public string FreeName(string fileName)
    {
        if (!IsTaken(fileName))
            return fileName;

        // The number goes before all extensions, so that `a.d.ts` stays a declaration file.
        var dot = fileName.IndexOf('.', Math.Min(fileName.LastIndexOf('/') + 2, fileName.Length));
        var (stem, extension) = dot < 0 ? (fileName, "") : (fileName[..dot], fileName[dot..]);
        for (var suffix = _nextSuffixes.GetValueOrDefault(fileName, 2); ; suffix++)
        {
            var candidate = $"{stem}{suffix}{extension}";
            if (IsTaken(candidate))
                continue;
            _nextSuffixes[fileName] = suffix;
            return candidate;
        }
    }

    public void RemoveUnreferencedAssets()
    {
        var unreferenced = Files.Values.OfType<OutputAsset>().Where(static asset => asset.NeedsCodeReference).Select(static asset => asset.FileName).ToHashSet();
        if (unreferenced.Count == 0)
            return;
        unreferenced.ExceptWith(Files.Values.OfType<OutputChunk>().SelectMany(static chunk => chunk.ReferencedFiles).Select(Hashes.Resolve));
        foreach (var fileName in unreferenced)
            Remove(fileName);
    }

    /// <summary>The last checks, once nothing can change the files any more.</summary>
    public void Finish()
    {
        foreach (var (referenceId, file) in emitted.All)
        {
            if (file is EmittedAsset { FileName: null or "" } && !_assetNamesByReference.ContainsKey(referenceId))
                throw new BuildException(Logs.AssetWithoutSource(file.Name ?? referenceId));
        }

        foreach (var file in Files.Values.OfType<OutputFile>())
        {
            FileNames.CheckIsInsideOutput(file.FileName);
            if (Options.Validate && file is OutputChunk)
                CheckSyntax(file.FileName, new SourceText(file.Content.ToArray()));
        }
    }

    /// <summary>Warns if a chunk does not parse.</summary>
    public void CheckSyntax(string fileName, SourceText code)
    {
        try
        {
            Parser.Parse(code, new ParseOptions { File = fileName, Jsx = true });
        }
        catch (BuildException error)
        {
            Log(LogLevel.Warning, Logs.InvalidChunkCode(fileName, error.Log));
        }
    }

    private void ReserveEmitted(string fileName)
    {
        if (IsTaken(fileName))
            Log(LogLevel.Warning, Logs.FileNameConflict(fileName));
        else
            Reserve(fileName);
    }

    private void PlaceContent(string referenceId, EmittedFile file)
    {
        if (file is EmittedPrebuiltChunk { FileName: { } chunkName } chunk)
            Add(new OutputChunk { FileName = chunkName, PreliminaryFileName = chunkName, Name = chunkName, Content = OutputContent.Of(chunk.Code.Bytes), Tag = chunk.HostChunk });
        if (file is not EmittedAsset { Source: { } source } asset)
            return;
        string[] names = string.IsNullOrEmpty(asset.Name) ? [] : [asset.Name];
        string[] originals = string.IsNullOrEmpty(asset.OriginalFileName) ? [] : [asset.OriginalFileName];
        var fileName = asset.FileName;
        if (string.IsNullOrEmpty(fileName))
        {
            var hash = ContentHash.Of(OutputContent.Of(source), Options.HashCharacters);
            if (!_assetNamesByHash.TryGetValue(hash, out fileName))
                _assetNamesByHash[hash] = fileName = NameAsset(asset, names, originals, hash);
            _assetNamesByReference[referenceId] = fileName;
        }

        var placed = Files.GetValueOrDefault(fileName) as OutputAsset ?? NewAsset(fileName, asset);
        placed.NeedsCodeReference &= asset.NeedsCodeReference;
        placed.Names.AddRange(names);
        placed.OriginalFileNames.AddRange(originals);
        Add(placed);
    }

    /// <summary>The shortest name wins, so that the order in which modules happened to load does not matter.</summary>
    private void PlaceAsOne(string hash, List<(string ReferenceId, EmittedAsset Asset)> equals)
    {
        var assets = equals.ConvertAll(static pair => pair.Asset);
        string[] names = [.. assets.Select(static asset => asset.Name).OfType<string>().OrderBy(static name => name.Length).ThenBy(static name => name, StringComparer.Ordinal)];
        string[] originals = [.. assets.Select(static asset => asset.OriginalFileName).OfType<string>().Distinct().Order(StringComparer.Ordinal)];
        var (fileName, chosen) = assets.Select(asset => (Name: NameAsset(asset, names, originals, hash), Asset: asset))
            .OrderBy(static named => named.Name.Length).ThenBy(static named => named.Name, StringComparer.Ordinal).ToList()[0];
        _assetNamesByHash[hash] = fileName;
        foreach (var (referenceId, _) in equals)
            _assetNamesByReference[referenceId] = fileName;
        var placed = NewAsset(fileName, chosen);
        placed.NeedsCodeReference = assets.TrueForAll(static asset => asset.NeedsCodeReference);
        placed.Names.AddRange(names);
        placed.OriginalFileNames.AddRange(originals);
        Add(placed);
    }

    private static OutputAsset NewAsset(string fileName, EmittedAsset asset) => new()
    {
        FileName = fileName,
        Content = OutputContent.Of(asset.Source),
        Name = asset.Name,
        OriginalFileName = asset.OriginalFileName,
        NeedsCodeReference = asset.NeedsCodeReference,
        Tag = asset.HostSource,
    };

    private string NameAsset(EmittedAsset asset, string[] names, string[] originals, string hash)
    {
        var name = Options.SanitizeFileName(string.IsNullOrEmpty(asset.Name) ? "asset" : asset.Name);
        var info = new AssetInfo(names, originals, OutputContent.Of(asset.Source)) { Name = asset.Name, OriginalFileName = asset.OriginalFileName, Tag = asset.HostSource };
        return FreeName(FileNames.Expand(Options.AssetFileNames.For(info), "output.assetFileNames", (placeholder, size) => placeholder switch
        {
            "name" => FileNames.WithoutExtension(name),
            "extname" => Paths.ExtName(name),
            "ext" => Paths.ExtName(name).TrimStart('.'),
            "hash" => hash[..Math.Min(size ?? ContentHash.DefaultLength, ContentHash.MaxLength)],
            _ => null,
        }));
    }
}
