using Furl.Binding;
using Furl.Text;

namespace Furl.Graph;

/// <summary>A module that stays outside the bundle.</summary>
internal sealed class ExternalModule(string id) : ModuleBase(id)
{
    private readonly Dictionary<Atom, int> _suggestions = [];
    private int _mostSuggestions;

    /// <summary>Whether an absolute id is written relative to the importing chunk.</summary>
    public bool RenormalizesPath { get; set; }

    /// <summary>The local name most often given to its default or namespace, or else one made from its id.</summary>
    public string SuggestedVariableName
    {
        get => field ??= Identifiers.MakeLegal(Id[(Id.AsSpan().LastIndexOfAny('/', '\\') + 1)..]);
        private set;
    }

    /// <summary>Some kept code refers to one of its exports.</summary>
    public bool IsUsed { get; set; }

    public bool IsReexported { get; set; }

    /// <summary>By imported name, in order of first mention.</summary>
    public Dictionary<Atom, ExternalVariable> Variables { get; } = [];

    public ExternalVariable VariableFor(Atom name)
    {
        if (!Variables.TryGetValue(name, out var variable))
            Variables[name] = variable = new ExternalVariable(this, name);
        return variable;
    }

    public void SuggestName(Atom name)
    {
        var count = _suggestions[name] = _suggestions.GetValueOrDefault(name) + 1;
        if (count > _mostSuggestions)
            (_mostSuggestions, SuggestedVariableName) = (count, name.Text);
    }
}
