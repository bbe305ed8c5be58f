using System.Diagnostics.CodeAnalysis;
using Furl.Shaking.Summaries;

namespace Furl.Shaking.Solving;

internal enum JobKind : byte { Rule, Reach, Keep }

internal readonly record struct Job(JobKind Kind, int Part, Rule? Rule);

/// <summary>
/// The work that is left. All of one module is done before the next, which keeps its summary in the cache, and modules
/// take turns in execution order, which has most values ready when they are first read. A seed shuffles all that.
/// </summary>
[SuppressMessage("Security", "CA5394", Justification = "The order only has to be repeatable.")]
internal sealed class Agenda(int? seed)
{
    private readonly Random? _random = seed is { } number ? new(number) : null;
    private readonly PriorityQueue<ModuleState, int> _waiting = new();

    // The jobs of the waiting modules, as linked lists. List 0 is empty.
    private Buffer<(Job Job, int Next)> _mail = new() { Count = 1 };
    private int _freeMail;

    // Those of the active module. Parts go first, so that a rule mostly runs once, when it is both reached and kept.
    private Buffer<Job> _parts = new(), _rules = new();
    private int _nextRule;

    public ModuleState? Active { get; private set; }

    /// <summary>For checking that the order does not matter.</summary>
    public static int? SeedOfEnvironment() =>
        int.TryParse(Environment.GetEnvironmentVariable("FURL_SOLVER_SEED"), out var seed) ? seed : null;

    public void Add(Rule rule)
    {
        if (rule.IsQueued)
            return;
        rule.IsQueued = true;
        if (rule.Module == Active || rule.Module is null)
            _rules.Add(new(JobKind.Rule, 0, rule));
        else
            Post(rule.Module, new(JobKind.Rule, 0, rule));
    }

    public void Add(JobKind kind, ModuleState module, int part)
    {
        if (module == Active)
            (_random is null ? ref _parts : ref _rules).Add(new(kind, part, null));
        else
            Post(module, new(kind, part, null));
    }

    public bool TryTake(out Job job)
    {
        while (_parts.Count == 0 && _nextRule == _rules.Count)
        {
            _nextRule = _rules.Count = 0;
            if (!TryActivateNext())
            {
                job = default;
                return false;
            }
        }

        if (_random?.Next(_nextRule, _rules.Count) is { } other)
            (_rules[_nextRule], _rules[other]) = (_rules[other], _rules[_nextRule]);
        job = _parts.Count > 0 ? _parts[--_parts.Count] : _rules[_nextRule++];
        job.Rule?.IsQueued = false;
        return true;
    }

    private void Post(ModuleState module, Job job)
    {
        if (module.Mail == 0)
            _waiting.Enqueue(module, _random?.Next() ?? module.Turn);
        var index = _freeMail != 0 ? _freeMail : _mail.Add(default);
        _freeMail = _mail[index].Next;
        (_mail[index], module.Mail) = ((job, module.Mail), index);
    }

    private bool TryActivateNext()
    {
        Active = _waiting.TryDequeue(out var module, out _) ? module : null;
        while (module?.Mail is > 0 and var index)
        {
            (var job, module.Mail) = _mail[index];
            (_mail[index].Next, _freeMail) = (_freeMail, index);
            (job.Kind == JobKind.Rule || _random is not null ? ref _rules : ref _parts).Add(job);
        }

        // The mail is newest first.
        _rules.AsSpan().Reverse();
        return module is not null;
    }
}
