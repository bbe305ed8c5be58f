using Furl.Diagnostics;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

/// <summary>Parses one piece of a chunk after another in the same memory. Each tree lasts until the next is parsed.</summary>
internal sealed class PieceParser
{
    private readonly Parser _parser = new();
    private byte[] _text = [];

    /// <summary>Null if the piece is not a program.</summary>
    public SyntaxTree? TryParse(ReadOnlySpan<byte> piece)
    {
        if (_text.Length < piece.Length || _text.Length / 4 > piece.Length)
            _text = GC.AllocateUninitializedArray<byte>(piece.Length + piece.Length / 8);
        piece.CopyTo(_text);
        _text.AsSpan(piece.Length).Fill((byte)' ');
        try
        {
            return _parser.ParseInPlace(new SourceText(_text), new() { CollectComments = true });
        }
        catch (BuildException)
        {
            return null;
        }
    }
}
