using Furl.Output;

namespace Furl.Rendering.Formats;

internal static class ImportAttributes
{
    public static bool AreWritten(OutputOptions options) => options is { ExternalImportAttributes: true, Format: OutputFormat.Es or OutputFormat.Cjs };

    /// <summary>An object literal, or null if there are none.</summary>
    public static string? Format(IEnumerable<KeyValuePair<string, string>> attributes, Snippets snippets) =>
        attributes.Any() ? snippets.InlineObject(attributes.Select(attribute => snippets.Property(attribute.Key, Snippets.Quote(attribute.Value)))) : null;
}
