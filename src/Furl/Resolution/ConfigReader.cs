using System.Collections.Concurrent;
using System.Text.Json;
using Furl.Diagnostics;
using Furl.Files;

namespace Furl.Resolution;

/// <summary>Reads package.json and tsconfig.json files, and remembers which for watching.</summary>
internal sealed class ConfigReader(IFileSystem fileSystem)
{
    private readonly ConcurrentQueue<string> _paths = new();

    public IReadOnlyList<string> Paths => [.. _paths.Distinct().Order(StringComparer.Ordinal)];

    public JsonElement Read(string path)
    {
        _paths.Enqueue(path);
        var bytes = TextDecoding.ToUtf8(fileSystem.ReadFile(path, out var error) ?? throw new BuildException(Logs.UnreadableConfigFile(path, error!.Reason)));
        try
        {
            var options = new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = 256 };
            // tsc accepts a file with nothing but comments.
            if (!new Utf8JsonReader(bytes, isFinalBlock: false, new(options)).Read() && !bytes.AsSpan().Contains((byte)'"'))
                return default;
            return JsonDocument.Parse(bytes, new() { AllowTrailingCommas = true, CommentHandling = options.CommentHandling, MaxDepth = options.MaxDepth }).RootElement;
        }
        catch (JsonException exception)
        {
            throw new BuildException(Logs.InvalidJson("INVALID_CONFIG_FILE", exception, path, new(bytes)));
        }
    }
}
