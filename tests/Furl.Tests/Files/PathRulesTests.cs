using Furl.Files;

namespace Furl.Tests.Files;

// The expected values are those of Node's path.posix and path.win32.
public class PathRulesTests
{
    [Theory]
    [InlineData(false, "/a/b", "../c/./d/", "/a/c/d")]
    [InlineData(false, "/a", "../../..", "/")]
    [InlineData(false, "/a", "/b//c", "/b/c")]
    [InlineData(false, "/a", @"b\c", @"/a/b\c")]
    [InlineData(true, @"C:\a\b", "../c/d", @"C:\a\c\d")]
    [InlineData(true, @"C:\a", "/b", @"C:\b")]
    [InlineData(true, @"C:\a", "D:/b/", @"D:\b")]
    [InlineData(true, @"C:\a", "C:b", @"C:\a\b")]
    [InlineData(true, @"\\server\share\a", "../../b", @"\\server\share\b")]
    public void Resolves(bool isWindows, string directory, string path, string expected) => Assert.Equal(expected, Rules(isWindows).Resolve(directory, path));

    [Theory]
    [InlineData(false, "/a/b", "/a/b", "")]
    [InlineData(false, "/a/b/c", "/a", "../..")]
    [InlineData(false, "/a/b", "/a/bc/d", "../bc/d")]
    [InlineData(false, "/", "/a", "a")]
    [InlineData(true, @"C:\App\src", @"c:\app\lib\x.js", @"..\lib\x.js")]
    [InlineData(true, @"C:\a", @"D:\a", @"D:\a")]
    public void FindsTheWayBetweenPaths(bool isWindows, string from, string to, string expected) => Assert.Equal(expected, Rules(isWindows).Relative(from, to));

    [Theory]
    [InlineData(false, "/a/b.min.js", "/a", "b.min.js", ".js")]
    [InlineData(false, "/a/.profile", "/a", ".profile", "")]
    [InlineData(false, "a/b./", "a", "b.", ".")]
    [InlineData(false, "/a", "/", "a", "")]
    [InlineData(false, "..", ".", "..", "")]
    [InlineData(false, "", ".", "", "")]
    [InlineData(true, @"C:\a.js", @"C:\", "a.js", ".js")]
    [InlineData(true, @"C:\a/b\c", @"C:\a/b", "c", "")]
    public void Splits(bool isWindows, string path, string directory, string name, string extension)
    {
        var rules = Rules(isWindows);
        Assert.Equal((directory, name, extension), (rules.DirName(path), rules.BaseName(path), rules.ExtName(path)));
    }

    [Theory]
    [InlineData("a/../../b/", "../b/")]
    [InlineData("./", "./")]
    [InlineData("", ".")]
    [InlineData("/../a", "/a")]
    public void Normalizes(string path, string expected) => Assert.Equal(expected, PathRules.Posix.Normalize(path));

    [Theory]
    [InlineData("**/*.css", "a/b/c.css", true)]
    [InlineData("**/*.css", "c.css", true)]
    [InlineData("*.css", "a/c.css", false)]
    [InlineData("src/**", "src/a/b.js", true)]
    [InlineData("es/**/style/*", "es/button/style/index.js", true)]
    [InlineData("es/**/style/*", "es/button/index.js", false)]
    [InlineData("{es,lib}/*.@(js|mjs)", "lib/a.mjs", true)]
    [InlineData("[a-c]?.js", "d1.js", false)]
    public void GlobsMatch(string pattern, string path, bool expected) => Assert.Equal(expected, new Glob(pattern).IsMatch(path));

    private static PathRules Rules(bool isWindows) => isWindows ? PathRules.Windows : PathRules.Posix;
}
