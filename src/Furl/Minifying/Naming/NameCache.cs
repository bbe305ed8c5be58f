using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Furl.Diagnostics;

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

    /// <exception cref="BuildException">The text is not a name cache.</exception>
    public NameCache(ReadOnlySpan<byte> json, string file)
    {
        try
        {
            json = json.StartsWith("\uFEFF"u8) ? json[3..] : json;
            _document = json.Trim(" \t\r\n"u8).IsEmpty ? [] : JsonNode.Parse(json)?.AsObject() ?? [];
            foreach (var (key, value) in _document["props"]?["props"]?.AsObject() ?? [])
            {
                var mangled = value?.GetValue<string>();
                if (mangled is null || !Syntax.JsChars.IsIdentifierName(mangled))
                    throw new JsonException($"The new name of \"{key}\" is not an identifier.");
                _properties[key.StartsWith('$') ? key[1..] : key] = mangled;
            }
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new BuildException(Logs.InvalidNameCache(file, fault.Message));
        }
    }

    public IReadOnlyDictionary<string, string> Properties => _properties;

    /// <summary>The file's <c>minify</c> field, where Microbundle keeps its options.</summary>
    public JsonObject? Settings => _document["minify"] as JsonObject;

    public bool HasChanged { get; private set; }

    public void Add(string name, string mangled)
    {
        _properties[name] = mangled;
        HasChanged = true;
    }

    public byte[] ToJson()
    {
        var names = new JsonObject();
        foreach (var (name, mangled) in _properties)
            names["$" + name] = mangled;
        (_document["props"] ??= new JsonObject())["props"] = names;
        using var json = new MemoryStream();
        using (var writer = new Utf8JsonWriter(json, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
            _document.WriteTo(writer);
        json.WriteByte((byte)'\n');
        return json.ToArray();
    }
}
