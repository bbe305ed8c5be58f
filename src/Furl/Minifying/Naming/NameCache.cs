using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Furl.Diagnostics;
using Furl.Files;

namespace Furl.Minifying;

/// <summary>
/// Mangled property names that outlive a build, in the format of Microbundle's mangle.json:
/// <c>{ "props": { "props": { "$_name": "a" } } }</c>. Whatever else the file holds is written back as it was.
/// </summary>
internal sealed class NameCache
{
    private readonly JsonObject _document;
    private readonly OrderedDictionary<string, string> _properties = [];

    public NameCache() => _document = [];

    private NameCache(ReadOnlySpan<byte> json, string file)
    {
        try
        {
            _document = json.Trim(" \t\r\n"u8).IsEmpty ? [] : JsonNode.Parse(json)?.AsObject() ?? [];
            var settings = ((_document["minify"] as JsonObject)?["mangle"] as JsonObject)?["properties"] as JsonObject;
            Pattern = settings?["regex"]?.GetValue<string>();
            Reserved = [.. (settings?["reserved"]?.AsArray() ?? []).Select(static name => name?.GetValue<string>() ?? "")];
            foreach (var (key, value) in _document["props"]?["props"]?.AsObject() ?? [])
            {
                // An entry without the `$` may be a heading or a remark.
                var mangled = value?.GetValueKind() == JsonValueKind.String ? value.GetValue<string>() : "";
                if (Syntax.JsChars.IsIdentifierName(mangled))
                    _properties[key.StartsWith('$') ? key[1..] : key] = mangled;
                else if (key.StartsWith('$'))
                    throw new JsonException($"The new name of \"{key}\" is not an identifier.");
            }
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new BuildException(Logs.InvalidNameCache(file, fault.Message));
        }
    }

    public IReadOnlyDictionary<string, string> Properties => _properties;

    /// <summary>From <c>minify.mangle.properties</c>, where Microbundle keeps its options.</summary>
    public string? Pattern { get; }

    public IReadOnlyList<string> Reserved { get; } = [];

    public bool HasChanged { get; private set; }

    public void Add(string name, string mangled)
    {
        _properties[name] = mangled;
        HasChanged = true;
    }

    /// <summary>A file that does not exist yet is an empty cache.</summary>
    /// <exception cref="BuildException">The file cannot be read, or is not a name cache.</exception>
    public static NameCache Read(string file)
    {
        try
        {
            return Path.Exists(file) ? new(TextDecoding.ToUtf8(File.ReadAllBytes(file)), file) : new();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new BuildException(Logs.InaccessibleNameCache(file, "read"));
        }
    }

    public void Write(string file)
    {
        var temporary = $"{file}.{Random.Shared.NextInt64():x}.tmp";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(file)!);
            File.WriteAllBytes(temporary, ToJson());
            File.Move(temporary, file, overwrite: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
            throw new BuildException(Logs.InaccessibleNameCache(file, "written"));
        }
    }

    private byte[] ToJson()
    {
        var names = (_document["props"] ??= new JsonObject())["props"] ??= new JsonObject();
        foreach (var (name, mangled) in _properties)
            names[names[name] is null || names["$" + name] is not null ? "$" + name : name] = mangled;
        using var json = new MemoryStream();
        using (var writer = new Utf8JsonWriter(json, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
            _document.WriteTo(writer);
        json.WriteByte((byte)'\n');
        return json.ToArray();
    }
}
