using Furl.Graph.Loading;
using Furl.Resolution;
using Furl.Syntax;
using Furl.Transforms;
using Furl.Transforms.CommonJs;
using Furl.Transforms.TypeScript;

namespace Furl.BuiltIns;

// Tells CommonJS from ES modules while the graph loads. CommonJsLinker does the rest afterwards.
internal sealed partial class BuiltInPipeline
{
    /// <summary>Answers for the helper modules and for <c>require</c>. False leaves the request to the usual resolution.</summary>
    private bool TryResolveForScripts(ResolveRequest request, out ResolveResult? result)
    {
        result = null;
        if (request.Specifier is CommonJsHelpers.Id or DecoratorHelpers.Id || request.Importer == CommonJsHelpers.Id)
        {
            result = new(request.Specifier) { External = request.Importer == CommonJsHelpers.Id ? Externality.External : Externality.Bundled, Options = new(SideEffects.None) };
            return true;
        }

        if (!request.IsRequire)
            return false;

        // What cannot be bundled is left to the runtime, as the code may be ready for it to fail.
        var resolved = _resolver.Resolve(request.Specifier, request.Importer, ImportKind.Require);
        if (resolved.Kind != ResolvedKind.Refused && !resolved.Id.EndsWith(".node", StringComparison.Ordinal))
            result = Answer(resolved, request);
        return true;
    }

    private bool IsDeclaredAsEsModule(string file) => files.Paths.Extension(file) switch
    {
        ".mjs" or ".mts" => true,
        ".cjs" or ".cts" => false,
        _ => !file.Contains('\0') && _resolver.PackageOf(file)?.Type == "module",
    };

    /// <param name="module">The module.</param>
    /// <param name="file">Its id without a query.</param>
    /// <param name="isScript">Whether it had no module syntax of its own. Transforms may have added imports since.</param>
    /// <param name="isTypeScript">TypeScript is strict code, and may use <c>require</c> in any kind of package.</param>
    private void FindCommonJs(BuiltInContext module, string file, bool isScript, bool isTypeScript)
    {
        var tree = TreeOf(module);
        var hasExports = !isScript && HasExports(tree);
        if (!isScript && (!CommonJsModule.MentionsCommonJs(tree, onlyRequire: hasExports) || (!isTypeScript && IsDeclaredAsEsModule(file))))
            return;
        var names = new NameIndex(tree);
        var code = new CommonJsModule(tree, names, isCommonJs: !hasExports, isSloppy: isScript && !isTypeScript && !SloppyCode.SaysUseStrict(tree.Root));
        if (isScript && !IsCommonJs(code, file, isTypeScript))
        {
            if (code.Requires.Count == 0 && !file.EndsWith(".mjs", StringComparison.Ordinal))
                (module.Result.Script ??= new()).AsCommonJs = code;
            return;
        }

        // With imports, only an assignment to the exports makes it CommonJS.
        if (!isScript && !hasExports && !code.ExportsUses.Exists(static use => use.Kind != NodeKind.ThisExpression && (Expressions.IsWritten(use) || Expressions.IsWritten(use.Parent))))
            code = new(tree, names, isCommonJs: false, isSloppy: false);
        if (!code.IsCommonJs && code.Requires.Count == 0)
            return;
        var requires = code.Requires.Select(static require => require.Specifier).ToHashSet();
        (module.Result.Script ??= new()).CommonJs = code;
        module.Tree = Parser.Parse(CommonJsLinker.StandInFor(code, requires), new() { File = module.Id, Jsx = true });
        foreach (var statement in tree.Root.Statements)
        {
            if (statement.Kind is NodeKind.ImportDeclaration or NodeKind.ExportNamedDeclaration or NodeKind.ExportAllDeclaration && statement.Source.Exists)
                requires.Remove(statement.Source.StringValue);
        }

        module.Result.Requires = requires;
    }

    private bool IsCommonJs(CommonJsModule code, string file, bool isTypeScript) => code.Tree.Facts.IsScriptOnly || files.Paths.Extension(file) is ".cjs" or ".cts"
        || (code.ReliesOnCommonJs && (isTypeScript || !IsDeclaredAsEsModule(file)));

    private static bool HasExports(SyntaxTree tree)
    {
        foreach (var statement in tree.Root.Statements)
        {
            if (statement.Kind is NodeKind.ExportNamedDeclaration or NodeKind.ExportDefaultDeclaration or NodeKind.ExportAllDeclaration)
                return true;
        }

        return false;
    }
}
