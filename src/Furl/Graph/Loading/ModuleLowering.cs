using Furl.Syntax;
using Furl.Transforms.Lowering;

namespace Furl.Graph.Loading;

/// <summary>The last transform of every module, with or without the built-ins.</summary>
internal static class ModuleLowering
{
    /// <summary>The helpers are always bundled: neither plugins nor the <c>external</c> option are asked.</summary>
    public static ResolvedId? Resolve(ResolveRequest request) => Lowerer.IsHelpers(request.Specifier)
        ? ImportResolver.WithDefaults(new(request.Specifier) { Options = new(SideEffects.None) }, request)
        : null;

    public static byte[]? Load(string id) => Lowerer.IsHelpers(id) ? Lowerer.ReadHelpers() : null;

    public static void Transform(BuiltInContext module, Target target, Func<SyntaxTree> currentTree)
    {
        if (module.IsLowered || Lowerer.IsHelpers(module.Id))
            return;
        module.IsLowered = true;
        foreach (var pass in Lowerer.Passes(target, module.Id, currentTree))
        {
            var code = pass.Run(out var map);
            pass.Warnings.ForEach(module.Warn);
            if (code is not null)
                module.Replace(code, map);
        }
    }
}
