using Furl.Resolution;

namespace Furl.Library.Bundling;

internal static class JsxNames
{
    public static bool IsAutomatic(TsConfig? settings) =>
        settings?.GetString("jsx")?.StartsWith("react-jsx", StringComparison.OrdinalIgnoreCase) == true || settings?.GetString("jsxImportSource") is not null;

    /// <summary>The classic factory and fragment: from the flags, or tsconfig.json, or Preact's names, or with TSDX React's.</summary>
    public static (string Factory, string Fragment) Of(LibraryOptions options, TsConfig? settings)
    {
        var factory = options.JsxFactory ?? settings?.GetString("jsxFactory") ?? (options.IsTsdx ? "React.createElement" : "h");
        return (factory, options.JsxFragment ?? settings?.GetString("jsxFragmentFactory") ?? (factory == "React.createElement" ? "React.Fragment" : "Fragment"));
    }
}
