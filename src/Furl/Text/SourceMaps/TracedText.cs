namespace Furl.Text.SourceMaps;

/// <summary>A place in an original file, and the name that stood there.</summary>
internal record struct Origin(OriginalFile File, int Line, int Column, Atom Name)
{
    /// <summary>How many columns from here on are a plain copy, so that each leads to the next original column.</summary>
    public int CopiedColumns { get; set; }
}

/// <summary>
/// A text whose lines are cut into runs of columns, each from one place in an original file or from nowhere.
/// Lines count from 0, and columns in UTF-16 units.
/// </summary>
internal abstract class TracedText
{
    /// <summary>The end of a run that lasts for the rest of its line.</summary>
    public const int LineEnd = int.MaxValue;

    /// <summary>Returns the end of the run that a column is in. If that has no origin, the origin's file is null.</summary>
    public abstract int FindRun(int line, int column, out Origin origin);

    /// <summary>Finds a column's origin. It gets <paramref name="name"/> unless an earlier text knew its name.</summary>
    public bool TryTrace(int line, int column, Atom name, out Origin origin)
    {
        FindRun(line, column, out origin);
        if (origin.Name.IsNone)
            origin.Name = name;
        return origin.File is not null;
    }

    /// <summary>What transforms, oldest first, made of this text.</summary>
    public TracedText Through(IReadOnlyList<SourceMapStep> steps)
    {
        var text = this;
        foreach (var step in steps)
            text = OriginTable.Of(step.Map ?? new(new()), [text]);
        return text;
    }
}

/// <summary>A file as its author wrote it: each line is one run, copied from itself.</summary>
internal sealed class OriginalFile(string path, SourceText? content) : TracedText
{
    public string Path { get; } = path;

    public SourceText? Content { get; } = content;

    /// <summary>An input map named it by a URL with a scheme, which stays as it is.</summary>
    public bool IsUrl { get; init; }

    public override int FindRun(int line, int column, out Origin origin)
    {
        origin = new(this, line, column, default) { CopiedColumns = LineEnd };
        return LineEnd;
    }
}
