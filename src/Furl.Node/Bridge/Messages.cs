using Furl.Graph.Loading;
using Furl.Text.SourceMaps;

namespace Furl.Node.Bridge;

/// <summary>Resolutions, module options and source maps as they travel. See js/build/resolutions.ts and js/source-maps.ts.</summary>
internal static class Messages
{
    public static IReadOnlyDictionary<string, string>? ReadAttributes(Value attributes) =>
        attributes.IsNull ? null : ImportAttributes.Of(Array.ConvertAll(attributes.Fields, static pair => KeyValuePair.Create(pair.Key, pair.Value.RequiredText)));

    public static ModuleOptions ReadOptions(Value options)
    {
        var (sideEffects, synthetic) = (options[0], options[1]);
        return new(
            sideEffects.IsNull ? null : !sideEffects.IsTruthy ? SideEffects.None : sideEffects.Text == "no-treeshake" ? SideEffects.NoTreeShaking : SideEffects.Possible,
            synthetic.IsNull ? null : !synthetic.IsTruthy ? default(SyntheticExports) : synthetic.IsText ? new(synthetic.Text) : SyntheticExports.FromDefault,
            ReadAttributes(options[2]));
    }

    public static object?[] Of(ModuleOptions options) =>
        [options.SideEffects is { } sideEffects ? Of(sideEffects) : null, options.SyntheticExports is { } synthetic ? Of(synthetic) : null, options.Attributes];

    public static object Of(SideEffects sideEffects) => sideEffects == SideEffects.NoTreeShaking ? "no-treeshake" : sideEffects == SideEffects.Possible;

    public static object Of(SyntheticExports synthetic) => synthetic is { Name: { } name, IsExposed: false } ? name : synthetic.IsExposed;

    public static ResolveResult? ReadResolution(Value answer)
    {
        if (!answer.IsList)
            return answer.IsFalse ? ResolveResult.KeepExternal : answer.IsText ? new(answer.RequiredText) { IsText = true } : null;
        var external = answer[1];
        return new(answer[0].Text ?? throw new Diagnostics.BuildException(Diagnostics.Logs.ResolvedWithoutId(answer[3].Text)))
        {
            External = !external.IsTruthy ? Externality.Bundled : external.IsTrue ? Externality.External : external.Text == "relative" ? Externality.Relative : Externality.Absolute,
            Options = ReadOptions(answer[2]),
            ResolvedBy = answer[3].Text,
            Meta = answer[4].IsNull ? null : answer[4].Integer,
        };
    }

    public static ResolvedId ReadResolvedId(Value resolved) => ImportResolver.WithDefaults(ReadResolution(resolved)!, new("", null, ImportAttributes.None));

    public static object?[] Of(ResolvedId resolved) =>
    [
        resolved.Id,
        resolved.External == Externality.Absolute ? "absolute" : resolved.IsExternal,
        Of(new ModuleOptions(resolved.SideEffects, resolved.SyntheticExports, resolved.Attributes)),
        resolved.ResolvedBy,
        resolved.Meta,
    ];

    public static SuppliedAst? ReadAst(Value ast) =>
        ast.IsNull ? null : new(code => TreeMessages.Read(ast[0], code), ReadAttributes(ast[1])!);

    public static SourceMap? ReadMap(Value map) => map.IsNull ? null : new(ReadMappings(map["mappings"]))
    {
        Names = map["names"].Texts,
        Sources = Array.ConvertAll(map["sources"].Items, static source => source.Text),
        SourcesContent = Array.ConvertAll(map["sourcesContent"].Items, static content => content.Source),
        SourceRoot = map["sourceRoot"].Text,
    };

    public static SourceMapStep[] ReadSteps(Value steps) =>
        Array.ConvertAll(steps.Items, static step => step["missing"].IsTruthy ? new SourceMapStep(null, step["plugin"].Text) : new(ReadMap(step)));

    public static WireRecord? Of(SourceMap? map)
    {
        if (map is null)
            return null;
        var fields = new WireRecord { ["sources"] = map.Sources, ["sourcesContent"] = map.SourcesContent, ["names"] = map.Names, ["mappings"] = map.Mappings.Encode() };
        if (map.SourceRoot is not null)
            fields["sourceRoot"] = map.SourceRoot;
        return fields;
    }

    public static WireRecord Of(SourceMapStep step) => Of(step.Map) ?? new() { ["missing"] = true, ["plugin"] = step.Plugin };

    private static Mappings ReadMappings(Value field)
    {
        if (!field.IsList)
            return Mappings.Decode(field.Bytes ?? []);
        var mappings = new Mappings();
        for (var line = 0; line < field.Items.Length; line++)
        {
            if (line > 0)
                mappings.EndLine();
            foreach (var segment in field[line].Items)
            {
                var name = segment[4].IsNumber ? Math.Max(segment[4].Integer, Mapping.NoName) : Mapping.NoName;
                mappings.Add(new(segment[0].Integer, segment.Items.Length < 4 ? -1 : segment[1].Integer, segment[2].Integer, segment[3].Integer, name));
            }
        }

        return mappings;
    }
}
