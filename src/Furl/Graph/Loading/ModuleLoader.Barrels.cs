namespace Furl.Graph.Loading;

// Takes the re-exports that nobody asks for out of the graph. The crawler has mostly not loaded them.
internal sealed partial class ModuleLoader
{
    /// <summary>Null where no barrel has anything to spare.</summary>
    private async Task<BarrelNeeds?> FindNeedsAsync()
    {
        if (!Barrel.AreLazy(_options) || !_records.Values.Any(static record => record.MayBeBarrel))
            return null;
        HashSet<ModuleRecord> whole = [];
        while (true)
        {
            var entries = _entries.ToLookup(static entry => entry.Owner, static entry => entry.Record!);
            var needs = new BarrelNeeds(whole, entries);
            foreach (var root in RootsOf(_entries.Where(static entry => entry.IsRoot)))
                needs.AddRoot(root);
            var more = needs.Unloaded.Count > 0 ? [.. needs.Unloaded] : FindUnsafeToCut(needs);
            if (more.Count == 0)
                return needs;
            whole.UnionWith(more);
            if (_crawler is not null)
                await _crawler.AskForAllAsync(more.Select(static record => record.Crawled).OfType<CrawledModule>());
            ResolveWhatIsWanted();
            await WhenIdleAsync();
        }
    }

    private List<ModuleRecord> FindUnsafeToCut(BarrelNeeds needs)
    {
        var partial = needs.Partial.Select(static barrel => barrel.Record).ToList();
        if (partial.Count == 0)
            return [];
        var roots = RootsOf(_entries.Where(entry => entry.IsRoot || needs.Reaches(entry.Owner!)));
        var reached = Connect(roots, needs);
        var isNearHazard = OrderHazards.Near(reached.ConvertAll(static record => record.Module));
        foreach (var record in _records.Values)
            record.Disconnect();
        return [.. partial.Where(record => isNearHazard(record.Module)).Union(needs.FindLacking())];
    }

    private void ResolveWhatIsWanted()
    {
        foreach (var record in _records.Values.Where(static record => record.Crawled?.Barrel is not null).ToList())
        {
            for (var index = 0; index < record.Imports.Length; index++)
            {
                if (record.IsPutOff(index) && record.Crawled!.Barrel!.Wanted[index])
                    _ = ResolveImportAsync(record, index);
            }
        }
    }

    /// <summary>What the built-ins emitted for a module goes with it.</summary>
    private void ForgetFilesOfUnneeded(BarrelNeeds needs)
    {
        _entries.RemoveAll(entry => !entry.IsRoot && !needs.Reaches(entry.Owner!));
        foreach (var record in _records.Values.Where(record => record.IsRequired && !needs.Reaches(record)))
        {
            foreach (var (referenceId, _) in record.Parsed?.BuiltIn?.Files ?? [])
                EmittedFiles.Remove(referenceId);
        }

        foreach (var record in _records.Values.Where(static record => record.Node is Module { IsEntry: true }))
            record.Module.IsEntry = false;
        foreach (var entry in _entries)
            entry.Record!.Module.IsEntry |= entry.Chunk.ImplicitlyLoadedAfter.Count == 0;
    }
}
