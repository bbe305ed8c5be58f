using Furl.Cli.Terminal;

namespace Furl.Cli.Options;

internal static class ConfigurationSearch
{
    private static readonly string[] RollupNames = ["rollup.config.mjs", "rollup.config.cjs", "rollup.config.js", "rollup.config.ts"];

    /// <summary>The file that the flags ask for. With no entry at all, furl.json applies without being asked for.</summary>
    public static string? Find(Flags flags, Dialect dialect)
    {
        var flag = flags.Command["config"];
        var names = dialect == Dialect.Furl ? [ConfigurationFile.JsonName, .. RollupNames] : RollupNames;
        if (flag.AsBoolean() == true)
            return Array.Find(names, File.Exists) ?? throw CliLogs.NoDefaultConfiguration(names).ToException();
        if (dialect == Dialect.Furl && flag is null && flags.Input["input"] is null && flags.Command["stdin"] is null && File.Exists(ConfigurationFile.JsonName))
            return ConfigurationFile.JsonName;
        return flag.AsText();
    }
}
