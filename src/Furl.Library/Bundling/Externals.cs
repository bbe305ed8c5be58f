using System.Text.RegularExpressions;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Resolution;
using Furl.Syntax;

namespace Furl.Library.Bundling;

/// <summary>Which imports stay imports, and the globals that stand for them in a script.</summary>
internal sealed class Externals
{
    private readonly LibraryOptions _options;
    private readonly HashSet<string> _packages;
    private readonly Regex? _named;
    private readonly bool _runsInNode;

    public Externals(Package package, LibraryOptions options, bool hasCommands)
    {
        (_options, _runsInNode) = (options, options.IsForNode || hasCommands);
        _packages = options.Externals switch
        {
            null =>
            [
                .. package.NamesIn("dependencies"), .. package.NamesIn("peerDependencies"), .. package.NamesIn("optionalDependencies"),
                .. options.IsTsdx ? package.NamesIn("devDependencies") : [],
            ],
            [] => [],
            _ => [.. package.NamesIn("peerDependencies")],
        };
        try
        {
            _named = options.Externals is [_, ..] patterns ? new($"^(?:{string.Join('|', patterns)})(?:$|/)", RegexOptions.None, TimeSpan.FromSeconds(5)) : null;
        }
        catch (ArgumentException)
        {
            throw new BuildException(LibraryLogs.InvalidPattern("--external", string.Join(',', options.Externals!)));
        }
    }

    public IEnumerable<string> Packages => _packages.Order(StringComparer.Ordinal);

    public bool Contains(string id)
    {
        if (_named?.IsMatch(id) == true || NodeModules.IsBuiltIn(id) && (_runsInNode || id is "dns" or "fs" or "path" or "url" || id.StartsWith("node:", StringComparison.Ordinal)))
            return true;
        if (id is [] or ['.' or '#' or '\0', ..] || Paths.IsAbsolute(id))
            return false;
        return _packages.Contains(Specifier.PackageName(id).ToString());
    }

    /// <summary><c>@scope/tiny-glob</c> becomes <c>tinyGlob</c>.</summary>
    public static string VariableFor(string name)
    {
        var bare = name.StartsWith('@') ? name[(name.IndexOf('/') + 1)..] : name;
        var words = string.Concat(bare.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' ')).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var variable = string.Concat(words.Select((word, index) => index == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..]));
        return variable is [] or [>= '0' and <= '9', ..] || JsChars.IsReservedWord(variable) ? "_" + variable : variable;
    }

    public string GlobalOf(string id) => _options.Globals.LastOrDefault(pair => pair.Key == id).Value ?? (_options.IsTsdx, id) switch
    {
        (true, "react") => "React",
        (true, "react-dom") => "ReactDOM",
        (true, "react-native") => "ReactNative",
        _ => VariableFor(id),
    };
}
