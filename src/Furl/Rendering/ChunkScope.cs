using System.Runtime.InteropServices;
using Furl.Binding;
using Furl.Chunking;
using Furl.Graph;
using Furl.Output;
using Furl.Text;

namespace Furl.Rendering;

/// <summary>
/// The names in a chunk's one flat scope. Globals keep theirs; later modules choose before earlier ones, so that an entry's
/// own variables read as they were written; imports choose last. Once filled, it can be read on any thread.
/// </summary>
internal sealed class ChunkScope(Chunk chunk, ChunkGraph graph, Snippets snippets)
{
    public const string ShimName = "_missingExportShim";
    private const int ModulesPerBatch = 128;

    /// <summary>The variables that hold a dependency, its default export and its namespace, as far as they are needed.</summary>
    internal sealed class Holders
    {
        public string Module { get; set; } = "";

        public string? Default { get; set; }

        public string? Namespace { get; set; }
    }

    // Each name in use, with the suffix from which to search when it is wanted again.
    private readonly Dictionary<string, int> _used = [];
    private readonly Dictionary<Variable, (string Base, string Code)> _names = [];
    private readonly Dictionary<ChunkBase, Holders> _holders = [];

    private OutputOptions Options => graph.Options;

    private bool HasNativeImports => Options.Format is OutputFormat.Es or OutputFormat.System;

    public string NameOf(Variable variable) => variable.Original switch
    {
        SyntheticVariable synthetic => NameOf(synthetic.SyntheticNamespace) + snippets.Member(synthetic.Name),
        var original => OwnNameOf(original),
    };

    public string BaseNameOf(Variable variable)
    {
        var binding = ChunkLinker.BindingOf(variable);
        return binding.FixedName ?? (_names.TryGetValue(binding, out var name) ? name.Base : binding.Name);
    }

    /// <summary>Differs from <see cref="NameOf"/> for a synthetic export, which needs a variable to be exported from.</summary>
    public string OwnNameOf(Variable variable) => variable.FixedName ?? (_names.TryGetValue(variable, out var name) ? name.Code : variable.Name);

    public Holders HoldersOf(ChunkBase dependency) => CollectionsMarshal.GetValueRefOrAddDefault(_holders, dependency, out _) ??= new();

    /// <param name="generatedGlobals">What generated code inside the modules refers to.</param>
    public void AssignNames(IEnumerable<string> generatedGlobals)
    {
        var declared = new List<Variable>[chunk.Modules.Count];
        var globals = new HashSet<string>[(declared.Length + ModulesPerBatch - 1) / ModulesPerBatch];
        Workers.For(globals.Length, batch =>
        {
            globals[batch] = [];
            for (var index = batch * ModulesPerBatch; index < Math.Min(declared.Length, (batch + 1) * ModulesPerBatch); index++)
            {
                declared[index] = [.. chunk.Modules[index].IncludedTopLevelVariables().Where(static variable => variable.Original == variable)];
                globals[batch].UnionWith(chunk.Modules[index].IncludedGlobalNames());
            }
        });
        var count = declared.Sum(static variables => variables.Count);
        _used.EnsureCapacity(count + 64);
        _names.EnsureCapacity(count + chunk.Imports.Count);
        foreach (var name in ReservedNames().Concat(generatedGlobals).Concat(globals.SelectMany(static names => names)))
            _used.TryAdd(name, 1);

        if (!HasNativeImports)
            KeepReassignedExportsOnExportsObject();
        for (var index = chunk.Modules.Count - 1; index >= 0; index--)
            NameDeclarations(chunk.Modules[index], declared[index]);
        if (HasNativeImports)
            NameNativeImports();
        else
            NameRequiredImports();
    }

    /// <summary>The same in every format, so that a later bundler can turn an ES bundle into any other.</summary>
    private string[] ReservedNames() =>
        ["Object", "Promise", "module", "exports", "require", "__filename", "__dirname", .. Helpers.All, .. Options.GeneratedCode.Symbols ? ["Symbol"] : Array.Empty<string>()];

    private void KeepReassignedExportsOnExportsObject()
    {
        foreach (var name in chunk.Output.Exports)
        {
            if (chunk.VariablesByExportName[name] is { IsReassigned: true, IsId: false } variable)
                SetMember(variable, "exports", name);
        }
    }

    private void NameDeclarations(Module module, List<Variable> variables)
    {
        // A build's later outputs reuse the names of its earlier ones where they can.
        Dictionary<Atom, string>? earlier = module.OutputNames is null ? null : [];
        foreach (var (declared, name) in module.OutputNames ?? [])
            earlier![declared] = name;
        var given = new (Atom, string)[variables.Count];
        var count = 0;
        foreach (var variable in variables)
        {
            ref var slot = ref CollectionsMarshal.GetValueRefOrAddDefault(_names, variable, out var isNamed);
            if (isNamed)
                continue;
            if (earlier?.GetValueOrDefault(variable.Atom) is not { } name || variable.ForbiddenNames?.Contains(name) == true || !_used.TryAdd(name, 1))
                name = Claim(variable.Name, variable.ForbiddenNames);
            earlier?[variable.Atom] = name;
            (slot, given[count++]) = ((name, name), (variable.Atom, name));
        }

        Array.Resize(ref given, count);
        module.OutputNames = earlier is null ? given : [.. earlier.Select(static pair => (pair.Key, pair.Value))];
        if (chunk.Namespaces.Contains(module))
            Name(module.Exports.Namespace, module.Exports.Namespace.Name);
    }

    private void NameNativeImports()
    {
        foreach (var (dependency, _) in ForeignVariables().Where(static foreign => foreign.Variable.IsNamespace).DistinctBy(static foreign => foreign.Owner))
        {
            if (Options.PreserveModules || dependency is ExternalChunk)
                HoldersOf(dependency).Module = Claim(dependency.SuggestedVariableName);
        }

        foreach (var variable in chunk.Imports)
        {
            if (variable.IsNamespace && (Options.PreserveModules || variable is ExternalVariable))
                Set(variable, HoldersOf(graph.OwnerOf(variable.Module!)).Module);
            else
                Name(variable, variable is ExternalVariable external ? PreferredNameOf(external) : Identifiers.MakeLegal(variable.Name));
        }

        foreach (var name in chunk.Output.Exports)
        {
            if (chunk.VariablesByExportName[name] is SyntheticVariable synthetic && !_names.ContainsKey(synthetic))
                Name(synthetic, Syntax.JsChars.IsIdentifierName(synthetic.Name) ? synthetic.Name : Identifiers.MakeLegal(synthetic.Name));
        }
    }

    private static string PreferredNameOf(ExternalVariable variable)
    {
        var module = variable.External;
        if (variable.IsSourcePhase)
            return module.SuggestedVariableName + "__source";
        if (variable.Atom != Names.Default)
            return Identifiers.MakeLegal(variable.Name);
        return module.Variables.GetValueOrDefault(Names.Star) is { IsIncluded: true } ? module.SuggestedVariableName + "__default" : module.SuggestedVariableName;
    }

    private void NameRequiredImports()
    {
        NameHolders();
        foreach (var variable in chunk.Imports)
        {
            var owner = graph.OwnerOf(variable.Module!);
            var holders = HoldersOf(owner);
            if (owner is Chunk exporter)
            {
                if (Options.PreserveModules && variable.IsNamespace)
                    Set(variable, holders.Namespace ?? holders.Module);
                else if (exporter.ExportMode == ExportMode.Default)
                    Set(variable, holders.Module);
                else
                    SetMember(variable, holders.Module, exporter.ExportNameOf(variable));
            }
            else if (variable.IsNamespace)
                Set(variable, holders.Namespace ?? holders.Module);
            else if (variable.Atom != Names.Default)
                SetMember(variable, holders.Module, variable.Name);
            else if (Helpers.IsDefaultAProperty(((ExternalChunk)owner).Interop, Options.ExternalLiveBindings))
                SetMember(variable, holders.Default ?? holders.Module, "default");
            else
                Set(variable, holders.Default ?? holders.Module);
        }
    }

    private void NameHolders()
    {
        HashSet<ChunkBase> dependencies = [], withNamespace = [];
        HashSet<ExternalChunk> withDefault = [];
        foreach (var (owner, variable) in ForeignVariables())
        {
            dependencies.Add(owner);
            if (owner is ExternalChunk external && variable.Atom == Names.Default && Helpers.ForDefault(external.Interop) is not null)
                withDefault.Add(external);
            else if (variable.IsNamespace && NeedsNamespaceHelper(owner, variable))
                withNamespace.Add(owner);
        }

        // These formats pass every dependency as an argument.
        if (Options.Format != OutputFormat.Cjs)
            dependencies.UnionWith(chunk.Dependencies);
        foreach (var dependency in dependencies)
            HoldersOf(dependency).Module = Claim(dependency.SuggestedVariableName);
        foreach (var dependency in withNamespace)
            HoldersOf(dependency).Namespace = Claim(dependency.SuggestedVariableName + "__namespace");
        foreach (var external in withDefault)
        {
            var holders = HoldersOf(external);
            holders.Default = (Options.ExternalLiveBindings ? holders.Namespace : null) ?? Claim(external.SuggestedVariableName + "__default");
        }
    }

    private bool NeedsNamespaceHelper(ChunkBase owner, Variable variable) => owner is ExternalChunk external
        ? Helpers.ForNamespace(external.Interop) is not null
            && (chunk.Imports.Contains(variable) || chunk.ExportNamesByVariable.GetValueOrDefault(variable)?.Exists(static name => name is not ['*', ..]) == true)
        : ((Chunk)owner).ExportMode == ExportMode.Default && Options.PreserveModules;

    private IEnumerable<(ChunkBase Owner, Variable Variable)> ForeignVariables() => chunk.ExportNamesByVariable.Keys.Concat(chunk.Imports).Concat(chunk.VariablesByExportName.Values)
        .Select(variable => (Owner: variable is ExternalVariable ? graph.OwnerOf(variable.Module!) : graph.ChunkOf(variable.Module)!, Variable: variable))
        .Where(foreign => foreign.Owner is not null && foreign.Owner != chunk);

    private void Name(Variable variable, string wanted) => Set(variable, Claim(wanted, variable.ForbiddenNames));

    private void Set(Variable variable, string name) => _names[variable] = (name, name);

    private void SetMember(Variable variable, string holder, string member) => _names[variable] = (holder, holder + snippets.Member(member));

    /// <summary>The wanted name, or the first free of <c>name$1</c>, <c>name$2</c> and so on.</summary>
    private string Claim(string wanted, HashSet<string>? forbidden = null)
    {
        var isFree = !_used.TryGetValue(wanted, out var next);
        if (isFree && forbidden?.Contains(wanted) != true && !Identifiers.IsReserved(wanted))
        {
            _used.Add(wanted, 1);
            return wanted;
        }

        var suffix = isFree ? 1 : next;
        string name;
        do
            name = string.Concat(wanted, "$", Identifiers.ToBase64(suffix++));
        while (forbidden?.Contains(name) == true || !_used.TryAdd(name, 1));
        if (forbidden is null)
            _used[wanted] = suffix;
        return name;
    }
}
