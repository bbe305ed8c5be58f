using Furl.Output;

namespace Furl.Node.Bridge;

/// <summary>Describes an output's files to js/output/files.ts, which asks for each large part only when it is read.</summary>
internal sealed class OutputFiles(OutputSession session)
{
    private readonly OrderedDictionary<OutputFile, bool> _files = [];

    /// <summary>The number by which JavaScript knows a file.</summary>
    public int KeyOf(OutputFile file)
    {
        _files.TryAdd(file, true, out var key);
        return key;
    }

    public OutputContent ContentOf(int key) => _files.GetAt(key).Key.Content;

    /// <summary>Puts a finished file into JavaScript's bundle, or updates it there.</summary>
    public void Announce(OutputFile file)
    {
        if (file is OutputChunk { Tag: int payload })
            session.Call("addPrebuiltChunk", KeyOf(file), payload);
        else if (file is OutputChunk chunk)
            session.Call("addChunk", KeyOf(file), FinalNames(chunk), chunk.Map is not null);
        else
            session.Call("addAsset", Describe((OutputAsset)file));
    }

    public WireRecord Describe(AssetInfo info)
    {
        var asset = new OutputAsset { Name = info.Name, OriginalFileName = info.OriginalFileName, Content = info.Source, Tag = info.Tag };
        asset.Names.AddRange(info.Names);
        asset.OriginalFileNames.AddRange(info.OriginalFileNames);
        return Describe(asset);
    }

    /// <summary>Null for an unknown command, and for the code of a module of which nothing is included.</summary>
    public object? Query(string command, Value arguments)
    {
        var file = _files.GetAt(arguments[0].Integer).Key;
        return (command, file) switch
        {
            ("fileContent", _) => TextOrBytes(file),
            ("preRenderedChunk", OutputChunk chunk) => PreRendered(chunk),
            ("chunkLinks", OutputChunk chunk) => Links(chunk),
            ("chunkMap", OutputChunk { Map: { } map }) => new WireText(map.ToArray()),
            ("chunkModules", OutputChunk chunk) => chunk.Modules.Select(Describe),
            ("moduleCode", OutputChunk chunk) => chunk.Modules[arguments[1].Integer].Code is { } code ? new WireText(code) : null,
            _ => null,
        };
    }

    /// <summary>An asset that a built-in made may be binary.</summary>
    private static object TextOrBytes(OutputFile file)
    {
        var bytes = file.Content.ToArray();
        return file is OutputAsset && !System.Text.Unicode.Utf8.IsValid(bytes) ? bytes : new WireText(bytes);
    }

    private static WireRecord FinalNames(OutputChunk chunk) =>
        new() { ["fileName"] = chunk.FileName, ["preliminaryFileName"] = chunk.PreliminaryFileName, ["sourcemapFileName"] = chunk.SourcemapFileName };

    private static WireRecord PreRendered(OutputChunk chunk) => new()
    {
        ["exports"] = chunk.Exports,
        ["facadeModuleId"] = chunk.FacadeModuleId,
        ["isDynamicEntry"] = chunk.IsDynamicEntry,
        ["isEntry"] = chunk.IsEntry,
        ["isImplicitEntry"] = chunk.IsImplicitEntry,
        ["moduleIds"] = chunk.ModuleIds,
        ["name"] = chunk.Name,
        ["type"] = "chunk",
    };

    private static WireRecord Links(OutputChunk chunk) => new()
    {
        ["dynamicImports"] = chunk.DynamicImports,
        ["fileName"] = chunk.FileName,
        ["implicitlyLoadedBefore"] = chunk.ImplicitlyLoadedBefore,
        ["importedBindings"] = chunk.ImportedBindings.Select(static pair => KeyValuePair.Create(pair.Key, (object?)pair.Value)).ToList(),
        ["imports"] = chunk.Imports,
        ["referencedFiles"] = chunk.ReferencedFiles,
    };

    private static WireRecord Describe(RenderedModule module) => new()
    {
        ["id"] = module.Id,
        ["originalLength"] = module.OriginalLength,
        ["removedExports"] = module.RemovedExports,
        ["renderedExports"] = module.RenderedExports,
        ["renderedLength"] = module.RenderedLength,
    };

    private WireRecord Describe(OutputAsset asset) => new()
    {
        ["key"] = KeyOf(asset),
        ["fileName"] = asset.FileName,
        ["name"] = asset.Name,
        ["names"] = asset.Names,
        ["needsCodeReference"] = asset.NeedsCodeReference,
        ["originalFileName"] = asset.OriginalFileName,
        ["originalFileNames"] = asset.OriginalFileNames,
        ["payload"] = asset.Tag as int?,
    };
}
