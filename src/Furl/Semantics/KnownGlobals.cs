namespace Furl.Semantics;

internal enum GlobalKind : byte { Value, Function, Constructor, Object, Symbol, Number }

internal enum PrimitiveType : byte { None, String, Number, Boolean }

/// <param name="Returns">What a call without <c>new</c> gives, if that is always one type of primitive.</param>
internal readonly record struct GlobalInfo(GlobalKind Kind, PrimitiveType Returns);

/// <summary>
/// The standard globals, statics and prototype methods whose reading has no effect. An older engine may lack one, so
/// an entry does not answer a feature test such as <c>typeof Iterator</c> or <c>if (Object.groupBy)</c>.
/// </summary>
internal static partial class KnownGlobals
{
    /// <summary>Looks up a path such as <c>Math</c>, <c>Object.keys</c> or <c>Array.prototype.slice</c>.</summary>
    public static bool TryFind(ReadOnlySpan<byte> path, out GlobalInfo info)
    {
        // The table is sorted words `PATH:LETTERS`. Searching its text in place leaves nothing to build at start-up.
        var words = Table;
        while (!words.IsEmpty)
        {
            var start = words[..(words.Length / 2)].LastIndexOfAny(Separators) + 1;
            var length = words[start..].IndexOfAny(Separators);
            var word = length < 0 ? words[start..] : words.Slice(start, length);
            var colon = word.IndexOf((byte)':');
            var order = path.SequenceCompareTo(word[..colon]);
            if (order == 0)
            {
                info = Decode(word[(colon + 1)..]);
                return true;
            }
            words = order < 0 ? words[..start] : words[(start + word.Length)..].TrimStart(Separators);
        }
        info = default;
        return false;
    }

    private static ReadOnlySpan<byte> Separators => " \n"u8;

    private static GlobalInfo Decode(ReadOnlySpan<byte> letters) => new(
        (char)letters[0] switch
        {
            'f' => GlobalKind.Function,
            'c' => GlobalKind.Constructor,
            'o' => GlobalKind.Object,
            'y' => GlobalKind.Symbol,
            'n' => GlobalKind.Number,
            _ => GlobalKind.Value,
        },
        (char)letters[^1] switch
        {
            _ when letters.Length == 1 => PrimitiveType.None,
            's' => PrimitiveType.String,
            'n' => PrimitiveType.Number,
            _ => PrimitiveType.Boolean,
        });
}
