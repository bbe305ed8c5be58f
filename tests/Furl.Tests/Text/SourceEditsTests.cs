using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Tests.Text;

public class SourceEditsTests
{
    [Fact]
    public void InsertionsAtOneOffsetKeepTheirSides()
    {
        var edits = Of("ab");
        edits.PrependRight(1, "4");
        edits.AppendLeft(1, "2");
        edits.PrependRight(1, "3");
        edits.PrependLeft(1, "1");
        edits.AppendLeft(0, "<");
        edits.Append(">");
        Assert.Equal("<a1234b>", edits.ToString());
    }

    [Fact]
    public void InsertionsGoWithTheirRange()
    {
        var edits = Of("abcd");
        edits.PrependRight(1, "(");
        edits.AppendLeft(2, ")");
        edits.Move(1, 2, 4);
        Assert.Equal("acd(b)", edits.ToString());
        edits.Overwrite(1, 2, "x", contentOnly: true);
        Assert.Equal("acd(x)", edits.ToString());
        edits.Remove(1, 2);
        Assert.Equal("acd", edits.ToString());
    }

    [Fact]
    public void MovesMayBeNestedAndKeepTheOrderOfTheirCalls()
    {
        var edits = Of("a[bcd]ef");
        edits.Move(2, 3, 5);
        edits.Move(6, 7, 0);
        edits.Move(1, 6, 0);
        Assert.Equal("e[cdb]af", edits.ToString());
    }

    [Fact]
    public void AnOverwriteVoidsEarlierEditsOfItsRangeButNotLaterOnes()
    {
        var edits = Of("abcdef");
        edits.Overwrite(2, 3, "C");
        edits.AppendLeft(1, "<");
        edits.AppendLeft(4, "!");
        edits.PrependRight(5, ">");
        edits.Remove(1, 5);
        edits.Overwrite(3, 4, "D");
        Assert.Equal("a<D>f", edits.ToString());
    }

    [Fact]
    public void EditsInAnyOrderGiveOneTextAndEveryCopiedCharacterMapsBack()
    {
        var random = new Random(1);
        var letters = Enumerable.Range(0, 3000).Select(_ => random.Next(40) switch { 0 => "\n", 1 => "é", 2 => "😀", _ => "x" }).ToArray();
        var starts = new int[letters.Length + 1];
        for (var index = 0; index < letters.Length; index++)
            starts[index + 1] = starts[index] + Wtf8.Encode(letters[index]).Length;
        var edits = Of(string.Concat(letters));
        var replacements = new string?[letters.Length];
        for (var round = 0; round < 500; round++)
        {
            var index = random.Next(letters.Length);
            edits.Overwrite(starts[index], starts[index + 1], replacements[index] = random.GetItems(["", "Y", "Y\nY"], 1)[0]);
        }

        var code = edits.ToSourceText(out var map);
        Assert.Equal(string.Concat(letters.Select((letter, index) => replacements[index] ?? letter)), code.ToString());
        var traced = new OriginalFile("a.js", edits.Source).Through([new(map)]);
        var offset = 0;
        foreach (var (index, letter) in letters.Index())
        {
            if (replacements[index] is null && letter != "\n")
            {
                var (generated, original) = (code.PositionOf(offset), edits.Source.PositionOf(starts[index]));
                Assert.True(traced.TryTrace(generated.Line - 1, generated.Column, default, out var origin));
                Assert.Equal((original.Line - 1, original.Column), (origin.Line, origin.Column));
            }

            offset += Wtf8.Encode(replacements[index] ?? letter).Length;
        }
    }

    private static SourceEdits Of(string text) => new(new SourceText(text));
}
