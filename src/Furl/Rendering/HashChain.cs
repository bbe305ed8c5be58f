using System.Collections;
using System.IO.Hashing;
using System.Text;
using Furl.Output;
using Furl.Text;

namespace Furl.Rendering;

/// <summary>
/// Replaces the placeholders in chunks' file names. A name has to change with the chunk's code and with that of every
/// chunk that it names, even in a cycle. So each chunk's own code is hashed with all placeholders blank, and its name
/// takes the hash of the own hashes of all that it reaches, nearest first.
/// </summary>
internal sealed class HashChain
{
    private readonly OutputFolder _folder;
    private readonly List<ChunkCode> _chunks;
    private readonly Dictionary<string, int> _numbers;

    private HashChain(OutputFolder folder, List<ChunkCode> chunks)
    {
        (_folder, _chunks) = (folder, chunks.FindAll(static chunk => chunk.Chunk.HashPlaceholder is not null));
        _numbers = _chunks.Index()
            .ToDictionary(static pair => pair.Item.Chunk.HashPlaceholder!, static pair => pair.Index);
    }

    private HashCharacters Characters => _folder.Options.HashCharacters;

    public static void Resolve(OutputFolder folder, List<ChunkCode> chunks, IOutputHooks? hooks) =>
        new HashChain(folder, chunks)
            .Resolve(hooks?.Kinds.HasFlag(OutputHookKinds.AugmentChunkHash) == true ? hooks : null);

    private void Resolve(IOutputHooks? hooks)
    {
        var additions = _chunks.ConvertAll(chunk => hooks?.AugmentChunkHash(chunk.Chunk.Output));
        var (own, whole) = (new (byte[] Hash, int[] Named)[_chunks.Count], new string[_chunks.Count]);
        Workers.For(own.Length, index => own[index] = HashOwnCode(_chunks[index], additions[index]));
        Workers.For(own.Length, index => whole[index] = HashReach(own, index));
        for (var index = 0; index < whole.Length; index++)
        {
            var (fileName, placeholder) = (_chunks[index].Chunk.FileName, _chunks[index].Chunk.HashPlaceholder!);
            var hash = whole[index][..placeholder.Length];

            // Equal chunks would get one name.
            while (_folder.IsTaken(fileName.Replace(placeholder, hash)))
                hash = ContentHash.Of(hash, Characters)[..placeholder.Length];
            _folder.Reserve(fileName.Replace(placeholder, hash));
            _folder.Hashes.Set(placeholder, hash);
        }
    }

    private (byte[] Hash, int[] Named) HashOwnCode(ChunkCode chunk, string? addition)
    {
        var (hash, named) = (new XxHash128(), new List<int>());
        foreach (var segment in chunk.Segments)
        {
            var done = 0;
            foreach (var (offset, placeholder) in HashPlaceholders.Find(segment.Span))
            {
                if (!_numbers.TryGetValue(placeholder, out var number))
                    continue;
                named.Add(number);
                hash.Append(segment.Span[done..offset]);
                hash.Append(Encoding.ASCII.GetBytes(HashPlaceholders.Blank(placeholder.Length)));
                done = offset + placeholder.Length;
            }

            hash.Append(segment.Span[done..]);
        }

        hash.Append(Wtf8.Encode(addition ?? ""));
        return (Encoding.ASCII.GetBytes(ContentHash.Format(hash.GetCurrentHashAsUInt128(), Characters)),
            [.. named.Distinct()]);
    }

    private string HashReach((byte[] Hash, int[] Named)[] own, int start)
    {
        var (met, reached) = (new BitArray(own.Length), new List<int> { start });
        using var hashes = new ByteBuilder();
        met[start] = true;
        for (var next = 0; next < reached.Count; next++)
        {
            hashes.Append(own[reached[next]].Hash);
            foreach (var named in own[reached[next]].Named)
            {
                if (!met[named])
                    reached.Add(named);
                met[named] = true;
            }
        }

        return ContentHash.Format(XxHash128.HashToUInt128(hashes.Span), Characters);
    }
}
