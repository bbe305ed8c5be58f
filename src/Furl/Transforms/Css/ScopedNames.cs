using System.Globalization;
using System.IO.Hashing;
using System.Text;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Resolution;
using Furl.Text;

namespace Furl.Transforms.Css;

/// <summary>Makes the global names for one CSS Module's local ones.</summary>
internal sealed class ScopedNames(string pattern, string path, PackageJson? package, FileCache files)
{
    private const int DefaultHashLength = 6;
    private const int MaxHashLength = 24;

    // The same in every checkout and after every edit, but different for two installed versions of a package.
    private readonly string _identity = string.Join('\0',
        package?.Name,
        TsConfigCache.IsInstalled(path) ? package?.Json.Field("version").Text() : "",
        files.Paths.ToForwardSlashes(files.Paths.Relative(package?.Name is null ? files.CurrentDirectory : package.Folder.Path, path)));

    public string Of(string local)
    {
        var name = new StringBuilder();
        var rest = pattern.AsSpan();
        for (int open; (open = rest.IndexOf('[')) >= 0;)
        {
            var length = rest[open..].IndexOf(']');
            if (length < 0)
                throw new BuildException(Logs.InvalidCssModuleNames(pattern));
            name.Append(rest[..open]).Append(Fill(rest.Slice(open + 1, length - 1).ToString(), local));
            rest = rest[(open + length + 1)..];
        }
        var text = name.Append(rest).ToString();
        return text is "" or [>= '0' and <= '9' or '-', ..] ? "_" + text : text;
    }

    private static string Plain(string text) => string.Concat(text.Select(character => char.IsLetterOrDigit(character) || character == '_' ? character : '-'));

    private string Fill(string placeholder, string local) => placeholder.Split(':') switch
    {
        ["local"] => local,
        ["name"] => Plain(files.Paths.BaseName(path).Replace(".module.css", "").Replace(".css", "")),
        ["folder"] => Plain(files.Paths.BaseName(files.Paths.DirName(path))),
        ["hash"] or ["hash", "base64"] => Hash(local, DefaultHashLength),
        ["hash", .., var size] when int.TryParse(size, CultureInfo.InvariantCulture, out var length) && length is > 0 and <= MaxHashLength => Hash(local, length),
        _ => throw new BuildException(Logs.InvalidCssModuleNames(pattern)),
    };

    // One letter case, since class names ignore case in quirks mode.
    private string Hash(string local, int length)
    {
        var hash = XxHash128.HashToUInt128(Wtf8.Encode($"{_identity}\0{local}"));
        var digits = new char[length];
        for (var index = 0; index < length; index++, hash /= 36)
            digits[index] = "abcdefghijklmnopqrstuvwxyz0123456789"[(int)(hash % 36)];
        return new(digits);
    }
}
