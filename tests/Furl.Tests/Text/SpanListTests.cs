using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Tests.Text;

public class SpanListTests
{
    [Fact]
    public void TrimmingLooksThroughSeveralSpans()
    {
        var source = new SourceText("gone \u00A0\n kept \u2028 gone");
        using var spans = new SpanList(source);
        spans.Insert("\t");
        spans.Copy(4, source.Length - 4);
        spans.Insert("\n");
        spans.Trim();
        Assert.Equal("kept", Wtf8.Decode(spans.ToBytes()));
    }

    [Fact]
    public void TheMarginSkipsEmptyLinesAndExactCopies()
    {
        using var spans = new SpanList(new("a\r\n\r\nf(`\nb`)\nc"));
        spans.Copy(0, 7);
        spans.Copy(7, 11, SpanKind.ExactCopy);
        spans.Copy(11, spans.Source.Length);
        var bytes = SpanWriter.Write(spans, "  ", null, default(NoMappingSink));
        Assert.Equal("  a\r\n\r\n  f(`\nb`)\n  c", Wtf8.Decode(bytes));
    }

    [Fact]
    public void ManyLinesAtOnceGetTheMappingsThatSingleLinesGet()
    {
        var random = new Random(1);
        for (var round = 0; round < 200; round++)
        {
            var source = new SourceText(random.GetItems("xxxxxxx\n"u8[(round % 8)..], random.Next(1, 600)));
            var positions = new ulong[source.Length / 64 + 1];
            for (var word = 0; word < positions.Length; word++)
                positions[word] = (ulong)(random.NextInt64() & random.NextInt64()) << random.Next(64);
            using var spans = new SpanList(source);
            for (var count = 0; count < 6; count++)
            {
                var start = random.Next(source.Length);
                spans.Copy(start, random.Next(start, source.Length + 1));
                spans.Replace(start, random.GetItems(["", "é", "a\nb"], 1)[0]);
            }

            var file = new OriginalFile("a.js", source);
            using MappingEncoder direct = new(), traced = new();
            SpanWriter.Write(spans, "", positions, new DirectMappingSink(direct, file));
            SpanWriter.Write(spans, "", positions, new TracingMappingSink(traced, file));
            var (expected, actual) = (traced.Finish(0), direct.Finish(0));
            Assert.Equal(expected.LineBreaks, actual.LineBreaks);
            Assert.Equal(expected.Mappings?.Text, actual.Mappings?.Text);
            Assert.Equal(expected.Mappings?.Last, actual.Mappings?.Last);
        }
    }
}
