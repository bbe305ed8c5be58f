namespace Furl.Tests;

internal static class Mutations
{
    private const string Noise = "{}[]()\"'\\/*:;,@#.-+ \n\r\0é0aeu";

    /// <summary>Copies of a text, each with a few characters or stretches dropped, added or repeated.</summary>
    public static IEnumerable<string> Of(string text, int count, int seed)
    {
        var random = new Random(seed);
        for (var index = 0; index < count; index++)
        {
            var result = text;
            for (var edits = random.Next(1, 4); edits > 0 && result.Length > 0; edits--)
            {
                var at = random.Next(result.Length);
                var length = Math.Min(random.Next(1, 12), result.Length - at);
                result = random.Next(8) switch
                {
                    0 => result[..at],
                    1 or 2 => result.Remove(at, length),
                    3 => result.Insert(random.Next(result.Length), result.Substring(at, length)),
                    _ => result.Insert(at, Noise[random.Next(Noise.Length)].ToString()),
                };
            }
            yield return result;
        }
    }
}
