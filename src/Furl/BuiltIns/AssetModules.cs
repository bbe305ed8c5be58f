using Furl.Binding;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Graph.Loading;
using Furl.Resolution;
using Furl.Syntax;
using Furl.Text;

namespace Furl.BuiltIns;

/// <summary>Files that are not code, reached through an import or <c>new URL("./file", import.meta.url)</c>, and workers.</summary>
internal readonly struct AssetModules(FileCache files, Resolver resolver)
{
    public void Transform(BuiltInContext module, string file, ModuleType type)
    {
        var bytes = module.Bytes ?? module.Code.Bytes;
        var value = type switch
        {
            ModuleType.Text => JsString.Quote(module.Code.ToString()),
            ModuleType.Bytes => $"/* @__PURE__ */ Uint8Array.from(/* @__PURE__ */ atob(\"{Convert.ToBase64String(bytes)}\"), character => character.charCodeAt(0))",
            _ => UrlOf(module, file, bytes),
        };
        module.Replace(new($"export default {value};"), map: null);
    }

    /// <summary>An expression for the address of a copy of the file, which is written only if the expression is kept.</summary>
    public string UrlOf(BuiltInContext module, string file, byte[] bytes) => UrlOf(module.Emit(Describe(files, file, bytes) with { NeedsCodeReference = true }));

    public static EmittedAsset Describe(FileCache files, string file, byte[] bytes) => new()
    {
        Name = files.Paths.BaseName(file),
        OriginalFileName = files.Paths.ToForwardSlashes(files.Paths.Relative(files.CurrentDirectory, file)),
        Source = bytes,
    };

    /// <summary>Points each <c>new URL(…, import.meta.url)</c> that names a file at that file's place in the output.</summary>
    public SourceEdits? ReplaceUrls(BuiltInContext module, SyntaxTree tree, string file, bool isForNode)
    {
        SourceEdits? edits = null;
        var workers = new WorkerStarts(tree);
        for (var index = 1; index < tree.Nodes.Length; index++)
        {
            var node = new Node(tree, index);
            if (node.Kind != NodeKind.NewExpression || RelativeUrlOf(node) is not { } url || Locate(url, file) is not var (target, suffix))
                continue;
            string address;
            var isScript = ModuleTypes.Of(files.Paths.Extension(target)) == ModuleType.Script;
            var starts = isScript ? workers.StartedWith(node) : [];
            if (starts.Count > 0 || files.Paths.Extension(target) is ".ts" or ".tsx" or ".mts" or ".jsx")
            {
                var referenceId = module.Emit(new EmittedChunk(target));
                address = UrlOf(referenceId);
                foreach (var start in isForNode ? [] : starts)
                    WorkerStarts.LeaveTypeOpen(start, referenceId, edits ??= new(tree.Source));
            }
            else
            {
                var bytes = files.FileSystem.ReadFile(target, out var error)
                    ?? throw new BuildException(Logs.UnreadableAsset(target, error!.Reason).At(new(file, module.Code, node.Start, node.End)));
                module.AddWatchFile(target);
                address = UrlOf(module, target, bytes);
                if (isScript && WorkerStarts.FirstRelativeImportOf(bytes) is { } specifier)
                {
                    var place = new Location(module.Id, module.Code, node.Start, node.End);
                    module.Warn(Logs.ScriptCopiedAlone(target, specifier).At(place));
                }
            }
            var (first, second) = (node.Arguments[0], node.Arguments[1]);
            // The base goes too: in formats other than ES it is a long expression.
            var replacement = suffix.Length == 0 ? address : $"{address} + {JsString.Quote(suffix)}";
            (edits ??= new(tree.Source)).Overwrite(first.Start, first.IsParenthesized || second.IsParenthesized ? first.End : second.End, replacement);
        }
        return edits;
    }

    private static string UrlOf(string referenceId) => "import.meta.ROLLUP_FILE_URL_" + referenceId;

    private static string? RelativeUrlOf(Node call)
    {
        if (!call.Callee.Text.SequenceEqual("URL"u8) || call.Arguments.Count != 2 || !call.Arguments[1].Text.SequenceEqual("import.meta.url"u8))
            return null;
        var argument = call.Arguments[0];
        if (DynamicRequest.IsIgnored(call, argument))
            return null;
        var url = argument.Kind == NodeKind.StringLiteral ? argument.StringValue
            : argument.Kind == NodeKind.TemplateLiteral && argument.Expressions.Count == 0 ? argument.Quasis[0].CookedValue : null;
        return url is null or "" or ['/' or '#' or '?', ..] || url.Contains(':') || url.Contains('\0') ? null : url;
    }

    /// <summary>Null for a directory or a file that is not there yet, which the program may be about to make.</summary>
    private (string Path, string Suffix)? Locate(string url, string importer)
    {
        var end = url.AsSpan().IndexOfAny('?', '#') is >= 0 and var mark ? mark : url.Length;
        var name = Uri.UnescapeDataString(url[..end]);
        if (name.Contains('\0') || !files.Paths.IsAbsolute(importer))
            return null;
        if (files.Find(files.Paths.Resolve(files.Paths.DirName(importer), name)) is { IsFile: true } exact)
            return (exact.Path, url[end..]);
        // `./worker.js` may be worker.ts, and a package's file may be named through the package.
        return !files.Paths.Extension(name).IsEmpty && !name.EndsWith('/') && resolver.Resolve(name, importer) is { Kind: ResolvedKind.File } resolved
            && (files.Paths.Extension(resolved.Id) is ".ts" or ".tsx" or ".mts" || files.Paths.Name(resolved.Id).SequenceEqual(files.Paths.Name(name)))
            ? (resolved.Id, url[end..])
            : null;
    }
}
