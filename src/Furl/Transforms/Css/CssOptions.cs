namespace Furl.Transforms.Css;

/// <summary>Which style sheets are CSS Modules; <see cref="Auto"/> means those named <c>*.module.css</c>.</summary>
internal enum CssModuleFiles { Auto, All, None }

internal sealed record CssOptions
{
    public CssModuleFiles Modules { get; init; }

    /// <summary>The pattern for a CSS Module's names, from <c>[name]</c>, <c>[folder]</c>, <c>[local]</c>, <c>[hash]</c> and <c>[hash:N]</c>.</summary>
    public string ModuleNames { get; init; } = "[local]_[hash]";

    public bool Minify { get; init; }

    /// <summary>Each sheet adds itself to the document when it is imported, and no CSS file is written.</summary>
    public bool Inject { get; init; }
}
