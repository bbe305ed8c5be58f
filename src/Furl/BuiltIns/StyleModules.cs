using System.Text;
using Furl.Files;
using Furl.Graph.Loading;
using Furl.Syntax;
using Furl.Text;
using Furl.Text.SourceMaps;
using Furl.Transforms.Css;
using Furl.Transforms.Json;

namespace Furl.BuiltIns;

/// <summary>Makes the JavaScript side of an imported style sheet. The sheet itself waits for the output.</summary>
internal static class StyleModules
{
    private const string AssetMark = "\0asset\0";

    public static void Transform(BuiltInContext module, string file, ModuleType type, StyleSheetLoader loader, CssOptions options, AssetModules assets)
    {
        // The bytes as they were read, so that those that are not UTF-8 are noticed.
        var sheet = loader.Load(file, module.Bytes is null ? module.Code : new(TextDecoding.ToUtf8(module.Bytes)));
        loader.Warnings.ForEach(module.Result.Warnings.Add);
        foreach (var path in loader.FilesRead)
            module.AddWatchFile(path);

        var code = new StringBuilder();
        if (type == ModuleType.CssObject)
        {
            code.Append($"const sheet = new CSSStyleSheet();\nsheet.replaceSync({TextOf(sheet)});\nexport default sheet;");
        }
        else if (type == ModuleType.CssText || (sheet.Exports is null && !options.Inject))
        {
            code.Append($"export default {TextOf(sheet)};");
        }
        else if (sheet.Exports is null)
        {
            code.Append($"const css = {TextOf(sheet)};\nexport default css;\n{Injection("css")}");
        }
        else
        {
            var json = string.Join(", ", sheet.Exports.Select(name => $"{JsonText.Quote(name.Key)}: {JsonText.Quote(name.Value)}"));
            var names = JsonModule.Transform(file, new($"{{ {json} }}"));
            foreach (var dependency in options.Inject ? sheet.Dependencies : [])
                code.Append($"import {JsString.Quote(dependency.Path)};\n");
            code.Append(names.ToString()).Append(options.Inject ? "\n" + Injection(TextOf(sheet)) : "");
        }
        module.Replace(new(code.ToString()), map: null);
        if (type == ModuleType.Css && options.Inject)
            module.Result.Options = new(SideEffects.Possible);
        else if (type == ModuleType.Css)
            module.Result.Data = sheet;

        string TextOf(StyleSheet root)
        {
            using var writer = new CssWriter();
            var urls = new List<string>();
            new StyleBundle([root]).Print(writer, options.Minify, asset =>
            {
                urls.Add(assets.UrlOf(module, asset.Path, asset.Bytes));
                return AssetMark;
            });
            var pieces = Wtf8.Decode(writer.Text).Split(AssetMark, urls.Count + 1);
            return string.Join(" + ", pieces.Select((piece, index) => (index == 0 ? "" : urls[index - 1] + " + ") + JsString.Quote(piece)));
        }
    }

    private static string Injection(string text) =>
        $"if (typeof globalThis.document !== 'undefined') globalThis.document.head.appendChild(globalThis.document.createElement('style')).textContent = {text};";
}
