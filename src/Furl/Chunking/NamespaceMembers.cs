using System.Globalization;
using Furl.Graph;
using Furl.Graph.Linking;

namespace Furl.Chunking;

internal static class NamespaceMembers
{
    /// <summary>The kept members of a module's namespace object, in the order of JavaScript's keys: array indices first.</summary>
    public static List<Export> Of(Module module)
    {
        var members = module.Exports.All.FindAll(export => export.Name is not ['*', ..] && export.Variable.IsIncluded
            && !(module.SyntheticExports is { IsExposed: false } hidden && hidden.Name == export.Name));
        return members.Exists(static export => IndexOf(export.Name) != uint.MaxValue) ? [.. members.OrderBy(static export => IndexOf(export.Name))] : members;
    }

    private static uint IndexOf(string name) =>
        name is "0" or [>= '1' and <= '9', ..] && uint.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out var index) ? index : uint.MaxValue;
}
