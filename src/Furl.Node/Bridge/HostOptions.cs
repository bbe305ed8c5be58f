using System.Text.Json.Nodes;
using Furl.Configuring;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Graph.Loading;
using Furl.Output;

namespace Furl.Node.Bridge;

/// <summary>Options from JavaScript. Plain data is read as furl.json is; functions become calls back into JavaScript.</summary>
internal static class HostOptions
{
    /// <summary>Those of the names that are not Furl's own options either, each with advice if there is any.</summary>
    public static WireRecord HintsForUnknown(string[] names, bool isOutput)
    {
        var scope = isOutput ? Scope.Output : Scope.Input;
        var hints = new WireRecord();
        foreach (var name in names.Where(name => OptionTable.Find(name) is not { } option || option.Scope != scope || option.Key != name))
            hints[name] = OptionHints.ForProperty(name, scope);
        return hints;
    }

    public static InputOptions ReadInput(Session build, Value options, Value own, IFileSystem? files)
    {
        var ownTree = own.ToJson()!.AsObject();
        if (ownTree.Count > 0)
            new OptionChecker(static _ => null).CheckConfiguration(ownTree);
        var shownLevels = options["logLevels"].Texts;
        var plain = InputOptionsReader.Read(TreeOf(options, own));
        var input = plain with
        {
            WorkingDirectory = options["workingDirectory"].RequiredText,
            Files = files is null ? null : new(files, options["workingDirectory"].RequiredText),
            Target = Transforms.Lowering.Target.Parse(ownTree["target"].Texts()),
            ModuleContext = options["moduleContext"].IsFunction ? id => build.Call("moduleContext", id).Text : null,
            ModuleSideEffects = options["treeshake"]["moduleSideEffects"].IsFunction
                ? (id, isExternal) => build.Call("hasSideEffects", id, isExternal).IsTruthy
                : plain.ModuleSideEffects,
            OnLog = (level, log) =>
            {
                if (shownLevels.Contains(LogMessages.NameOf(level)))
                    build.Call("log", LogMessages.NameOf(level), LogMessages.Of(log));
            },
        };
        if (ownTree.Count == 0)
            return input;

        // Under Rollup's API the built-ins are off unless they are asked for.
        ownTree["builtins"] ??= false;
        JsonObject[] outputs = [.. options["minify"].Items.DefaultIfEmpty().Select(static minify => new JsonObject { ["minify"] = minify.IsTruthy })];
        return BuiltInOptionsReader.Read(new(ownTree, outputs))?.ApplyTo(input) ?? input;
    }

    public static OutputOptions ReadOutput(OutputSession output, Value options, Value own, string workingDirectory)
    {
        var tree = TreeOf(options, own);
        if (own.Fields.Length > 0)
            new OptionChecker(static _ => null).CheckConfiguration(new JsonObject { ["output"] = own.ToJson() });

        // The reader takes a value of the wrong type as absent, which only a checked furl.json can afford.
        foreach (var name in (string[])["exports", "format", "hashCharacters", "interop"])
            tree[name] = options[name].Text;
        return WithFunctions(OutputOptionsReader.Read(tree) with { WorkingDirectory = workingDirectory }, output, options);
    }

    private static JsonObject TreeOf(Value options, Value own)
    {
        var tree = TreeOf(options);
        foreach (var (name, value) in own.Fields)
            tree[name] = value.ToJson();
        return tree;
    }

    /// <summary>As in Rollup, any truthy value turns a switch on.</summary>
    private static JsonObject TreeOf(Value options, string group = "") => new(options.Fields.Select(field => KeyValuePair.Create(
        field.Key,
        field.Key == "amd" ? TreeOf(field.Value, "amd.")
        : field.Value is { IsNull: false, IsTrue: false, IsFalse: false } && OptionTable.Find(group + field.Key)?.Takes == Takes.Boolean ? field.Value.IsTruthy
        : field.Value.ToJson())));

    private static OutputOptions WithFunctions(OutputOptions plain, OutputSession output, Value options)
    {
        return plain with
        {
            AssetFileNames = IsFunction("assetFileNames") ? new(asset => PatternOf("assetFileNames", output.Call("assetFileNames", output.Files.Describe(asset)))) : plain.AssetFileNames,
            ChunkFileNames = ChunkPattern("chunkFileNames") ?? plain.ChunkFileNames,
            EntryFileNames = ChunkPattern("entryFileNames") ?? plain.EntryFileNames,
            SourcemapFileNames = ChunkPattern("sourcemapFileNames") ?? plain.SourcemapFileNames,
            Globals = Lookup("globals"),
            Paths = Lookup("paths"),
            ManualChunkOf = IsFunction("manualChunks") ? Lookup("manualChunks") : null,
            InteropOf = IsFunction("interop") ? Remembering(id => OptionValues.ParseInterop(output.Call("interop", id).Text ?? "undefined")) : plain.InteropOf,
            SanitizeFileName = IsFunction("sanitizeFileName") ? name => PatternOf("sanitizeFileName", output.Call("sanitizeFileName", name)) : plain.SanitizeFileName,
            SourcemapIgnoreList = IsFunction("sourcemapIgnoreList") ? (source, map) => output.Call("sourcemapIgnoreList", source, map).IsTrue : plain.SourcemapIgnoreList,
            SourcemapPathTransform = IsFunction("sourcemapPathTransform") ? (source, map) => output.Call("sourcemapPathTransform", source, map).RequiredText : null,
        };

        bool IsFunction(string name) => options[name].IsFunction;

        Func<string, string?> Lookup(string name) => id => output.Call(name, id) is { IsTruthy: true } answer ? answer.Text : null;

        FileNamePattern<OutputChunk>? ChunkPattern(string name) =>
            IsFunction(name) ? new(chunk => PatternOf(name, output.Call("chunkFileNames", name, output.Files.KeyOf(chunk)))) : null;
    }

    private static string PatternOf(string option, Value result) => result.IsText
        ? result.RequiredText
        : throw new BuildException(new("VALIDATION_ERROR", $"The function in \"output.{option}\" has to return a string."));

    /// <summary>The user's function is asked once for each id.</summary>
    private static Func<string?, Interop> Remembering(Func<string?, Interop> ask)
    {
        var answers = new Dictionary<ValueTuple<string?>, Interop>();
        return id => answers.TryGetValue(new(id), out var answer) ? answer : answers[new(id)] = ask(id);
    }
}
