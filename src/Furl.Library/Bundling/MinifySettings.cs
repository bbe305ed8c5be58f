using System.Text.Json;
using Furl.Diagnostics;
using Furl.Minifying;
using Furl.Resolution;

namespace Furl.Library.Bundling;

/// <summary>Reads the Terser options that Microbundle takes from mangle.json, or from <c>minify</c> or <c>mangle</c> in package.json.</summary>
internal sealed class MinifySettings
{
    private static readonly string[] UnderstoodInMangle = ["regex", "reserved", "properties", "keep_fnames", "keep_classnames", "toplevel"];

    public MinifySettings(Package package, LogHandler log)
    {
        var field = package["minify"].ValueKind == JsonValueKind.Undefined ? package["mangle"] : package["minify"];
        var path = package.At(field.Text() ?? "mangle.json");
        var cache = package.HasFile(path) ? path : null;
        var file = cache is null ? default : package.ReadJson(path);
        JsonElement[] layers = [file.Field("minify"), file, field];
        JsonElement Setting(Func<JsonElement, JsonElement> read) => layers.Select(read).FirstOrDefault(value => value.ValueKind != JsonValueKind.Undefined);

        var mangle = Setting(layer => layer.Field("mangle"));
        var properties = new[] { mangle.Field("properties"), mangle, field }.FirstOrDefault(value => value.Field("regex").Text() is not null);
        Options = new()
        {
            Compress = Setting(layer => layer.Field("compress")).Flag() ?? true,
            Mangle = mangle.Flag() ?? true,
            KeepNames = ((string[])["keep_fnames", "keep_classnames"]).Any(name => (mangle.Field(name).Flag() ?? Setting(layer => layer.Field(name)).Flag()) == true),
            Properties = properties.Field("regex").Text() is { } pattern ? new(pattern, properties.Field("reserved").Texts() ?? [], cache) : null,
        };
        var ignored = mangle.Fields().Where(member => !UnderstoodInMangle.Contains(member.Key)).Select(member => $"mangle.{member.Key}")
            .Concat(Setting(layer => layer.Field("compress")).Fields().Select(member => $"compress.{member.Key}")).ToList();
        if (ignored.Count > 0)
            log(LogLevel.Warning, LibraryLogs.TerserOptionsIgnored(ignored));
    }

    public MinifyOptions Options { get; }
}
