namespace Furl.Semantics;

/// <summary>The kinds of value that an expression may have, split by truthiness.</summary>
[Flags]
internal enum Types : ushort
{
    None = 0,
    Undefined = 1 << 0,
    Null = 1 << 1,
    False = 1 << 2,
    True = 1 << 3,

    /// <summary>0, -0 or NaN.</summary>
    FalsyNumber = 1 << 4,
    TruthyNumber = 1 << 5,
    EmptyString = 1 << 6,
    TruthyString = 1 << 7,
    FalsyBigInt = 1 << 8,
    TruthyBigInt = 1 << 9,
    Symbol = 1 << 10,

    /// <summary>An object or function of which nothing is known.</summary>
    Foreign = 1 << 11,

    /// <summary>A variable read before its module has run. It counts as undefined, but using it is no effect.</summary>
    Unset = 1 << 12,

    /// <summary>An optional chain that has stopped. It becomes undefined at the chain's end.</summary>
    Skipped = 1 << 13,

    /// <summary>Too many objects to follow. It includes all else, and so does whatever is derived from it.</summary>
    Many = 1 << 14,

    /// <summary>A built-in method of a primitive, about to be called.</summary>
    Method = 1 << 15,

    Nullish = Undefined | Null,
    Boolean = False | True,
    Number = FalsyNumber | TruthyNumber,
    String = EmptyString | TruthyString,
    BigInt = FalsyBigInt | TruthyBigInt,
    Numeric = Number | BigInt,
    Primitive = Nullish | Boolean | Numeric | String | Symbol,
    Unknown = Primitive | Foreign,
    Top = Unknown | Unset | Skipped | Many | Method,
    Falsy = Nullish | False | FalsyNumber | EmptyString | FalsyBigInt | Unset | Skipped,
    Truthy = True | TruthyNumber | TruthyString | TruthyBigInt | Symbol | Foreign,
}

internal static class TypeSets
{
    public static bool HasAny(this Types types, Types others) => (types & others) != 0;

    /// <summary>The set holds exactly one value.</summary>
    public static bool IsOneValue(this Types types) =>
        types is Types.Undefined or Types.Null or Types.False or Types.True or Types.EmptyString;
}
