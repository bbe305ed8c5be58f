namespace Furl.Shaking.Values;

/// <summary>Some string, number, boolean or regular expression. Its built-in methods have no effects.</summary>
internal sealed class Primitive : Entity
{
    public static readonly Primitive String = new(), Number = new(), Boolean = new(), RegExp = new();
    public static readonly Entity Undefined = new UndefinedValue();

    public override Returned ReturnAt(PropertyPath path, in Interaction call, IDependent? asker) =>
        path.Length == 1 && ResultOf(path.Head) is { Exists: true } result ? new(result) : Returned.Unknown;

    public override bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan)
    {
        if (interaction.Use == Use.Read)
            return path.Length > 1;
        if (!interaction.IsCall || path.Length != 1 || !ResultOf(path.Head).Exists)
            return true;
        if (this != String || path.Head.Text is not ("replace" or "replaceAll"))
            return false;
        // The replacement may be a function.
        return interaction.Count < 2
            || (!interaction[1].ValueAt(PropertyPath.Empty, null).IsKnown && interaction[1].HasEffectsOn(PropertyPath.Empty, Interaction.UnknownCall, scan));
    }

    /// <summary>What the method returns; absent if there is no such method.</summary>
    private Value ResultOf(PropertyKey method) => !method.IsText ? default(Value) : method.Text switch
    {
        "hasOwnProperty" or "isPrototypeOf" or "propertyIsEnumerable" => Boolean,
        "toLocaleString" or "toString" => String,
        "valueOf" => this == RegExp ? Value.Unknown : this,
        "toExponential" or "toFixed" or "toPrecision" when this == Number => String,
        "exec" when this == RegExp => Value.Unknown,
        "test" when this == RegExp => Boolean,
        _ when this != String => default(Value),
        "at" or "codePointAt" or "match" or "matchAll" or "split" => Value.Unknown,
        "charCodeAt" or "indexOf" or "lastIndexOf" or "localeCompare" or "search" => Number,
        "endsWith" or "includes" or "startsWith" => Boolean,
        "anchor" or "big" or "blink" or "bold" or "charAt" or "concat" or "fixed" or "fontcolor" or "fontsize" or "italics" or "link"
            or "normalize" or "padEnd" or "padStart" or "repeat" or "replace" or "replaceAll" or "slice" or "small" or "strike" or "sub"
            or "substr" or "substring" or "sup" or "toLocaleLowerCase" or "toLocaleUpperCase" or "toLowerCase" or "toUpperCase"
            or "trim" or "trimEnd" or "trimLeft" or "trimRight" or "trimStart" => String,
        _ => default(Value),
    };

    private sealed class UndefinedValue : Entity
    {
        public override Constant ValueAt(PropertyPath path, IDependent? asker) => path.IsEmpty ? Constant.Undefined : Constant.Unknown;
    }
}
