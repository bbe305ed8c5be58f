namespace Furl.BuiltIns;

/// <summary>What a module is made from, as its extension or its id's query says.</summary>
internal enum ModuleType : byte
{
    Script,
    Json,
    Css,

    /// <summary>A file that is copied to the output, unless it turns out to be JavaScript.</summary>
    Other,

    /// <summary>Source in a language that has no built-in.</summary>
    Foreign,

    /// <summary><c>?url</c>: the address of a copy of the file.</summary>
    Url,

    /// <summary><c>?raw</c> or <c>with { type: "text" }</c>.</summary>
    Text,

    /// <summary><c>with { type: "bytes" }</c>.</summary>
    Bytes,

    /// <summary><c>?inline</c>: a style sheet's finished text.</summary>
    CssText,

    /// <summary><c>with { type: "css" }</c>: a <c>CSSStyleSheet</c>.</summary>
    CssObject,
}

internal static class ModuleTypes
{
    public static ModuleType Of(ReadOnlySpan<char> extension, ReadOnlySpan<char> query) => query switch
    {
        "?url" => ModuleType.Url,
        "?raw" => ModuleType.Text,
        "?bytes" => ModuleType.Bytes,
        "?json" => ModuleType.Json,
        "?sheet" => ModuleType.CssObject,
        "?inline" when Of(extension) == ModuleType.Css => ModuleType.CssText,
        _ => Of(extension),
    };

    public static ModuleType Of(ReadOnlySpan<char> extension) => extension switch
    {
        "" or ".js" or ".mjs" or ".cjs" or ".jsx" or ".ts" or ".tsx" or ".mts" or ".cts" or ".es" or ".es6" or ".jsm" => ModuleType.Script,
        ".json" or ".jsonc" => ModuleType.Json,
        ".css" or ".pcss" => ModuleType.Css,
        ".vue" or ".svelte" or ".astro" or ".mdx" or ".coffee" or ".scss" or ".sass" or ".less" or ".styl" or ".node" => ModuleType.Foreign,
        _ => extension.ContainsAnyInRange('A', 'Z') ? Of(extension.ToString().ToLowerInvariant()) : ModuleType.Other,
    };

    /// <summary>The query that makes a module of the type that an import attribute names.</summary>
    public static string QueryFor(string? attribute, ReadOnlySpan<char> extension) => attribute switch
    {
        "text" => "?raw",
        "bytes" => "?bytes",
        "css" => "?sheet",
        "json" when Of(extension) != ModuleType.Json => "?json",
        _ => "",
    };
}
