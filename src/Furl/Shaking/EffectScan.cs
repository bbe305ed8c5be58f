using Furl.Text;

namespace Furl.Shaking;

/// <summary>The state of one search for effects, which follows calls into function bodies.</summary>
internal sealed class EffectScan
{
    private struct Visit
    {
        public int Generation;
        public int Subject;
        public Use Use;
        public PropertyPath Path;
        public Interaction Call;
    }

    /// <summary>What stays inside the code being searched, and so is no effect of it.</summary>
    public struct Contained
    {
        public bool Breaks, Continues, Returns;

        /// <summary>Labels before this index in <see cref="Labels"/> belong to a caller.</summary>
        public int FirstLabel;
    }

    public Contained Inside;

    /// <summary>Control cannot get to the point that the search has reached.</summary>
    public bool IsUnreachable;
    public bool HasBreak;

    // Reused from search to search: a new generation empties the table.
    private Visit[] _visits = new Visit[64];
    private int _generation, _count;

    public List<Atom> Labels { get; } = [];

    public List<Atom> UsedLabels { get; } = [];

    /// <summary>The <c>this</c> of each function being searched, innermost last.</summary>
    public List<(Entity Variable, Value Value)> ThisValues { get; } = [];

    public void Reset()
    {
        (Inside, IsUnreachable, HasBreak, _count) = (default, false, false, 0);
        _generation++;
        Labels.Clear();
        UsedLabels.Clear();
        ThisValues.Clear();
    }

    /// <summary>False if the search has already put this question to the subject, which ends recursion.</summary>
    public bool TryVisit(int subject, PropertyPath path, in Interaction interaction)
    {
        var call = interaction.IsCall ? interaction : default;
        ref var visit = ref Find(subject, path, interaction.Use, call);
        if (visit.Generation == _generation)
            return false;
        visit = new Visit { Generation = _generation, Subject = subject, Use = interaction.Use, Path = path, Call = call };
        if (++_count * 2 > _visits.Length)
            Grow();
        return true;
    }

    private ref Visit Find(int subject, PropertyPath path, Use use, in Interaction call)
    {
        var hash = (uint)((subject * 31 + path.GetHashCode()) * 31 + call.GetHashCode()) * 0x9E3779B1;
        for (var at = (int)(hash >> 8); ; at++)
        {
            ref var visit = ref _visits[at & (_visits.Length - 1)];
            if (visit.Generation != _generation || (visit.Subject == subject && visit.Use == use && visit.Path.Equals(path) && visit.Call.Equals(call)))
                return ref visit;
        }
    }

    private void Grow()
    {
        var old = _visits;
        _visits = new Visit[old.Length * 4];
        foreach (var visit in old)
        {
            if (visit.Generation == _generation)
                Find(visit.Subject, visit.Path, visit.Use, visit.Call) = visit;
        }
    }
}
