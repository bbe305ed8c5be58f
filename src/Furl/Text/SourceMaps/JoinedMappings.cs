using System.Runtime.InteropServices;

namespace Furl.Text.SourceMaps;

/// <summary>The mappings of a whole file, from those of its stretches. Sources and names are numbered by first use.</summary>
internal sealed class JoinedMappings
{
    private readonly IReadOnlyList<MappedStretch> _stretches;

    public JoinedMappings(IReadOnlyList<MappedStretch> stretches)
    {
        _stretches = stretches;
        var (sourceNumbers, nameNumbers) = (new Dictionary<string, int>(stretches.Count), new Dictionary<Atom, int>());
        var (source, name) = (0, 0);
        foreach (var stretch in stretches)
        {
            var files = 0;
            foreach (ref var gap in (stretch.Mappings?.Gaps).AsSpan())
            {
                ref var previous = ref gap.Name.IsNone ? ref source : ref name;
                var number = gap.Name.IsNone ? NumberOf(stretch.Mappings!.Files[files++], sourceNumbers) : NumberOf(gap.Name, nameNumbers);
                (gap.Step, previous) = (number - previous, number);
            }
        }
    }

    public List<OriginalFile> Sources { get; } = [];

    public List<string> Names { get; } = [];

    /// <summary>A source for which two maps gave different contents.</summary>
    public string? ConflictingSource { get; private set; }

    public Mappings Decode()
    {
        using var text = new ByteBuilder();
        WriteTo(text, static () => { });
        return Mappings.Decode(text.Span);
    }

    /// <param name="text">Receives the <c>mappings</c> field.</param>
    /// <param name="drain">Called between stretches; it may empty <paramref name="text"/>.</param>
    public void WriteTo(ByteBuilder text, Action drain)
    {
        var (width, sourceLine, sourceColumn) = (0, 0, 0);
        int? lastColumnInLine = null;
        foreach (var (lineBreaks, lastLineWidth, fragment) in _stretches)
        {
            var leadingBreaks = fragment?.First.Line ?? lineBreaks;
            if (leadingBreaks > 0)
            {
                text.Reserve(leadingBreaks)[..leadingBreaks].Fill((byte)';');
                text.Length += leadingBreaks;
                (width, lastColumnInLine) = (0, null);
            }

            if (fragment is not null)
            {
                if (lastColumnInLine is not null)
                    text.Append((byte)',');
                Vlq.Append(text, width + fragment.First.Column - lastColumnInLine.GetValueOrDefault());
                Vlq.Append(text, fragment.Gaps[0].Step);
                Vlq.Append(text, fragment.First.SourceLine - sourceLine);
                Vlq.Append(text, fragment.First.SourceColumn - sourceColumn);
                WriteRest(text, fragment);
                drain();
                if (lineBreaks > 0)
                    width = 0;
                lastColumnInLine = fragment.Last.Line == lineBreaks ? width + fragment.Last.Column : null;
                (sourceLine, sourceColumn) = (fragment.Last.SourceLine, fragment.Last.SourceColumn);
            }

            width += lastLineWidth;
        }
    }

    private static void WriteRest(ByteBuilder text, MappingFragment fragment)
    {
        var target = text.Reserve(fragment.Text.Length + fragment.Gaps.Length * Vlq.MaxLength);
        var (read, written) = (0, 0);
        foreach (var gap in fragment.Gaps.AsSpan(1))
        {
            fragment.Text.AsSpan(read, gap.Offset - read).CopyTo(target[written..]);
            written = Vlq.Write(target, written + gap.Offset - read, gap.Step);
            read = gap.Offset;
        }

        text.Length += written;
        text.Append(fragment.Text.AsSpan(read));
    }

    private int NumberOf(Atom name, Dictionary<Atom, int> numbers)
    {
        ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, name, out var isKnown);
        if (!isKnown)
        {
            number = Names.Count;
            Names.Add(name.Text);
        }

        return number;
    }

    private int NumberOf(OriginalFile file, Dictionary<string, int> numbers)
    {
        ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, file.Path, out var isKnown);
        if (!isKnown)
        {
            number = Sources.Count;
            Sources.Add(file);
        }
        else if (Sources[number].Content is not { } known)
        {
            Sources[number] = file;
        }
        else if (file.Content is { } content && content != known && !content.Bytes.AsSpan().SequenceEqual(known.Bytes))
        {
            ConflictingSource ??= file.Path;
        }

        return number;
    }
}
