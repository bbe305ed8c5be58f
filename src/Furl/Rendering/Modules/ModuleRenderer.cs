using Furl.Graph;
using Furl.Text;

namespace Furl.Rendering.Modules;

internal sealed partial class ModuleRenderer
{
    /// <summary>The module's kept statements, trimmed, without its namespace object. Safe on any thread.</summary>
    public static EditBuffer Render(Module module, IChunkContext chunk) => throw new NotImplementedException();
}
