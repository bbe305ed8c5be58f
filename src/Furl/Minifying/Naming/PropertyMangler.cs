using System.Text.RegularExpressions;
using Furl.Diagnostics;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

/// <summary>Chooses short names for the properties that match a pattern, the shortest for the most used.</summary>
internal sealed class PropertyMangler(PropertyOptions options, NameCache cache)
{
    /// <param name="uses">Every use of a property in an output, in a fixed order.</param>
    /// <param name="kept">Names that others rely on, such as exports.</param>
    /// <param name="log">Gets warnings.</param>
    public Dictionary<Atom, Atom> Plan(IEnumerable<Atom> uses, IEnumerable<string> kept, LogHandler log)
    {
        var counts = new OrderedDictionary<Atom, int>();
        foreach (var name in uses)
            counts[name] = counts.GetValueOrDefault(name) + 1;
        HashSet<string> untouched = [.. options.Reserved, .. cache.Reserved, .. kept];
        untouched.UnionWith(NotMatching(counts.Keys.Select(static name => name.Text)));
        HashSet<string> taken = [.. untouched, .. cache.Properties.Values];
        var plan = new Dictionary<Atom, Atom>();
        var slot = 0;
        foreach (var (name, _) in counts.OrderByDescending(static entry => entry.Value).Where(entry => !untouched.Contains(entry.Key.Text)))
        {
            if (!cache.Properties.TryGetValue(name.Text, out var mangled))
            {
                do
                    mangled = ShortNames.At(slot++).Text;
                while (!taken.Add(mangled));
                cache.Add(name.Text, mangled);
            }
            else if (mangled != name.Text && untouched.Contains(mangled))
                log(LogLevel.Warning, Logs.MangledNameInUse(name.Text, mangled));
            plan[name] = Atom.Of(mangled);
        }

        return plan;
    }

    private List<string> NotMatching(IEnumerable<string> names)
    {
        var source = options.Pattern ?? cache.Pattern ?? throw new BuildException(Logs.NoPropertyPattern());
        try
        {
            var pattern = new Regex(source, RegexOptions.ECMAScript, TimeSpan.FromSeconds(2));
            return [.. names.Where(name => HasMeaningOfItsOwn(name) || !JsChars.IsIdentifierName(name) || !pattern.IsMatch(name))];
        }
        catch (Exception fault) when (fault is ArgumentException or RegexMatchTimeoutException)
        {
            throw new BuildException(Logs.InvalidPropertyPattern(source, fault is RegexParseException parse ? $"is faulty at character {parse.Offset}" : "takes too long to match"));
        }
    }

    private static bool HasMeaningOfItsOwn(string name) => name is "__proto__" or "__esModule" or "__defineGetter__" or "__defineSetter__"
        or "__lookupGetter__" or "__lookupSetter__" or "constructor" or "prototype" or "default" or "exports" or "length" or "name" or "then"
        or "toString" or "valueOf" or "toJSON" or "next" or "done" or "value" or "return" or "throw" or "get" or "set" or "enumerable"
        or "configurable" or "writable";
}
