using Furl.Graph.Loading;
using Furl.Output;
using Furl.Rendering;

namespace Furl;

// The outputs of one build may overlap on one flow, but must not be generated on several threads at once.
internal sealed partial class Build
{
    public async Task<OutputBundle> GenerateAsync(OutputOptions output)
    {
        var bundle = OpenOutput(output, out _);
        await RenderAsync(bundle, hooks: null);
        bundle.Finish();
        return bundle;
    }

    /// <summary>Checks the options, and gives the output its own list of emitted files.</summary>
    public OutputBundle OpenOutput(OutputOptions output, out EmittedFiles emitted)
    {
        OptionValues.Validate(output, Options.Input.Count, Options.HasNamedInput, Options.PreserveEntrySignatures == EntrySignature.None);
        emitted = Loader.EmittedFiles.Fork();
        return new OutputBundle(output, emitted, Options.OnLog);
    }

    /// <summary>Fills the bundle, up to where the <c>generateBundle</c> hooks run.</summary>
    public async Task RenderAsync(OutputBundle bundle, IOutputHooks? hooks)
    {
        try
        {
            await new OutputGenerator(Graph, bundle, hooks, Timings).GenerateAsync(async id => await Loader.LoadManualChunkModuleAsync(id));
        }
        finally
        {
            Graph.FlushLogs();
        }
    }
}
