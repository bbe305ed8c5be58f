using System.Globalization;
using System.Text;
using Furl.Binding;
using Furl.Graph;

namespace Furl.Chunking;

/// <summary>The exports of one chunk, from name to variable and back. No variable is an alias.</summary>
internal sealed class ExportTable
{
    private readonly Dictionary<string, SymbolId> _byName = [];
    private readonly OrderedDictionary<SymbolId, List<string>> _byVariable = [];
    private readonly Dictionary<string, SymbolId> _promised = [];
    private Dictionary<string, int>? _suffixes;
    private int _shortNames = 9;

    /// <summary>The external modules that it has <c>export *</c> from.</summary>
    public OrderedSet<ExternalModule> Stars { get; } = [];

    /// <summary>In the order in which they were added.</summary>
    public IEnumerable<SymbolId> Variables => _byVariable.Keys;

    public IEnumerable<KeyValuePair<string, SymbolId>> Sorted =>
        _byName.OrderBy(static export => export.Key, StringComparer.Ordinal);

    /// <summary>As plugins see them: sorted, and with <c>*id</c> for each star.</summary>
    public string[] Names =>
        [.. _byName.Keys.Concat(Stars.Select(static star => "*" + star.Id)).Order(StringComparer.Ordinal)];

    public List<string>? NamesOf(SymbolId variable) => _byVariable.GetValueOrDefault(variable);

    /// <summary>Keeps names for an entry's exports, unless one of them is promised for another variable.</summary>
    public bool Promise(List<(string Name, SymbolId Variable)> exports)
    {
        if (exports.Exists(export => _promised.GetValueOrDefault(export.Name, export.Variable) != export.Variable))
            return false;
        exports.ForEach(export => _promised[export.Name] = export.Variable);
        return true;
    }

    public void Add(string name, SymbolId variable)
    {
        if (!_byName.TryAdd(name, variable))
            return;
        if (!_byVariable.TryAdd(variable, [name]))
            _byVariable[variable].Add(name);
    }

    /// <summary>Exports a variable that only other chunks use, unless it already has a name.</summary>
    public void Share(SymbolId variable, string ownName, bool minify)
    {
        if (!_byVariable.ContainsKey(variable))
            Add(minify ? ShortName(ownName) : NumberedName(ownName), variable);
    }

    /// <summary>The initial if that is free, else the next free identifier of <c>a</c>, <c>b</c>… <c>a0</c>…</summary>
    private string ShortName(string ownName)
    {
        var name = Rune.GetRuneAt(ownName, 0).ToString();
        while (_byName.ContainsKey(name) || char.IsAsciiDigit(name[0]) || Identifiers.IsReserved(name))
            name = Identifiers.ToBase64(++_shortNames);
        return name;
    }

    private string NumberedName(string ownName)
    {
        var name = ownName;
        while (_byName.ContainsKey(name))
        {
            var number = (_suffixes ??= [])[ownName] = _suffixes.GetValueOrDefault(ownName) + 1;
            name = ownName + "$" + number.ToString(CultureInfo.InvariantCulture);
        }

        return name;
    }
}
