using Furl.Graph;
using Furl.Syntax;

namespace Furl.Shaking;

/// <summary>
/// The calls whose arguments were kept or dropped on the word of some variable or function. If that word is withdrawn,
/// the next round goes back to those calls alone. Each asker holds the head of a chain; 0 is the empty one.
/// </summary>
internal sealed class CallSites
{
    private readonly List<(Node Call, int Earlier)> _links = [default];
    private readonly List<int> _withdrawn = [];

    public void Add(ref int chain, Node call)
    {
        if (call.IsNone || _links[chain].Call == call)
            return;
        _links.Add((call, chain));
        chain = _links.Count - 1;
    }

    public void Withdraw(int chain) => _withdrawn.Add(chain);

    /// <summary>Only between rounds: a walk that is under way would settle the nodes around it again.</summary>
    public void UnsettleWithdrawn()
    {
        HashSet<Node> unsettled = [];
        foreach (var chain in _withdrawn)
        {
            for (var link = chain; link != 0; link = _links[link].Earlier)
            {
                for (var node = _links[link].Call; node.Exists && unsettled.Add(node); node = node.Parent)
                    node.Owner.Marks[node.Index] &= ~(Marks.Settled | Marks.EndsFlow);
            }
        }

        _withdrawn.Clear();
    }
}
