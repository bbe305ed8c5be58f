using System.Text;
using Furl.Semantics;

namespace Furl.Tests.Semantics;

public class KnownGlobalsTests
{
    [Theory]
    [InlineData("AbortController", "Constructor", "None")]
    [InlineData("Array.isArray", "Function", "Boolean")]
    [InlineData("Array.prototype", "Object", "None")]
    [InlineData("Array.prototype.push", "Function", "Number")]
    [InlineData("JSON.stringify", "Function", "None")]
    [InlineData("Math", "Object", "None")]
    [InlineData("Math.PI", "Number", "None")]
    [InlineData("String", "Constructor", "String")]
    [InlineData("Symbol.iterator", "Symbol", "None")]
    [InlineData("undefined", "Value", "None")]
    [InlineData("window", "Object", "None")]
    public void FindsWhatIsSafeToRead(string path, string kind, string returns)
    {
        Assert.True(KnownGlobals.TryFind(Encoding.UTF8.GetBytes(path), out var info));
        Assert.Equal((kind, returns), (info.Kind.ToString(), info.Returns.ToString()));
    }

    [Theory]
    [InlineData("")]
    [InlineData("Mat")]
    [InlineData("Math.")]
    [InlineData("Math:o")]
    [InlineData("Map.prototype.size")]
    [InlineData("RegExp.$1")]
    [InlineData("innerWidth")]
    [InlineData("localStorage")]
    [InlineData("zzz")]
    public void LeavesOutTheRest(string path) =>
        Assert.False(KnownGlobals.TryFind(Encoding.UTF8.GetBytes(path), out _));
}
