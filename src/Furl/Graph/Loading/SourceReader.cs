using System.Text;
using System.Text.Unicode;
using Furl.Diagnostics;
using Furl.Files;

namespace Furl.Graph.Loading;

/// <summary>Reads and parses modules, or takes them from the cache. Safe on any thread.</summary>
internal sealed class SourceReader(InputOptions options, IFileSystem files)
{
    private const int BinaryProbeLength = 1024;

    /// <exception cref="UnreadableModuleException">The file cannot be read.</exception>
    public ModuleSource Read(string id)
    {
        if ((ModuleLowering.Load(id) ?? options.BuiltIns?.Load(id)) is { } supplied)
            return new(id, new(Decode(supplied))) { Bytes = supplied };
        FileError? error = null;
        var bytes = id.Contains('\0') ? null : files.ReadFile(files.Paths.IsAbsolute(id) ? id : files.Paths.Resolve(options.WorkingDirectory, id), out error);
        // A watcher's files give the same array for as long as the file is the same.
        if (options.Cache?[id]?.Source is { IsFile: true, Transformed: null } earlier && earlier.Bytes == bytes)
            return earlier;
        return bytes is null
            ? throw new UnreadableModuleException(Logs.UnreadableModule(id, error))
            : new(id, new(Decode(bytes))) { Bytes = bytes, IsFile = true };
    }

    /// <summary>The earlier result for the same code, if there is one.</summary>
    public CachedModule? FindCached(ModuleSource source) =>
        source.OriginalAst is null && options.Cache?[source.Id] is { Source.Transformed: null or { IsCacheable: true } } cached && cached.Source.LoadsSameAs(source) ? cached : null;

    public ParsedModule Parse(ModuleSource source, CachedModule? cached)
    {
        // Unless changes are reported, the other files that a built-in read may be different by now.
        if (cached?.Parsed is { } parsed
            && (options.Cache!.TrustsFiles || parsed.BuiltIn is not { WatchFiles.Count: > 0 }
                || options.BuiltIns?.IsCurrent(source.Id, parsed.BuiltIn) == true))
            return parsed;
        return ParsedModule.Of(cached?.Source ?? source, options);
    }

    public ParsedModule ReadAndParse(string id)
    {
        var source = Read(id);
        return Parse(source, FindCached(source));
    }

    /// <summary>Bytes that are not UTF-8 become replacement characters, as when Node reads text. Binary files are left to the built-ins.</summary>
    private static byte[] Decode(byte[] file)
    {
        var text = TextDecoding.ToUtf8(file);
        var isBinary = text.AsSpan(0, Math.Min(text.Length, BinaryProbeLength)).Contains((byte)0);
        return isBinary || Utf8.IsValid(text) ? text : Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(text));
    }
}

internal sealed class UnreadableModuleException(Log log) : BuildException(log);
