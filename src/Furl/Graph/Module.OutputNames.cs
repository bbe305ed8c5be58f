using Furl.Text;

namespace Furl.Graph;

internal sealed partial class Module
{
    /// <summary>What the build's latest output called each top-level variable. Null before the first output.</summary>
    public Dictionary<Atom, string?>? OutputNames { get; set; }
}
