using System.Text.Json.Nodes;
using Furl.BuiltIns;
using Furl.Resolution;
using Furl.Transforms.Css;

namespace Furl.Configuring;

/// <summary>Turns a checked option tree into the options of the built-ins.</summary>
internal static class BuiltInOptionsReader
{
    /// <summary>Null if the built-ins are off.</summary>
    public static BuiltInOptions? Read(Configuration configuration)
    {
        var tree = configuration.Input;
        if (tree["builtins"].AsBoolean() == false)
        {
            var idle = Array.Find(OptionTable.BuiltIns, option => option.Name != "builtins" && tree[option.Name] is not null);
            return idle is null ? null : throw OptionLogs.NeedsBuiltIns(idle.Name).ToException();
        }
        return new()
        {
            Resolve = ReadResolve(tree),
            Define = tree["define"].Pairs(),
            Css = ReadCss(tree) with { Minify = configuration.Outputs.All(output => MinifyOptionsReader.IsOn(output["minify"])) },
        };
    }

    private static ResolveOptions ReadResolve(JsonObject tree) => new()
    {
        Platform = tree["platform"].AsText() switch { "browser" => Platform.Browser, "node" => Platform.Node, _ => Platform.Neutral },
        Conditions = tree["conditions"].Texts(),
        MainFields = tree["mainFields"].Texts(),
        Aliases = tree["alias"].Pairs(),
        TsConfig = tree["tsconfig"].AsText(),
        PackageExternals = tree["packageExternals"] is { } group && group.AsBoolean() != false ? ReadPackageExternals(group) : null,
    };

    private static PackageExternalOptions ReadPackageExternals(JsonNode group) => new()
    {
        Dependencies = group.Member("dependencies").AsBoolean() ?? true,
        PeerDependencies = group.Member("peerDependencies").AsBoolean() ?? true,
        OptionalDependencies = group.Member("optionalDependencies").AsBoolean() ?? true,
        DevDependencies = group.Member("devDependencies").AsBoolean() ?? false,
        Include = group.Member("include").Texts(),
        Exclude = group.Member("exclude").Texts(),
        PackagePaths = group.Member("packagePaths").Texts(),
    };

    private static CssOptions ReadCss(JsonObject tree) => new()
    {
        Modules = tree["cssModules"].AsText() switch { "all" => CssModuleFiles.All, "none" => CssModuleFiles.None, _ => default },
        ModuleNames = tree["cssModuleNames"].AsText() ?? new CssOptions().ModuleNames,
        Inject = tree["cssInject"].AsBoolean() ?? false,
    };
}
