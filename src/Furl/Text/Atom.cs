using System.Runtime.CompilerServices;

namespace Furl.Text;

/// <summary>
/// An interned name: equal text gives an equal atom on every thread. Ids depend on timing, so
/// nothing may be ordered by them. The default atom is "no name".
/// </summary>
internal readonly record struct Atom(int Id)
{
    public bool IsNone => Id == 0;

    public string Text => AtomTable.EntryOf(Id).Text;

    public ReadOnlySpan<byte> Utf8 => AtomTable.EntryOf(Id).Utf8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Atom Of(ReadOnlySpan<byte> utf8) => new(AtomTable.Intern(utf8));

    public static Atom Of(string text)
    {
        Span<byte> buffer = text.Length <= 128 ? stackalloc byte[384] : new byte[text.Length * 3];
        return Of(buffer[..Wtf8.Encode(text, buffer)]);
    }

    public override int GetHashCode() => Id;

    public override string ToString() => Text;
}
