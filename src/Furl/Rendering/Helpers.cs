using Furl.Output;

namespace Furl.Rendering;

/// <summary>The names of the helpers that a chunk may declare, and which of them each kind of interop needs.</summary>
internal static class Helpers
{
    public const string CurrentScript = "_documentCurrentScript";
    public const string DefaultCompat = "_interopDefaultCompat";
    public const string Default = "_interopDefault";
    public const string NamespaceCompat = "_interopNamespaceCompat";
    public const string NamespaceDefaultOnly = "_interopNamespaceDefaultOnly";
    public const string NamespaceDefault = "_interopNamespaceDefault";
    public const string Namespace = "_interopNamespace";
    public const string MergeNamespaces = "_mergeNamespaces";

    /// <summary>In the order of their declarations.</summary>
    public static string[] All => [CurrentScript, DefaultCompat, Default, NamespaceCompat, NamespaceDefaultOnly, NamespaceDefault, Namespace, MergeNamespaces];

    public static string? ForDefault(Interop interop) => interop switch { Interop.Auto => Default, Interop.Compat => DefaultCompat, _ => null };

    public static string? ForNamespace(Interop interop) => interop switch
    {
        Interop.Auto => Namespace,
        Interop.Compat => NamespaceCompat,
        Interop.Default => NamespaceDefault,
        Interop.DefaultOnly => NamespaceDefaultOnly,
        _ => null,
    };

    /// <summary>Whether a default import is read as <c>x.default</c>, and not as <c>x</c> itself.</summary>
    public static bool IsDefaultAProperty(Interop interop, bool hasLiveBindings) => interop == Interop.EsModule || (hasLiveBindings && ForDefault(interop) is not null);
}
