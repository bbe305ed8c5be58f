namespace Furl.Transforms.Css;

/// <summary>Writes addresses that are safe between the double quotes of a <c>url()</c>.</summary>
internal static class CssUrl
{
    public static string FromPath(string path) => string.Join('/', path.Split('/').Select(Uri.EscapeDataString));

    public static string EscapeSuffix(string suffix) =>
        string.Concat(suffix.Select(character => character is < ' ' or '"' or '\\' ? $"%{(int)character:X2}" : character.ToString()));
}
