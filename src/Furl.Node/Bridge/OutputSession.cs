using Furl.Diagnostics;
using Furl.Graph.Loading;
using Furl.Output;
using Furl.Writing;

namespace Furl.Node.Bridge;

/// <summary>The engine's half of one output. js/output/session.ts is the other.</summary>
internal sealed class OutputSession : Session
{
    private readonly BuildSession _build;
    private readonly OutputHooks _hooks;

    public OutputSession(Engine engine, int id, Value arguments) : base(engine, id)
    {
        _build = engine.Find<BuildSession>(arguments[3]);
        Files = new(this);
        _hooks = new(this, arguments[4]);
        Bundle = _build.Build.OpenOutput(ReadOptions(arguments));
    }

    public OutputFolder Bundle { get; }

    public OutputFiles Files { get; }

    public override object? Run(string command, Value arguments)
    {
        switch (command)
        {
            case "emitFile":
                return Emit(BuildSession.ReadFile(arguments[0]));
            case "getFileName":
                return Bundle.Emitted.FileNameOf(arguments[0].RequiredText);
            case "resolveHashes":
                return Array.ConvertAll(arguments[0].Items, names => Array.ConvertAll(names.Texts, Bundle.Hashes.Resolve));
            case "targetChunkImports":
                return _hooks.TargetChunkImports(arguments[0].Integer);
            case "setAssetSource":
                Bundle.Emitted.SetSource(arguments[0].RequiredText, arguments[1].Bytes!, arguments[2].Integer);
                return null;
            case "changeOptions":
                Bundle.Options = ReadOptions(arguments);
                return null;
            case "reserveFileName":
                Bundle.Reserve(arguments[0].RequiredText);
                return null;
            case "freeFileName":
                Bundle.Remove(arguments[0].RequiredText);
                return null;
            case "finishOutput":
                Finish(arguments[0].Texts, arguments[1].Items);
                return null;
            case "detachOutput":
                _build.OpenOutputs.Remove(this);
                return null;
            default:
                return Files.Query(command, arguments) ?? (command == "moduleCode" ? null : throw Unknown(command));
        }
    }

    public override async Task<object?> RunAsync(string command, Value arguments)
    {
        await (command switch
        {
            "render" => RenderAsync(),
            "write" => WriteAsync(arguments[0].RequiredText, arguments[1].Items, arguments[2].Texts),
            _ => throw Unknown(command),
        });
        return null;
    }

    private OutputOptions ReadOptions(Value arguments) => HostOptions.ReadOutput(this, arguments[0], arguments[1], arguments[2].RequiredText);

    private async Task RenderAsync()
    {
        _build.OpenOutputs.Add(this);
        await _build.Build.RenderAsync(Bundle, _hooks);
        foreach (var file in Bundle.Files)
            Files.Announce(file);
        Bundle.FileChanged = Files.Announce;
    }

    private string Emit(EmittedFile file)
    {
        if (file is EmittedChunk)
            throw new BuildException(Logs.ChunkEmittedTooLate());
        var referenceId = Bundle.Emitted.Add(file);
        if (file is EmittedAsset { OriginalFileName: { } path })
            _build.Build.Loader.AddWatchFile(path);
        return referenceId;
    }

    /// <summary>Plugins may have renamed, added and changed files, so the checks go by what JavaScript has now.</summary>
    private void Finish(string[] fileNames, Value[] chunksToValidate)
    {
        Array.ForEach(fileNames, FileNames.CheckIsInsideOutput);
        Bundle.Emitted.CheckAllHaveSources();
        foreach (var chunk in chunksToValidate)
            Bundle.CheckSyntax(chunk[0].RequiredText, chunk[1].Source ?? new(""));
    }

    private Task WriteAsync(string folder, Value[] files, string[] inputs)
    {
        var pending = Array.ConvertAll(files, file => new PendingFile(folder, file[0].RequiredText, ContentOf(file[0].RequiredText, file[1])));
        return Task.Run(() => new OutputWriter { Inputs = inputs, SkipsUnchanged = _build.IsWatching }.Write(pending));
    }

    private OutputContent ContentOf(string fileName, Value content) =>
        content.IsNumber ? Files.ContentOf(content.Integer)
        : content.Bytes is { } bytes ? OutputContent.Of(bytes)
        : throw new BuildException(new("VALIDATION_ERROR", $"A plugin left \"{fileName}\" in the bundle without code or a source."));
}
