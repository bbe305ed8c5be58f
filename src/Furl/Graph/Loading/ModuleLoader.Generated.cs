namespace Furl.Graph.Loading;

internal sealed partial class ModuleLoader
{
    /// <summary>Makes records of the modules that the built-ins added after loading, so that plugins can ask about them too.</summary>
    public void AdoptGenerated(ModuleGraph graph)
    {
        foreach (var module in graph.Modules.Where(module => !_records.ContainsKey(module.Id)))
        {
            var targets = module.Loaded!.StaticImports.Select(import => _records[module.Resolutions[import.Specifier].Id]).ToArray();
            var record = new ModuleRecord(module, firstImporter: null, meta: null)
            {
                Parsed = module.Loaded,
                Targets = targets,
                Imports = Array.ConvertAll(targets, static target => new ResolvedId(target.Id, Externality.Bundled, ImportAttributes.None)),
                IsRequired = true,
                IsInGraph = true,
            };
            record.Reach(LoadStage.Done);
            _records.Add(module.Id, record);
        }
    }
}
