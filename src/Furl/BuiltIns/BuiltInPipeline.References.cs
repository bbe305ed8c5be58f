using Furl.Diagnostics;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Resolution;
using Furl.Syntax;

namespace Furl.BuiltIns;

// The steps for a script that has become plain JavaScript: the files that it names outside static imports.
internal sealed partial class BuiltInPipeline
{
    private void FollowReferences(BuiltInContext module, string file)
    {
        if (HasStrayBytes(module))
            CheckStrayBytesAreInComments(module, file);
        if (TreeOf(module).Facts.HasDynamicImport)
            Apply(module, new VariableImports(files, module, file).Replace(TreeOf(module)));
        if (module.Code.Bytes.AsSpan().IndexOf("import.meta.url"u8) >= 0)
            Apply(module, Assets.ReplaceUrls(module, TreeOf(module), file, options.Resolve.Platform == Platform.Node));
    }

    /// <summary>A page that no plugin has read would only be copied, without the scripts that it names.</summary>
    private void RefusePages(ModuleGraph graph)
    {
        foreach (var entry in graph.Entries)
        {
            if (files.Paths.ExtName(entry.Id).ToLowerInvariant() is ".html" or ".htm" or ".xhtml"
                && entry.Loaded?.BuiltIn is { Files: [{ Value: EmittedAsset }], Script: null }
                && entry.Source.Bytes.AsSpan().StartsWith("export default import.meta."u8))
            {
                throw Logs.PageAsEntry(entry.Id).ToException();
            }
        }
    }

    private static void CheckStrayBytesAreInComments(BuiltInContext module, string file)
    {
        var code = module.Code;
        var from = 0;
        var comments = TreeWithCommentsOf(module).Facts.Comments;
        foreach (var comment in comments.Append(new(code.Length, code.Length)))
        {
            if (code.Slice(from, comment.Start).IndexOf("\uFFFD"u8) is >= 0 and var offset)
            {
                // Users cannot mend an installed file, and a file may also hold a real U+FFFD.
                var log = Logs.NotUtf8().At(new(module.Id, code, from + offset, from + offset + 3));
                if (!TsConfigCache.IsInstalled(file) && module.Bytes.AsSpan().IndexOf("\uFFFD"u8) < 0)
                    throw new BuildException(log);
                module.Warn(log);
                return;
            }
            from = comment.End;
        }
    }
}
