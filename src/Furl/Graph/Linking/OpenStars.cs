namespace Furl.Graph.Linking;

/// <summary>
/// The modules behind a barrel's stars that may have any name: external ones, and those with synthetic exports.
/// </summary>
internal sealed class OpenStars
{
    public OpenStars(Module barrel, StarIndex stars)
    {
        var behind = stars.Behind(barrel);
        Externals = [.. behind.OfType<ExternalModule>()];
        Synthetic = [.. behind.OfType<Module>().Where(static module => module.SyntheticExports.Name is not null)];
        var direct = stars.TargetsOf(barrel).OfType<ExternalModule>().ToHashSet();
        Guesses = [.. Externals.OrderBy(direct.Contains)];
    }

    private OpenStars() { }

    public static OpenStars None { get; } = new();

    /// <summary>In source order.</summary>
    public IReadOnlyList<ExternalModule> Externals { get; } = [];

    /// <summary>
    /// The same, likeliest owner of a name first: bundled stars go before the barrel's own external ones.
    /// </summary>
    public IReadOnlyList<ExternalModule> Guesses { get; } = [];

    public IReadOnlyList<Module> Synthetic { get; } = [];
}
