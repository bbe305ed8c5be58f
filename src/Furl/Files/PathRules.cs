namespace Furl.Files;

/// <summary>Path arithmetic with the results of Node's <c>path.posix</c> or <c>path.win32</c>. It never touches the disk.</summary>
internal sealed class PathRules
{
    public static readonly PathRules Posix = new(isWindows: false);
    public static readonly PathRules Windows = new(isWindows: true);

    private PathRules(bool isWindows)
    {
        IsWindows = isWindows;
        Separator = isWindows ? '\\' : '/';
    }

    public static PathRules Native => OperatingSystem.IsWindows() ? Windows : Posix;

    public bool IsWindows { get; }

    public char Separator { get; }

    public StringComparison Comparison => IsWindows ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;

    public bool IsSeparator(char character) => character == '/' || character == Separator;

    public bool IsAbsolute(ReadOnlySpan<char> path) =>
        path.Length > 0 && (IsSeparator(path[0]) || (HasDrive(path) && path.Length > 2 && IsSeparator(path[2])));

    /// <summary>The length of <c>/</c>, <c>C:\</c>, <c>C:</c> or <c>\\server\share\</c> at the start.</summary>
    public int RootLength(ReadOnlySpan<char> path)
    {
        var device = DeviceLength(path);
        return device < path.Length && IsSeparator(path[device]) ? device + 1 : device;
    }

    /// <summary>Folds <c>.</c>, <c>..</c> and repeated separators. A trailing separator stays.</summary>
    public string Normalize(string path)
    {
        var folded = Fold(path, default);
        return path.Length > 0 && IsSeparator(path[^1]) && folded[^1] != Separator ? folded + Separator : folded;
    }

    public string Join(string first, string second) =>
        Normalize(first.Length == 0 ? second : second.Length == 0 ? first : IsSeparator(first[^1]) ? first + second.TrimStart('/', Separator) : $"{first}{Separator}{second}");

    /// <summary>Appends a plain name to a normal path; cheaper than <see cref="Join"/>.</summary>
    public string Child(string directory, ReadOnlySpan<char> name) =>
        IsSeparator(directory[^1]) ? string.Concat(directory, name) : string.Concat(directory, IsWindows ? "\\" : "/", name);

    /// <summary>An absolute, normal path with no trailing separator. A relative directory counts from the process's own.</summary>
    public string Resolve(string directory, string path)
    {
        var device = DeviceLength(path);
        if (IsAbsolute(path) && (device > 0 || !IsWindows))
            return Fold(path, default);
        if (!IsAbsolute(directory))
            directory = Fold(Environment.CurrentDirectory, directory);
        var directoryDevice = directory.AsSpan(0, DeviceLength(directory));
        if (IsAbsolute(path))
            return Fold(string.Concat(directoryDevice, "\\"), path);
        if (device > 0 && !directoryDevice.Equals(path.AsSpan(0, device), Comparison))
            directory = path[..device] + Separator;
        return Fold(directory, path.AsSpan(device));
    }

    public string Resolve(string path) => Resolve("", path);

    /// <summary>The way from one path to another; empty when they are the same.</summary>
    public string Relative(string from, string to)
    {
        from = Resolve(from);
        to = Resolve(to);
        var root = RootLength(from);
        if (!from.AsSpan(0, root).Equals(to.AsSpan(0, RootLength(to)), Comparison))
            return to;
        ReadOnlySpan<char> up = from.AsSpan(root), down = to.AsSpan(root);
        while (!up.IsEmpty && !down.IsEmpty)
        {
            ReadOnlySpan<char> upRest = up, downRest = down;
            if (!NextSegment(ref upRest).Equals(NextSegment(ref downRest), Comparison))
                break;
            up = upRest;
            down = downRest;
        }
        var steps = up.IsEmpty ? 0 : up.Count(Separator) + 1;
        var result = new System.Text.StringBuilder().Insert(0, IsWindows ? "..\\" : "../", steps).Append(down);
        return result.ToString(0, down.IsEmpty && steps > 0 ? result.Length - 1 : result.Length);
    }

    public string DirName(string path)
    {
        var root = RootLength(path);
        var last = LastSeparator(TrimSeparators(path.AsSpan(root)));
        return last >= 0 ? path[..(root + last)] : root > 0 ? path[..root] : ".";
    }

    public string BaseName(string path) => Name(path).ToString();

    /// <summary>From the name's last dot on; empty for <c>.profile</c>.</summary>
    public string ExtName(string path) => Extension(path).ToString();

    public ReadOnlySpan<char> Extension(ReadOnlySpan<char> path)
    {
        var name = Name(path);
        var dot = name.LastIndexOf('.');
        return dot <= 0 || name is ".." ? default : name[dot..];
    }

    public ReadOnlySpan<char> Name(ReadOnlySpan<char> path)
    {
        path = TrimSeparators(HasDrive(path) ? path[2..] : path);
        return path[(LastSeparator(path) + 1)..];
    }

    /// <summary>Whether a normal path is the directory or lies below it.</summary>
    public bool Contains(string directory, string path) =>
        path.StartsWith(directory, Comparison)
        && (path.Length == directory.Length || IsSeparator(directory[^1]) || IsSeparator(path[directory.Length]));

    public string ToForwardSlashes(string path) => IsWindows ? path.Replace('\\', '/') : path;

    public int LastSeparator(ReadOnlySpan<char> path) => path.LastIndexOfAny('/', Separator);

    /// <summary>Takes the text up to the next separator off the front.</summary>
    public ReadOnlySpan<char> NextSegment(scoped ref ReadOnlySpan<char> path)
    {
        var end = path.IndexOfAny('/', Separator);
        var segment = end < 0 ? path : path[..end];
        path = end < 0 ? default : path[(end + 1)..];
        return segment;
    }

    private bool HasDrive(ReadOnlySpan<char> path) => IsWindows && path is [_, ':', ..] && char.IsAsciiLetter(path[0]);

    private int DeviceLength(ReadOnlySpan<char> path)
    {
        if (HasDrive(path))
            return 2;
        if (!IsWindows || path.Length < 5 || !IsSeparator(path[0]) || !IsSeparator(path[1]))
            return 0;
        var rest = path[2..];
        var server = NextSegment(ref rest).Length;
        var share = NextSegment(ref rest).Length;
        return server > 0 && share > 0 ? server + share + 3 : 0;
    }

    private ReadOnlySpan<char> TrimSeparators(ReadOnlySpan<char> path) => path.TrimEnd(IsWindows ? "/\\" : "/");

    private string Fold(string start, ReadOnlySpan<char> more)
    {
        var capacity = start.Length + more.Length + 2;
        var buffer = capacity <= 512 ? stackalloc char[capacity] : new char[capacity];
        var root = RootLength(start);
        start.AsSpan(0, root).Replace(buffer, '/', Separator);
        var length = root;
        var isAbsolute = IsAbsolute(start);
        if (isAbsolute && buffer[root - 1] != Separator)
            buffer[length++] = Separator;
        var floor = length;
        length = AppendSegments(buffer, floor, length, start.AsSpan(root), isAbsolute);
        length = AppendSegments(buffer, floor, length, more, isAbsolute);
        if (length == floor && !isAbsolute)
            buffer[length++] = '.';
        return buffer[..length].SequenceEqual(start) ? start : new string(buffer[..length]);
    }

    private int AppendSegments(Span<char> buffer, int floor, int length, ReadOnlySpan<char> path, bool isAbsolute)
    {
        while (!path.IsEmpty)
        {
            var segment = NextSegment(ref path);
            if (segment is "" or ".")
                continue;
            if (segment is "..")
            {
                var last = buffer[floor..length].LastIndexOf(Separator);
                if (isAbsolute || (length > floor && buffer[(floor + last + 1)..length] is not ".."))
                {
                    length = floor + Math.Max(last, 0);
                    continue;
                }
            }
            if (length > floor)
                buffer[length++] = Separator;
            segment.CopyTo(buffer[length..]);
            length += segment.Length;
        }
        return length;
    }
}
