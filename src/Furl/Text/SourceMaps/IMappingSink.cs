namespace Furl.Text.SourceMaps;

/// <summary>Receives the mappings of spans in output order. Lines count from 0, columns in UTF-16 units.</summary>
internal interface IMappingSink
{
    /// <summary>Set if the mappings go to it unchanged, so that it can take many copied lines at once.</summary>
    MappingEncoder? LineEncoder { get; }

    void AddCopied(int column, int sourceLine, int sourceColumn);

    /// <summary>
    /// May take at once all further <paramref name="positions"/> in a line of copied ASCII whose start was just added.
    /// If not, they come one by one.
    /// </summary>
    bool TryAddRest(MappedPositions positions);

    void AddReplaced(int column, int sourceLine, int sourceColumn, Atom name);

    void EndLine();
}

internal readonly struct NoMappingSink : IMappingSink
{
    public MappingEncoder? LineEncoder => null;

    public void AddCopied(int column, int sourceLine, int sourceColumn) { }

    public bool TryAddRest(MappedPositions positions) => true;

    public void AddReplaced(int column, int sourceLine, int sourceColumn, Atom name) { }

    public void EndLine() { }
}

/// <summary>Collects the map of one transform of one source.</summary>
internal readonly struct DecodedMappingSink(int lines, int spans = 0) : IMappingSink
{
    private readonly Mappings _mappings = new(lines + Math.Max(lines / 4, spans), lines);
    private readonly List<string> _names = [];

    public MappingEncoder? LineEncoder => null;

    public void AddCopied(int column, int sourceLine, int sourceColumn) =>
        _mappings.Add(new(column, 0, sourceLine, sourceColumn, Mapping.Verbatim));

    public bool TryAddRest(MappedPositions positions) => false;

    public void AddReplaced(int column, int sourceLine, int sourceColumn, Atom name)
    {
        _mappings.Add(new(column, 0, sourceLine, sourceColumn, name.IsNone ? Mapping.NoName : _names.Count));
        if (!name.IsNone)
            _names.Add(name.Text);
    }

    public void EndLine() => _mappings.EndLine();

    public SourceMap ToSourceMap() => new(_mappings) { Names = _names };
}
