using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Furl.Resolution;
using Furl.Text;

namespace Furl.Library.Bundling;

/// <summary>The numbers that stand for the messages of <c>invariant</c> in production, kept in errors/codes.json.</summary>
internal sealed class ErrorCodes(Package package, string url)
{
    private const string FileName = "errors/codes.json";

    private readonly SortedDictionary<int, string> _messages = new(
        (package.HasFile(FileName) ? package.ReadJson(FileName) : default).Fields()
            .Where(member => int.TryParse(member.Key, out _) && member.Value.Text() is not null)
            .ToDictionary(member => int.Parse(member.Key, CultureInfo.InvariantCulture), member => member.Value.Text()!));

    private readonly SortedSet<string> _unnumbered = new(StringComparer.Ordinal);

    public string Url => url;

    /// <summary>Null for a new message. Modules load in any order, so it is numbered only once all are known.</summary>
    public int? CodeOf(string message)
    {
        lock (_unnumbered)
        {
            foreach (var (code, known) in _messages)
            {
                if (known == message)
                    return code;
            }
            _unnumbered.Add(message);
            return null;
        }
    }

    /// <summary>Returns whether there were new messages, in which case the bundles have to be made again.</summary>
    public bool NumberNewMessages()
    {
        foreach (var message in _unnumbered)
            _messages[_messages.Keys.DefaultIfEmpty(-1).Max() + 1] = message;
        var count = _unnumbered.Count;
        _unnumbered.Clear();
        return count > 0;
    }

    public (string Path, byte[] Content) ToFile()
    {
        var codes = new JsonObject(_messages.Select(pair => KeyValuePair.Create(pair.Key.ToString(CultureInfo.InvariantCulture), (JsonNode?)pair.Value)));
        var format = new JsonSerializerOptions { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        return (package.At(FileName), Wtf8.Encode(codes.ToJsonString(format) + "\n"));
    }
}
