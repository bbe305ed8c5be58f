using Furl.Text;

namespace Furl.Graph;

internal sealed partial class Module
{
    /// <summary>What the build's outputs have called the top-level variables; the last entry for a name counts.</summary>
    public (Atom Declared, string Name)[]? OutputNames { get; set; }
}
