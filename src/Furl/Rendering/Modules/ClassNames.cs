using Furl.Graph;
using Furl.Shaking;

namespace Furl.Rendering.Modules;

/// <summary>A renamed class keeps its name, as in <c>let A$1 = class A {}</c>, and that name hides others in its body.</summary>
internal static class ClassNames
{
    /// <summary>Names that top-level variables (never aliases) should not get, as a class so named uses them.</summary>
    public static List<(SymbolId Symbol, string Name)>? FindHidden(Module module, Analysis analysis) =>
        throw new NotImplementedException();
}
