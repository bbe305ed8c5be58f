namespace Furl.Minifying;

internal sealed record MinifyOptions
{
    /// <summary>Rewrites code into shorter code.</summary>
    public bool Compress { get; init; } = true;

    /// <summary>Shortens the names of variables, labels and private members.</summary>
    public bool Mangle { get; init; } = true;

    public bool RemoveWhitespace { get; init; } = true;

    /// <summary>Functions and classes keep their <c>name</c>.</summary>
    public bool KeepNames { get; init; }

    public bool KeepLicenseComments { get; init; } = true;

    /// <summary>Keeps the comments that speak to the next bundler. Null means: in a library, that is, if an entry has exports.</summary>
    public bool? KeepAnnotations { get; init; }

    /// <summary>Null leaves properties as they are.</summary>
    public PropertyOptions? Properties { get; init; }
}

/// <param name="Pattern">A regular expression for the names to mangle. Null takes the one in the name cache.</param>
/// <param name="Reserved">Names to leave as they are.</param>
/// <param name="NameCache">A file that is read, and written if there are new names.</param>
internal sealed record PropertyOptions(string? Pattern, IReadOnlyList<string> Reserved, string? NameCache);
