using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

/// <summary>The sequence of all identifiers, shortest first. A place in it is a slot.</summary>
internal static class ShortNames
{
    public const int MaxLength = 6, FirstLetters = 54;
    private const int Letters = 64;

    // By their frequency in minified code, so that new names use the letters that gzip already codes in few bits.
    private static ReadOnlySpan<byte> Alphabet => "etnrisoalcuhdfpmgvybx_wMSTECAPRDLINkOFBUjzVGHW$qKXYJQZ0123456789"u8;

    /// <summary>Returns the length of the name.</summary>
    public static int Write(int slot, Span<byte> name)
    {
        name[0] = Alphabet[slot % FirstLetters];
        var length = 1;
        for (slot /= FirstLetters; slot > 0; slot /= Letters)
            name[length++] = Alphabet[--slot % Letters];
        return length;
    }

    /// <summary>The slot that has this name, or -1 if none that could ever be used has.</summary>
    public static int SlotOf(ReadOnlySpan<byte> name)
    {
        if (name.Length is 0 or > 5)
            return -1;
        var slot = 0;
        for (var at = name.Length - 1; at >= 0; at--)
        {
            var digit = Alphabet.IndexOf(name[at]);
            if (digit < 0 || (at == 0 && digit >= FirstLetters))
                return -1;
            slot = at == 0 ? slot * FirstLetters + digit : slot * Letters + digit + 1;
        }

        return slot;
    }

    public static Atom At(int slot)
    {
        Span<byte> name = stackalloc byte[MaxLength];
        return Atom.Of(name[..Write(slot, name)]);
    }

    /// <summary>A distinct name for each index, for labels and private names.</summary>
    public static Atom Unreserved(int index)
    {
        var name = At(index);
        return JsChars.IsReservedWord(name.Text) ? Atom.Of(name.Text + "_____") : name;
    }

    /// <summary>The slots of the words that no variable can be named, and of those that make poor names.</summary>
    public static HashSet<int> ReservedSlots()
    {
        var words = "as do if in of for let new NaN try var case else enum eval null this true void with async await break catch class const false super throw while yield"u8;
        var slots = new HashSet<int>();
        foreach (var range in words.Split((byte)' '))
            slots.Add(SlotOf(words[range]));
        return slots;
    }
}
