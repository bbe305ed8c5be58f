using Furl.Diagnostics;
using Furl.Explaining;
using Furl.Graph.Loading;
using Furl.Output;
using Furl.Rendering;
using Furl.Writing;

namespace Furl;

// The outputs of one build may overlap on one flow, but must not be generated on several threads at once.
internal sealed partial class Build
{
    public async Task<OutputFolder> GenerateAsync(OutputOptions output)
    {
        var bundle = OpenOutput(output);
        await RenderAsync(bundle, hooks: null);
        bundle.Finish();
        return bundle;
    }

    /// <summary>Checks the options, and gives the output its own list of emitted files.</summary>
    public OutputFolder OpenOutput(OutputOptions output)
    {
        OptionValues.Validate(output, Options.Input.Count, Options.HasNamedInput, Options.PreserveEntrySignatures == EntrySignature.None);
        if (output.Report is { Length: > 0 } report && !ReportFormats.IsKnown(report))
            throw new BuildException(Logs.InvalidOutputOption($"output.report cannot write \"{report}\"", "name an .html or a .json file, or give true to print the report"));
        return new OutputFolder(output, Loader.EmittedFiles.Fork(), Options.OnLog);
    }

    /// <summary>Fills the bundle, up to where the <c>generateBundle</c> hooks run.</summary>
    public async Task RenderAsync(OutputFolder bundle, IOutputHooks? hooks)
    {
        try
        {
            await new OutputGenerator(Analysis, bundle, hooks, Timings).GenerateAsync(async id => await Loader.LoadManualChunkModuleAsync(id));
            Explain(bundle);
        }
        finally
        {
            Graph.FlushLogs();
        }
    }

    private void Explain(OutputFolder bundle)
    {
        if (bundle.Options.Why is { } query)
        {
            var (level, log) = Why.Explain(Analysis, query);
            bundle.Log(level, log);
        }

        if (bundle.Options.Report is not { } file)
            return;
        BundleReport report = new();
        report.Add(Analysis, bundle.SortedFiles.OfType<OutputChunk>(), static chunk => chunk.FileName);
        if (file.Length == 0)
            bundle.Log(LogLevel.Info, Logs.Report(report.ToText()));
        else
        {
            var path = Path.GetFullPath(file, bundle.Options.WorkingDirectory);
            new OutputWriter { Inputs = WatchFiles }.Write([new(Path.GetDirectoryName(path)!, Path.GetFileName(path), report.ToFile(file))]);
        }
    }
}
