using Furl.Diagnostics;
using Furl.Files;
using Furl.Graph.Loading;
using Furl.Output;

namespace Furl.Node.Bridge;

/// <summary>The engine's half of one build. js/build/session.ts is the other.</summary>
internal sealed class BuildSession : Session
{
    // Trees, bindings and what tree-shaking learns, for each byte of code.
    private const int BytesPerSourceByte = 10;

    private readonly BuildHooks _hooks;
    private int _timingsTaken;

    public BuildSession(Engine engine, int id, Value arguments) : base(engine, id)
    {
        var (options, own) = (arguments[0], arguments[1]);
        ParseSettings = $"{options["jsx"].ToJson()}{own.ToJson()}{options["minify"].ToJson()}";
        var earlier = options["cache"].IsNull ? null : engine.Find<CacheSession>(options["cache"]);
        var hasBuiltIns = own["builtins"].IsTruthy;
        IsWatching = options["watchMode"].IsTrue;
        if (hasBuiltIns && IsWatching)
            Trail = earlier?.Trail ?? new(DiskFileSystem.Instance);
        _hooks = new(this, hasCache: earlier is not null);
        _hooks.SetPresent(arguments[2]);
        var input = HostOptions.ReadInput(this, options, own, Trail);
        Build = new(input with { Hooks = _hooks, Cache = earlier?.For(ParseSettings, hasBuiltIns) });
    }

    /// <summary>What the built-ins ask of the disk, in watch mode.</summary>
    public FileTrail? Trail { get; }

    public Build Build { get; }

    public bool IsWatching { get; }

    /// <summary>The options that decide what a module's code is parsed into.</summary>
    public string ParseSettings { get; }

    /// <summary>The outputs that are being generated. Files that are emitted for the whole build also go to them.</summary>
    public List<OutputSession> OpenOutputs { get; } = [];

    private ModuleLoader Loader => Build.Loader;

    public override object? Run(string command, Value arguments)
    {
        switch (command)
        {
            case "addWatchFile":
                Loader.AddWatchFile(arguments[0].RequiredText);
                return null;
            case "setModuleOptions":
                RecordOf(arguments[0]).Apply(Messages.ReadOptions(arguments[1]));
                return null;
            case "setAssetSource":
                SetAssetSource(arguments[0].RequiredText, arguments[1].Bytes!, arguments[2].Integer);
                return null;
            default:
                return Query(command, arguments);
        }
    }

    public override async Task<object?> RunAsync(string command, Value arguments)
    {
        switch (command)
        {
            case "resolve":
                return await Loader.ResolveAsync(ReadRequest(arguments)) is { } resolved ? Messages.Of(resolved) : null;
            case "load":
                await Loader.PreloadAsync(Messages.ReadResolvedId(arguments[0]), arguments[1].IsTruthy ? LoadStage.Done : LoadStage.Parsed);
                return null;
            case "build":
                _hooks.SetPresent(arguments[1]);
                await RunBuildAsync([.. arguments[0].Items.Select(static entry => new EntryPoint(entry[0].RequiredText, entry[1].Text))]);
                return null;
            default:
                throw Unknown(command);
        }
    }

    public static EmittedFile ReadFile(Value file)
    {
        object? payload = file["payload"].IsNull ? null : file["payload"].Integer;
        EmittedFile emitted = file["type"].Text switch
        {
            "asset" => new EmittedAsset
            {
                Source = file["source"].Bytes,
                HostSource = payload,
                OriginalFileName = file["originalFileName"].Text is { Length: > 0 } original ? original : null,
                NeedsCodeReference = file["needsCodeReference"].IsTruthy,
            },
            "chunk" => new EmittedChunk(file["id"].RequiredText)
            {
                Importer = file["importer"].Text,
                ImplicitlyLoadedAfter = file["implicitlyLoadedAfterOneOf"].Texts,
                PreserveSignature = ReadSignature(file["preserveSignature"]),
            },
            _ => new EmittedPrebuiltChunk(file["code"].Source!) { HostChunk = payload },
        };
        return emitted with { FileName = file["fileName"].IsTruthy ? file["fileName"].Text : null, Name = file["name"].IsTruthy ? file["name"].Text : null };
    }

    private static EntrySignature? ReadSignature(Value signature) => signature.Text switch
    {
        null => null,
        "false" => EntrySignature.None,
        "allow-extension" => EntrySignature.AllowExtension,
        "exports-only" => EntrySignature.ExportsOnly,
        _ => EntrySignature.Strict,
    };

    private static ResolveRequest ReadRequest(Value arguments) =>
        new(arguments[0].RequiredText, arguments[1].Text, Messages.ReadAttributes(arguments[2]) ?? ImportAttributes.None)
        {
            ImporterAttributes = Messages.ReadAttributes(arguments[3]),
            IsEntry = arguments[4].IsTruthy,
            HostState = arguments[5].Integer,
        };

    private object? Query(string command, Value arguments) => command switch
    {
        "module" => Loader[arguments[0].RequiredText] is { } record ? new[] { record.IsExternal, record.Meta } : null,
        "moduleField" => ModuleFields.Read(RecordOf(arguments[0]), arguments[1].RequiredText, Build.IsShaken ? Build.Analysis : null),
        "moduleIds" => Loader.Ids.Skip(arguments[0].Integer),
        "watchFiles" => Build.WatchFiles,
        "takeSideFiles" => Trail?.Take().Except(Build.WatchFiles) ?? [],
        "emitFile" => Emit(ReadFile(arguments[0])),
        "getFileName" => FileNameOf(arguments[0].RequiredText),
        "combineMaps" => CombineMaps(_hooks.SourceInTransform(arguments[0].RequiredText), arguments[1]),
        "takeTimings" => TakeTimings(),
        _ => throw Unknown(command),
    };

    private ModuleRecord RecordOf(Value id) => Loader[id.RequiredText]!;

    private async Task RunBuildAsync(EntryPoint[] input)
    {
        try
        {
            await Build.RunAsync(input);
        }
        finally
        {
            ReportMemory(BytesPerSourceByte * Loader.Ids.Sum(id => (long)(Loader[id]!.Parsed?.Tree.Source.Length ?? 0)));
        }
    }

    private string Emit(EmittedFile file)
    {
        var referenceId = Loader.Emit(file);
        foreach (var output in OpenOutputs)
            output.Bundle.Emitted.Adopt(referenceId, file);
        return referenceId;
    }

    private void SetAssetSource(string referenceId, byte[] source, int payload)
    {
        var asset = Loader.EmittedFiles.SetSource(referenceId, source, payload);
        foreach (var output in OpenOutputs)
            output.Bundle.Emitted.Adopt(referenceId, asset);
    }

    /// <summary>A plugin may have kept a build hook's context, and use it for the output that is under way.</summary>
    private string FileNameOf(string referenceId) =>
        (OpenOutputs is [var only] ? only.Bundle : new(new(), Loader.EmittedFiles, Build.Options.OnLog))
            .Emitted.FileNameOf(referenceId);

    private WireRecord? CombineMaps(ModuleSource? source, Value steps) => source is null
        ? throw new BuildException(new("VALIDATION_ERROR", "getCombinedSourcemap only works while the \"transform\" hook is running."))
        : Messages.Of(Provenance.MapOf(source.Id, source.Original, source.OriginalMap, Messages.ReadSteps(steps), Build.Options.OnLog) ?? IdentityMap.Of(source));

    private List<object[]> TakeTimings()
    {
        var phases = Build.Timings.Phases.Skip(_timingsTaken).ToList();
        _timingsTaken += phases.Count;
        return phases.ConvertAll(static phase => new object[] { phase.Name, phase.Elapsed.TotalMilliseconds, phase.AllocatedBytes });
    }
}
