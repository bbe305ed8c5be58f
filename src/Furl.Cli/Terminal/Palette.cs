namespace Furl.Cli.Terminal;

/// <summary>Colours text, or leaves it plain.</summary>
internal readonly record struct Palette(bool IsColored)
{
    public static Palette For(bool isTerminal)
    {
        if (Environment.GetEnvironmentVariable("NO_COLOR") is { Length: > 0 })
            return new(false);
        if (Environment.GetEnvironmentVariable("FORCE_COLOR") is { } forced)
            return new(forced is not ("0" or "false"));
        return new(isTerminal && Environment.GetEnvironmentVariable("TERM") != "dumb");
    }

    public string Bold(string text) => Paint(text, 1, 22);

    public string Dim(string text) => Paint(text, 2, 22);

    public string Underline(string text) => Paint(text, 4, 24);

    public string Red(string text) => Paint(text, 31, 39);

    public string Green(string text) => Paint(text, 32, 39);

    public string Yellow(string text) => Paint(text, 33, 39);

    public string Cyan(string text) => Paint(text, 36, 39);

    private string Paint(string text, int start, int end) => IsColored && text != "" ? $"\e[{start}m{text}\e[{end}m" : text;
}
