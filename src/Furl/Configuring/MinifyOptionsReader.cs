using System.Text.Json.Nodes;
using Furl.Minifying;

namespace Furl.Configuring;

/// <summary>Turns the checked value of <c>minify</c> into a minifier.</summary>
internal static class MinifyOptionsReader
{
    public static bool IsOn(JsonNode? minify) => minify is JsonObject || minify.AsBoolean() == true;

    public static OutputMinifier? Read(JsonNode? minify)
    {
        if (!IsOn(minify))
            return null;
        var properties = new PropertyOptions(minify.Member("properties").AsText(), minify.Member("reserved").Texts(), minify.Member("nameCache").AsText());
        return new(new()
        {
            Compress = minify.Member("compress").AsBoolean() ?? true,
            Mangle = minify.Member("mangle").AsBoolean() ?? true,
            RemoveWhitespace = minify.Member("whitespace").AsBoolean() ?? true,
            KeepLicenseComments = minify.Member("licenseComments").AsBoolean() ?? true,
            KeepAnnotations = minify.Member("annotations").AsBoolean(),
            Properties = properties is { Pattern: null, NameCache: null, Reserved.Count: 0 } ? null : properties,
        });
    }
}
