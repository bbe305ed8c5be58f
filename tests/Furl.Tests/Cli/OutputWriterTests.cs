using Furl.Diagnostics;
using Furl.Output;
using Furl.Writing;

namespace Furl.Tests.Cli;

public sealed class OutputWriterTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("furl-writer-").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public void AFailureInALaterFileLeavesAllEarlierFilesAndNoTraces()
    {
        File.WriteAllText(Path.Join(_folder, "a.js"), "old");
        PendingFile[] files = [Pending("a.js", "new"), Pending("sub/b.js", "new"), new(_folder, "c.js", new Produced(_ => throw new IOException("No space left")))];

        var failure = Assert.Throws<BuildException>(() => new OutputWriter().Write(files));

        Assert.Equal("WRITE_FAILED", failure.Log.Code);
        AssertOnly("a.js", "old");
    }

    [Fact]
    public void CancellingLeavesEarlierFilesAndNoTraces()
    {
        File.WriteAllText(Path.Join(_folder, "a.js"), "old");
        using var cancellation = new CancellationTokenSource();
        PendingFile[] files = [Pending("a.js", "new"), new(_folder, "b.js", new Produced(_ => cancellation.Cancel()))];

        Assert.Throws<OperationCanceledException>(() => new OutputWriter().Write(files, cancellation.Token));

        AssertOnly("a.js", "old");
    }

    [Theory]
    [InlineData("../outside.js")]
    [InlineData("a/../../outside.js")]
    [InlineData("a\0b")]
    public void NamesCannotLeaveTheFolder(string name)
    {
        Assert.Throws<BuildException>(() => new OutputWriter().Write([new(Path.Join(_folder, "dist"), name, OutputContent.Of("x"))]));
        Assert.Empty(Directory.GetFileSystemEntries(_folder));
    }

    [Fact]
    public void ComparingWhileWritingGivesTheNewBytesWhereverTheyDiffer()
    {
        var random = new Random(1);
        var path = Path.Join(_folder, "a.bin");
        var earlier = new byte[3 * BlockWriter.BlockLength];
        random.NextBytes(earlier);
        for (var round = 0; round < 30; round++)
        {
            File.WriteAllBytes(path, earlier);
            var later = earlier[..];
            Array.Resize(ref later, round % 3 == 0 ? earlier.Length : random.Next(4 * BlockWriter.BlockLength));
            if (round % 2 == 0)
                later[random.Next(later.Length)] ^= 1;
            var inPieces = new Produced(writer => later.Chunk(50_000).ToList().ForEach(piece => writer.Write(piece)));

            new OutputWriter { SkipsUnchanged = true }.Write([new(_folder, "a.bin", inPieces)]);

            Assert.True(File.ReadAllBytes(path).AsSpan().SequenceEqual(later), $"round {round}");
        }
    }

    private PendingFile Pending(string name, string text) => new(_folder, name, OutputContent.Of(text));

    private void AssertOnly(string name, string text)
    {
        Assert.Equal([Path.Join(_folder, name)], Directory.GetFileSystemEntries(_folder));
        Assert.Equal(text, File.ReadAllText(Path.Join(_folder, name)));
    }

    private sealed class Produced(Action<BlockWriter> produce) : OutputContent
    {
        protected override void Produce(BlockWriter writer) => produce(writer);
    }
}
