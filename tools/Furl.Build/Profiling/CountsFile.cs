using System.Globalization;
using System.Reflection;

namespace Furl.Tasks.Profiling;

/// <summary>What the JIT counts at a place in a method. The numbers are the runtime's own.</summary>
internal enum ProbeKind
{
    ReceiverCount = 177,
    ReceiverTypes = 195,
    BranchCount = 385,
}

/// <summary>A probe has a count, or a sample of types in which null is an empty place.</summary>
internal sealed record Probe(ProbeKind Kind, int Offset, int Detail, int Count, Type?[]? Types);

internal sealed record MethodProfile(MethodInfo Method, List<Probe> Probes);

/// <summary>Reads the text that the runtime writes under <c>DOTNET_WritePGOData</c>.</summary>
internal static class CountsFile
{
    public static List<MethodProfile> Read(string path, RuntimeNames names) =>
        [.. File.ReadAllText(path).ReplaceLineEndings("\n").Split("\n@@@ ").Skip(1).Select(section => ReadMethod(section, names)).OfType<MethodProfile>().DistinctBy(profile => profile.Method)];

    private static MethodProfile? ReadMethod(string section, RuntimeNames names)
    {
        var parts = section.Split("\nSchema ");
        var header = parts[0].Split('\n');
        if (names.FindMethod(header[1]["MethodName: ".Length..], Convert.ToInt32(FieldOf(header[0], "ilSize"), 16)) is not { } method)
            return null;
        var probes = parts.Skip(1).Select(part => ReadProbe(part.Split('\n'), names)).OfType<Probe>().ToList();
        // Calls of delegates have such a count too, but their sample of methods is left out.
        var sampled = probes.Where(probe => probe.Kind == ProbeKind.ReceiverTypes).Select(probe => probe.Offset).ToHashSet();
        probes.RemoveAll(probe => probe.Kind == ProbeKind.ReceiverCount && !sampled.Contains(probe.Offset));
        return new(method, probes);
    }

    private static Probe? ReadProbe(string[] lines, RuntimeNames names)
    {
        int Field(string name) => NumberOf(FieldOf(lines[0], name));
        var kind = (ProbeKind)Field("InstrumentationKind");
        if (!Enum.IsDefined(kind))
            return null;
        return kind == ProbeKind.ReceiverTypes
            ? new(kind, Field("ILOffset"), Field("Other"), 0, [.. lines.Skip(1).Take(Field("Count")).Select(line => names.FindType(line["TypeHandle: ".Length..]))])
            : new(kind, Field("ILOffset"), Field("Other"), NumberOf(lines[1]), null);
    }

    private static string FieldOf(string line, string name) => line.Split(' ').SkipWhile(word => word != name).ElementAt(1);

    private static int NumberOf(string text) => unchecked((int)uint.Parse(text, CultureInfo.InvariantCulture));
}
