using System.Globalization;
using Furl.Diagnostics;
using Furl.Graph.Loading;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Output;

/// <summary>The files of one output, before any is written, and the names that are spoken for.</summary>
internal sealed class OutputFolder
{
    // Many file systems ignore case. The value is the next number to try for a file that wants the same name.
    private readonly Dictionary<string, int> _taken = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, (int Turn, OutputFile? File)> _places = [];
    private int _turns;
    private bool _hasFreedNames;

    public OutputFolder(OutputOptions options, FileRegister emitted, LogHandler log) =>
        (Options, Log, Emitted) = (options, log, new(this, emitted));

    /// <summary>Plugins may change them in <c>renderStart</c>.</summary>
    public OutputOptions Options { get; set; }

    public LogHandler Log { get; }

    public EmittedOutput Emitted { get; }

    public HashPlaceholders Hashes { get; } = new();

    /// <summary>Told of each file that is added or changed from now on.</summary>
    public Action<OutputFile>? FileChanged { get; set; }

    /// <summary>In the order in which their names were taken.</summary>
    public List<OutputFile> Files =>
        [.. _places.Values.OrderBy(static place => place.Turn).Select(static place => place.File).OfType<OutputFile>()];

    /// <summary>Entry chunks, then other chunks, then assets.</summary>
    public IReadOnlyList<OutputFile> SortedFiles =>
        [.. Files.OrderBy(static file => file is OutputChunk chunk ? chunk.IsEntry ? 0 : 1 : 2)];

    public OutputFile? this[string fileName] => _places.GetValueOrDefault(fileName).File;

    public bool IsTaken(string fileName) => _taken.ContainsKey(fileName);

    /// <summary>The name itself if it is free, else the first free one of <c>name2.ext</c>, <c>name3.ext</c>…</summary>
    public string FreeName(string fileName)
    {
        if (!_taken.TryGetValue(fileName, out var next))
            return fileName;

        // The number goes before all of `.d.ts`. A dot that starts a name starts no extension.
        var stem = fileName.AsSpan().LastIndexOfAny('/', '\\') + 2;
        var extension = stem < fileName.Length && fileName.IndexOf('.', stem) is > 0 and var dot ? fileName[dot..] : "";
        for (var number = _hasFreedNames ? 2 : next; ; number++)
        {
            var numbered = fileName[..^extension.Length] + number.ToString(CultureInfo.InvariantCulture) + extension;
            if (IsTaken(numbered))
                continue;
            _taken[fileName] = number;
            return numbered;
        }
    }

    public void Reserve(string fileName)
    {
        _taken.TryAdd(fileName, 2);
        _places.TryAdd(fileName, (_turns++, null));
    }

    public void Add(OutputFile file)
    {
        Reserve(file.FileName);
        _places[file.FileName] = (_places[file.FileName].Turn, file);
        FileChanged?.Invoke(file);
    }

    public void AddSourceMap(string fileName, OutputContent map)
    {
        Claim(fileName);
        Add(new OutputAsset { FileName = fileName, Content = map });
    }

    /// <summary>Reserves a name that cannot be changed, and warns if another file has it.</summary>
    public bool Claim(string fileName)
    {
        var isFree = !IsTaken(fileName);
        if (isFree)
            Reserve(fileName);
        else
            Log(LogLevel.Warning, Logs.FileNameConflict(fileName));
        return isFree;
    }

    public void Remove(string fileName)
    {
        _places.Remove(fileName);
        _hasFreedNames |= _taken.Remove(fileName);
    }

    /// <summary>The last checks, once plugins have had their say.</summary>
    public void Finish()
    {
        Emitted.CheckAllHaveSources();
        foreach (var file in Files)
        {
            FileNames.CheckIsInsideOutput(file.FileName);
            if (Options.Validate && file is OutputChunk)
                CheckSyntax(file.FileName, new(file.Content.ToArray()));
        }
    }

    /// <summary>For <c>output.validate</c>.</summary>
    public void CheckSyntax(string fileName, SourceText code)
    {
        try
        {
            Parser.Parse(code, new() { File = fileName, Jsx = true });
        }
        catch (BuildException error)
        {
            Log(LogLevel.Warning, Logs.InvalidChunkCode(fileName, error.Log));
        }
    }
}
