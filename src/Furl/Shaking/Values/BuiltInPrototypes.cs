namespace Furl.Shaking.Values;

/// <summary><c>Object.prototype</c> or <c>Array.prototype</c>, taken to be unchanged.</summary>
internal sealed class BuiltInPrototype : Entity
{
    public static readonly BuiltInPrototype OfObjects = new(), OfArrays = new();

    [Flags]
    private enum Does : byte
    {
        Nothing = 0,
        CallsArgument = 1,

        /// <summary>The elements get to code or results that are not followed.</summary>
        LeaksElements = 2,
        ChangesElements = 4,
        StoresArguments = 8,
    }

    private enum Gives : byte { NoSuchMethod, Unknown, Boolean, Number, String, NewArray, Self }

    public override Constant ValueAt(PropertyPath path, IDependent? asker) => path.Length == 1 && path.Head.IsIndex ? Constant.Undefined : Constant.Unknown;

    public override Returned ReturnAt(PropertyPath path, in Interaction call, IDependent? asker) => path.Length != 1 ? Returned.Unknown : new(Method(path.Head).Gives switch
    {
        Gives.Boolean => Primitive.Boolean,
        Gives.Number => Primitive.Number,
        Gives.String => Primitive.String,
        Gives.NewArray => new ObjectShape([new(PropertyKey.UnknownIndex, Value.Unknown), new(PropertyKey.Length, Primitive.Number)], OfArrays),
        Gives.Self when call.Receiver.Exists => call.Receiver,
        _ => Value.Unknown,
    });

    public override bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan)
    {
        if (!interaction.IsCall && path.Length <= 1)
            return false;
        var (does, gives) = Method(path.Head);
        if (gives == Gives.NoSuchMethod || path.Length > (interaction.Use == Use.Read ? 2 : 1))
            return true;
        if (!interaction.IsCall)
            return false;
        return (does.HasFlag(Does.ChangesElements) && interaction.Receiver is { Exists: true } array && array.HasEffectsOn(PropertyPath.UnknownIndex, Interaction.UnknownWrite, scan))
            || (does.HasFlag(Does.CallsArgument) && interaction.Count > 0 && interaction[0].HasEffectsOn(PropertyPath.Empty, Interaction.UnknownCall, scan));
    }

    public override void Receive(PropertyPath path, in Interaction interaction)
    {
        if (!interaction.IsCall || path.Length != 1 || path.Head.IsIndex)
            return;
        var (does, gives) = Method(path.Head);
        if (gives == Gives.NoSuchMethod)
            interaction.Escape();
        if ((does & (Does.LeaksElements | Does.ChangesElements)) != 0 && interaction.Receiver is { Exists: true } array)
            array.Forget(PropertyPath.UnknownIndex);
        // A callback's results and the other arguments go where they are not followed, as stored values do.
        for (var i = 0; (does & (Does.StoresArguments | Does.CallsArgument)) != 0 && i < interaction.Count; i++)
            interaction[i].Escape();
    }

    private (Does Does, Gives Gives) Method(PropertyKey key)
    {
        const Does Visits = Does.CallsArgument | Does.LeaksElements;
        return key.Code <= 0 ? default : key.Text switch
        {
            "hasOwnProperty" or "isPrototypeOf" or "propertyIsEnumerable" => (Does.Nothing, Gives.Boolean),
            "toLocaleString" or "toString" => (Does.Nothing, Gives.String),
            "valueOf" => (Does.Nothing, Gives.Unknown),
            _ when this == OfObjects => default,
            "includes" => (Does.Nothing, Gives.Boolean),
            "indexOf" or "lastIndexOf" => (Does.Nothing, Gives.Number),
            "join" => (Does.Nothing, Gives.String),
            "keys" => (Does.Nothing, Gives.Unknown),
            "at" or "values" => (Does.LeaksElements, Gives.Unknown),
            "concat" => (Does.LeaksElements | Does.StoresArguments, Gives.NewArray),
            "entries" or "flat" or "slice" => (Does.LeaksElements, Gives.NewArray),
            "every" or "some" => (Visits, Gives.Boolean),
            "filter" or "flatMap" or "map" => (Visits, Gives.NewArray),
            "find" or "findLast" or "forEach" or "reduce" or "reduceRight" => (Visits, Gives.Unknown),
            "findIndex" or "findLastIndex" => (Visits, Gives.Number),
            "fill" => (Does.ChangesElements | Does.StoresArguments, Gives.Self),
            "copyWithin" or "reverse" => (Does.ChangesElements, Gives.Self),
            "pop" or "shift" => (Does.ChangesElements, Gives.Unknown),
            "push" or "unshift" => (Does.ChangesElements | Does.StoresArguments, Gives.Number),
            "sort" => (Does.ChangesElements | Does.CallsArgument, Gives.Self),
            "splice" => (Does.ChangesElements | Does.StoresArguments, Gives.NewArray),
            _ => default,
        };
    }
}
