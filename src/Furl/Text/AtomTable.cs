using System.Numerics;
using System.Runtime.InteropServices;

namespace Furl.Text;

/// <summary>The process-wide table behind <see cref="Atom"/>. Lookups take no lock; only new names do.</summary>
internal static class AtomTable
{
    internal sealed class Entry(byte[] utf8, uint hash, int id)
    {
        private string? _text;

        public readonly byte[] Utf8 = utf8;
        public readonly uint Hash = hash;
        public readonly int Id = id;

        public string Text => _text ??= Wtf8.Decode(Utf8 is [Unspellable, .. var text] ? text : Utf8);
    }

    // No UTF-8 has this byte.
    private const byte Unspellable = 0xFF;

    private static readonly Lock Gate = new();
    private static Entry?[] s_buckets = new Entry?[1 << 13];
    private static Entry[] s_entries = [new([], 0, 0)];
    private static int s_count = 1;

    public static Entry EntryOf(int id) => s_entries[id];

    public static int Intern(ReadOnlySpan<byte> utf8)
    {
        var hash = HashOf(utf8);
        return Find(Volatile.Read(ref s_buckets), utf8, hash)?.Id ?? Add(utf8, hash);
    }

    /// <summary>A name that prints as the text, but that no text interns to.</summary>
    public static int AddUnspellable(ReadOnlySpan<byte> utf8) => Intern([Unspellable, .. utf8]);

    private static Entry? Find(Entry?[] buckets, ReadOnlySpan<byte> utf8, uint hash)
    {
        var mask = buckets.Length - 1;
        for (var at = (int)hash & mask; ; at = (at + 1) & mask)
        {
            var entry = buckets[at];
            if (entry is null || (entry.Hash == hash && utf8.SequenceEqual(entry.Utf8)))
                return entry;
        }
    }

    private static int Add(ReadOnlySpan<byte> utf8, uint hash)
    {
        lock (Gate)
        {
            if (Find(s_buckets, utf8, hash) is { } known)
                return known.Id;
            var entry = new Entry(utf8.ToArray(), hash, s_count);
            if (s_count == s_entries.Length)
                Array.Resize(ref s_entries, Math.Max(4096, s_count * 2));
            s_entries[s_count++] = entry;
            if (s_count * 2 <= s_buckets.Length)
            {
                Place(s_buckets, entry);
                return entry.Id;
            }

            var larger = new Entry?[s_buckets.Length * 4];
            foreach (var existing in s_entries.AsSpan(1, s_count - 1))
                Place(larger, existing);
            Volatile.Write(ref s_buckets, larger);
            return entry.Id;
        }
    }

    private static void Place(Entry?[] buckets, Entry entry)
    {
        var at = (int)entry.Hash & (buckets.Length - 1);
        while (buckets[at] is not null)
            at = (at + 1) & (buckets.Length - 1);
        Volatile.Write(ref buckets[at], entry);
    }

    private static uint HashOf(ReadOnlySpan<byte> text)
    {
        const ulong Mixer = 0x9E3779B97F4A7C15;
        var hash = (ulong)text.Length;
        if (text.Length >= 8)
        {
            for (var at = 0; at < text.Length - 8; at += 8)
                hash = BitOperations.RotateLeft((hash ^ MemoryMarshal.Read<ulong>(text[at..])) * Mixer, 29);
            hash ^= MemoryMarshal.Read<ulong>(text[^8..]);
        }
        else if (text.Length >= 4)
            hash ^= MemoryMarshal.Read<uint>(text) | ((ulong)MemoryMarshal.Read<uint>(text[^4..]) << 32);
        else if (text.Length > 0)
            hash ^= (ulong)(text[0] << 8 | text[text.Length / 2] << 16 | text[^1] << 24);
        hash *= Mixer;
        return (uint)(((hash ^ (hash >> 32)) * Mixer) >> 32);
    }
}
