using System.Text;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.Lowering;

/// <summary>The newer features that a regular expression literal uses.</summary>
internal sealed class RegExpSyntax
{
    private readonly string _pattern;
    private readonly List<int> _dots = [];

    public RegExpSyntax(Node literal)
    {
        _pattern = Wtf8.Decode(literal.RegExpPattern);
        var flags = literal.RegExpFlags;
        Features = (flags.Contains((byte)'s') ? Feature.RegExpDotAll : 0) | (flags.Contains((byte)'d') ? Feature.RegExpIndices : 0)
            | (flags.Contains((byte)'v') ? Feature.RegExpSets : 0);
        var groupNames = new HashSet<string>();
        var isInClass = false;
        for (var at = 0; at < _pattern.Length; at++)
        {
            var rest = _pattern.AsSpan(at);
            if (rest[0] == '\\')
            {
                if (rest is [_, 'p' or 'P', '{', ..] && flags.Contains((byte)'u'))
                    Features |= Feature.RegExpNames;
                at++;
            }
            else if (isInClass || rest[0] == '[')
                isInClass = rest[0] != ']';
            else if (rest[0] == '.')
                _dots.Add(at);
            else if (rest is ['(', '?', '<', '=' or '!', ..])
                Features |= Feature.RegExpLookbehind;
            else if (rest is ['(', '?', '<', ..])
                Features |= groupNames.Add(rest[..Math.Max(0, rest.IndexOf('>'))].ToString()) ? Feature.RegExpNames : Feature.RegExpModifiers;
            else if (rest is ['(', '?', 'i' or 'm' or 's' or '-', ..])
                Features |= Feature.RegExpModifiers;
        }
    }

    public Feature Features { get; }

    /// <summary>The pattern as it matches under the flag <c>s</c>, without needing it.</summary>
    public string WithExplicitDots()
    {
        var pattern = new StringBuilder(_pattern);
        for (var index = _dots.Count - 1; index >= 0; index--)
            pattern.Remove(_dots[index], 1).Insert(_dots[index], "[^]");
        return pattern.ToString();
    }
}
