using Furl.Diagnostics;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

/// <summary>
/// A parsed range of a chunk, possibly with a stretch left out of its middle. <paramref name="GapAt"/> counts
/// from the start of the range.
/// </summary>
internal readonly record struct ParsedText(SyntaxTree Tree, SourceText Chunk, string FileName, int Start, int GapAt = int.MaxValue, int GapLength = 0)
{
    public int PositionOf(int offset) => Start + offset + (offset >= GapAt ? GapLength : 0);

    public Location LocationOf(Node node) => new(FileName, Chunk, PositionOf(node.Start), PositionOf(node.End));

    /// <exception cref="BuildException">The text is not JavaScript.</exception>
    public static SyntaxTree Parse(SourceText text, ChunkFacts chunk)
    {
        var options = new ParseOptions { File = chunk.FileName, AllowReturnOutsideFunction = !chunk.IsModule, CollectComments = true, Jsx = true };
        try
        {
            return Parser.Parse(text, options);
        }
        catch (BuildException) when (!chunk.IsModule)
        {
            // Addons and plugins may add what only a script can have, such as `with`.
            if (TryParseScript(text, options) is { } script)
                return script;
            throw;
        }
    }

    private static SyntaxTree? TryParseScript(SourceText text, ParseOptions options)
    {
        try
        {
            return Parser.Parse(text, options with { IsScript = true });
        }
        catch (BuildException)
        {
            return null;
        }
    }
}
