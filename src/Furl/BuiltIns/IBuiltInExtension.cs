using Furl.Graph.Loading;
using Furl.Resolution;
using Furl.Transforms.Jsx;

namespace Furl.BuiltIns;

/// <summary>How far the built-ins have got with a JavaScript or TypeScript module.</summary>
internal enum ScriptStage { Source, WithoutTypes, Lowered }

/// <summary>Steps of a host's own among the built-ins. Like them, they run on many threads at once.</summary>
internal interface IBuiltInExtension
{
    /// <param name="request">An import.</param>
    /// <param name="resolve">The built-in resolution.</param>
    ResolveResult? Resolve(ResolveRequest request, Func<ResolveRequest, ResolveResult?> resolve);

    /// <summary>Whether a JavaScript module has type annotations, to be erased as TypeScript's are.</summary>
    bool HasTypes(BuiltInContext module);

    /// <summary>How JSX is written where a file's comments do not say. Null leaves it to tsconfig.json.</summary>
    JsxSettings? JsxFor(TsConfig? config);

    void Transform(BuiltInContext module, ScriptStage stage);
}
