using System.Text.Json;
using Furl.Output;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Tests.Text;

public class SourceMapTests
{
    [Theory]
    [InlineData("")]
    [InlineData(";;AAAA,gBCDEC,C;;w+BDEFD;")]
    public void MappingsSurviveDecoding(string text) => Assert.Equal(text, Mappings.Decode(text).Encode());

    [Fact]
    public void SegmentsAreAbsoluteAndSorted()
    {
        var map = SourceMap.Parse("""{"mappings":"KAAK,JACJA","names":["n"],"sources":[null],"sourcesContent":["\ud800\n"]}"""u8.ToArray());
        Assert.Equal([new Mapping(1, 0, 1, 1, 0), new Mapping(5, 0, 0, 5)], map.Mappings[0].ToArray());
        Assert.Equal("\ud800\n", map.SourcesContent[0]!.ToString());
    }

    [Fact]
    public void DamagedMappingsStillCompose()
    {
        var random = new Random(2);
        for (var round = 0; round < 2000; round++)
        {
            var damaged = new SourceMap(Mappings.Decode(new string(random.GetItems("AACDEg/+9,,;é ".AsSpan(), 30)))) { Sources = ["b.js"] };
            var combined = Provenance.MapOf("/a.js", new SourceText("a"), damaged, [new(damaged)], static (_, _) => { })!;
            Assert.Equal(damaged.Mappings.LineCount, combined.Mappings.LineCount);
        }
    }

    [Fact]
    public void CopiedTextKeepsTheRunsThatItOverlaps()
    {
        var first = MapOf([new(0, 0, 5, 10, Mapping.Verbatim), new(4, 0, 6, 0, 0), new(8, -1, 0, 0), new(9, 0, 7, 1)]);
        var second = MapOf([new(0, 0, 0, 1, 0), new(3, 0, 0, 2, Mapping.Verbatim), new(20, 0, 0, 5, 0)], name: "later");
        var text = new OriginalFile("a.js", null).Through([new(first), new(second)]);
        string OriginAt(int column) =>
            text.TryTrace(0, column, default, out var at) ? $"{at.Line}:{at.Column} {(at.Name.IsNone ? "" : at.Name.Text)}" : "none";

        int[] columns = [0, 2, 3, 4, 5, 8, 9, 10, 19, 20];
        Assert.Equal(
            ["5:11 later", "5:11 later", "5:12 ", "5:13 ", "6:0 name", "6:0 name", "none", "7:1 ", "7:1 ", "6:0 name"],
            columns.Select(OriginAt));
        Assert.False(text.TryTrace(1, 0, default, out _));
        Assert.False(text.Through([new(null, "plugin")]).TryTrace(0, 0, default, out _));
    }

    private static SourceMap MapOf(Mapping[] line, string name = "name")
    {
        var mappings = new Mappings();
        Array.ForEach(line, mappings.Add);
        return new(mappings) { Names = [name] };
    }

    [Fact]
    public void QuotedTextReadsBackAtEveryAlignment()
    {
        var random = new Random(3);
        string[] pieces = ["a", "plain text ", "\n", "\t", "\"", "\\", "\u0001", "é", "한", "😀"];
        foreach (var count in Enumerable.Range(0, 100).Append(20_000))
        {
            var text = string.Concat(random.GetItems(pieces, count));
            using var json = JsonDocument.Parse(JsonText.Quote(text));
            Assert.Equal(text, json.RootElement.GetString());
        }

        var padding = new string('x', 40);
        Assert.Equal($"\"\\udc00{padding}\\u001f\"", JsonText.Quote($"\udc00{padding}\u001f"));
    }
}
