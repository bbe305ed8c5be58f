using System.IO.Hashing;
using System.Text;
using Furl.Output;
using Furl.Text;

namespace Furl.Rendering;

/// <summary>Gives each hash placeholder its value: a hash of the chunk's code and of all the hashed chunks that it leads to.</summary>
internal sealed class ChunkHashes(OutputBundle bundle, IReadOnlyList<ChunkCode> chunks)
{
    private readonly ChunkCode[] _hashed = [.. chunks.Where(static chunk => chunk.Chunk.HashPlaceholder is not null)];

    public void Assign(IOutputHooks? hooks)
    {
        var numbers = _hashed.Index().ToDictionary(static chunk => chunk.Item.Chunk.HashPlaceholder!, static chunk => chunk.Index);
        var additions = Array.ConvertAll(_hashed, chunk => hooks?.Kinds.HasFlag(OutputHookKinds.AugmentChunkHash) == true ? hooks.AugmentChunkHash(chunk.Chunk.Output) : null);
        var contents = new (byte[] Hash, List<int> Mentions)[_hashed.Length];
        var hashes = new string[_hashed.Length];
        Workers.For(_hashed.Length, index => contents[index] = HashContent(_hashed[index], additions[index], numbers));
        Workers.For(_hashed.Length, index => hashes[index] = HashWithMentions(index, contents));
        foreach (var (chunk, fullHash) in _hashed.Select(static code => code.Chunk).Zip(hashes))
        {
            var placeholder = chunk.HashPlaceholder!;
            var hash = fullHash[..placeholder.Length];
            while (bundle.IsTaken(chunk.FileName.Replace(placeholder, hash, StringComparison.Ordinal)))
                hash = ContentHash.Of(hash, bundle.Options.HashCharacters)[..placeholder.Length];
            bundle.Hashes.Set(placeholder, hash);
            bundle.Reserve(bundle.Hashes.Resolve(chunk.FileName));
        }
    }

    /// <summary>Placeholders are numbered by chance, so they count as blanks.</summary>
    private (byte[], List<int>) HashContent(ChunkCode chunk, string? addition, Dictionary<string, int> numbers)
    {
        var hash = new XxHash128();
        var mentions = new List<int>();
        foreach (var segment in chunk.Segments)
        {
            var done = 0;
            foreach (var (offset, placeholder) in HashPlaceholders.Find(segment.Span))
            {
                if (!numbers.TryGetValue(placeholder, out var number))
                    continue;
                mentions.Add(number);
                hash.Append(segment.Span[done..offset]);
                hash.Append(Encoding.ASCII.GetBytes(HashPlaceholders.Blank(placeholder.Length)));
                done = offset + placeholder.Length;
            }

            hash.Append(segment.Span[done..]);
        }

        hash.Append(Wtf8.Encode(addition ?? ""));
        return (Encoding.ASCII.GetBytes(ContentHash.Format(hash.GetCurrentHashAsUInt128(), bundle.Options.HashCharacters)), mentions);
    }

    private string HashWithMentions(int chunk, (byte[] Hash, List<int> Mentions)[] contents)
    {
        using var hashes = new ByteBuilder();
        var isReached = new Chunking.BitSet(contents.Length);
        var reached = new List<int> { chunk };
        isReached.Add(chunk);
        for (var next = 0; next < reached.Count; next++)
        {
            hashes.Append(contents[reached[next]].Hash);
            foreach (var mentioned in contents[reached[next]].Mentions)
            {
                if (isReached.Contains(mentioned))
                    continue;
                isReached.Add(mentioned);
                reached.Add(mentioned);
            }
        }

        return ContentHash.Format(XxHash128.HashToUInt128(hashes.Span), bundle.Options.HashCharacters);
    }
}
