using Furl.Graph.Loading;
using Furl.Syntax;

namespace Furl.BuiltIns;

// The steps that make a plain ES module of JavaScript and TypeScript, in order.
internal sealed partial class BuiltInPipeline
{
    /// <param name="module">The module.</param>
    /// <param name="file">Its id without a query.</param>
    private void TransformScript(BuiltInContext module, string file)
    {
        if (module.Bytes is not null && InputSourceMaps.Find(module.Code, file, files.FileSystem) is { } map)
            module.Result.OriginalMap = map;
        FollowReferences(module, file);
        Lower(module);
    }

    private void Lower(BuiltInContext module)
    {
    }

    /// <summary>The current code as an ES module, parsed once until it changes.</summary>
    private SyntaxTree TreeOf(BuiltInContext module) => module.Tree ??= Parser.Parse(module.Code, new() { File = module.Id, Jsx = input.Jsx is not null });
}
