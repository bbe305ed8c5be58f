namespace Furl.Cli;

internal static class Versions
{
    /// <summary>The Rollup whose behaviour Furl matches.</summary>
    public const string Rollup = "4.62.5";

    public static string Furl => typeof(Versions).Assembly.GetName().Version!.ToString(3);
}
