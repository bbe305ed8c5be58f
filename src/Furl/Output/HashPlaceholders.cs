using System.Text;
using Furl.Binding;
using Furl.Diagnostics;
using Furl.Text;

namespace Furl.Output;

/// <summary>
/// Stand-ins such as <c>!~{001}~</c> for hashes that depend on code which is yet to be rendered. Each is as long
/// as its hash, so that replacing it moves no mapping.
/// </summary>
internal sealed class HashPlaceholders
{
    private const string Opening = "!~{";
    private const string Closing = "}~";
    private const int Overhead = 5;

    private readonly Dictionary<string, string> _hashes = [];
    private int _count;

    /// <summary>The hash of each placeholder, once the chunks are finished.</summary>
    public IReadOnlyDictionary<string, string> All => _hashes;

    public bool IsEmpty => _count == 0;

    public static string Blank(int length) => Opening + new string('0', length - Overhead) + Closing;

    /// <summary>Everything in the text that has a placeholder's form, with its offset.</summary>
    public static List<(int Offset, string Placeholder)> Find(ReadOnlySpan<byte> text)
    {
        var found = new List<(int, string)>();
        for (var at = 0; text[at..].IndexOf("!~{"u8) is >= 0 and var gap; at += Opening.Length)
        {
            at += gap;
            var candidate = text.Slice(at, Math.Min(text.Length - at, ContentHash.MaxLength));
            var close = candidate.IndexOf("}~"u8);
            if (close > 0)
                found.Add((at, Encoding.Latin1.GetString(candidate[..(close + Closing.Length)])));
        }

        return found;
    }

    public string Next(string option, int length)
    {
        var number = Identifiers.ToBase64(++_count);
        if (length > ContentHash.MaxLength || length < number.Length + Overhead)
            throw new BuildException(Logs.HashLength(option, length, number.Length + Overhead, ContentHash.MaxLength));
        return Opening + number.PadLeft(length - Overhead, '0') + Closing;
    }

    public void Set(string placeholder, string hash) => _hashes[placeholder] = hash;

    public string Resolve(string text) =>
        _hashes.Count > 0 && text.Contains(Opening, StringComparison.Ordinal) ? Wtf8.Decode(Resolve(Wtf8.Encode(text)).Span) : text;

    /// <summary>The text itself if it has no placeholder, else a copy.</summary>
    public ReadOnlyMemory<byte> Resolve(ReadOnlyMemory<byte> text)
    {
        byte[]? copy = null;
        foreach (var (offset, placeholder) in Find(text.Span))
        {
            if (_hashes.TryGetValue(placeholder, out var hash))
                Encoding.ASCII.GetBytes(hash, (copy ??= text.ToArray()).AsSpan(offset));
        }

        return copy ?? text;
    }
}
