using Furl.Files;

namespace Furl.Tests.Files;

public sealed class DiskFileSystemTests : IDisposable
{
    private readonly string _root = Directory.CreateTempSubdirectory("furl-test-").FullName;
    private readonly DiskFileSystem _disk = DiskFileSystem.Instance;

    public void Dispose() => Directory.Delete(_root, recursive: true);

    [Theory]
    [InlineData(0)]
    [InlineData(4096)]
    [InlineData(1_000_003)]
    public void ReadsWholeFiles(int size)
    {
        var bytes = new byte[size];
        new Random(size).NextBytes(bytes);
        File.WriteAllBytes(Path.Combine(_root, "é #?.js"), bytes);
        Assert.Equal(bytes, _disk.ReadFile(Path.Combine(_root, "é #?.js"), out _));
    }

    [Theory]
    [InlineData("missing.js", "ENOENT")]
    [InlineData(".", "EISDIR")]
    [InlineData("present.js\0virtual", "ENOENT")]
    public void SaysWhyAFileCannotBeRead(string name, string code)
    {
        File.WriteAllText(Path.Combine(_root, "present.js"), "");
        Assert.Null(_disk.ReadFile($"{_root}/{name}", out var error));
        Assert.Equal(code, error?.Code);
    }

    [Fact]
    public void ListsEntriesWithTheirKinds()
    {
        File.WriteAllText(Path.Combine(_root, ".file"), "");
        Directory.CreateDirectory(Path.Combine(_root, "folder"));
        File.CreateSymbolicLink(Path.Combine(_root, "link"), "folder");
        File.CreateSymbolicLink(Path.Combine(_root, "lost"), "nowhere");
        DirectoryEntry[] expected = [new(".file", EntryKind.File), new("folder", EntryKind.Directory), new("link", EntryKind.Link), new("lost", EntryKind.Link)];
        Assert.Equal(expected, _disk.ListDirectory(_root)!.OrderBy(entry => entry.Name, StringComparer.Ordinal));
        Assert.All(expected, entry => Assert.Equal(entry.Kind, _disk.KindOf(Path.Combine(_root, entry.Name))));
        Assert.Equal(EntryKind.Missing, _disk.KindOf(Path.Combine(_root, ".file", "below")));
        Assert.Equal("folder", _disk.ReadLink(Path.Combine(_root, "link")));
        Assert.Null(_disk.ListDirectory(Path.Combine(_root, "missing")));
    }
}
