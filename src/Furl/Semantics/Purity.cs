namespace Furl.Semantics;

/// <summary>
/// What calling a built-in does. Unless it says otherwise, a built-in may keep or return what it is given.
/// </summary>
internal enum Behaviour : byte
{
    /// <summary>Anything.</summary>
    Unknown,

    /// <summary>At most converts its receiver and arguments to primitives.</summary>
    Pure,

    /// <summary>Has an effect, but neither changes nor keeps its arguments.</summary>
    Logs,

    /// <summary>Asks its first argument for keys, descriptors or its prototype, which a proxy would notice.</summary>
    Inspects,

    /// <summary>The same, for its receiver.</summary>
    InspectsReceiver,

    /// <summary>Reads every property of its arguments.</summary>
    ReadsArguments,

    /// <summary>Pure with one argument; a second is a set of descriptors.</summary>
    Creates,

    /// <summary>Iterates over its first argument, or takes it as a length.</summary>
    Collects,

    /// <summary>Iterates over its first argument, and reads two elements of each item.</summary>
    CollectsPairs,

    /// <summary>Locks its first argument, and returns it.</summary>
    Locks,

    /// <summary>Defines properties on its first argument, and returns it.</summary>
    Defines,

    /// <summary>
    /// Pure with a primitive pattern. Matching a regular expression sets <c>RegExp.$1</c> and the like.
    /// </summary>
    Searches,

    /// <summary>An array's method that reads it.</summary>
    ReadsArray,

    /// <summary>An array's method that reads it and its arguments.</summary>
    JoinsArrays,

    /// <summary>An array's method that also reads its elements, or what its callback returns.</summary>
    Flattens,

    /// <summary>An array's method that calls its first argument.</summary>
    VisitsArray,

    /// <summary>An array's method that changes it.</summary>
    ChangesArray,

    /// <summary>An array's method that changes it, and calls its first argument.</summary>
    SortsArray,
}

/// <summary>
/// The rules for the built-ins that <see cref="KnownGlobals"/> lists. One without a rule may do anything.
/// </summary>
internal static class Purity
{
    public static Behaviour OfCall(string path) => Split(path) switch
    {
        ("", "isNaN" or "isFinite" or "parseInt" or "parseFloat" or "escape" or "unescape") => Behaviour.Pure,
        ("", "encodeURI" or "encodeURIComponent" or "decodeURI" or "decodeURIComponent") => Behaviour.Pure,
        ("", "Array" or "BigInt" or "Boolean" or "Date" or "Number" or "Object" or "RegExp" or "String" or "Symbol") =>
            Behaviour.Pure,
        ("", var name) when IsError(name) => Behaviour.Pure,
        ("Math" or "Number" or "Date" or "Symbol" or "BigInt" or "Number.prototype" or "Boolean.prototype", _) =>
            Behaviour.Pure,
        ("String", not "raw") or ("Array", "isArray") or ("ArrayBuffer", "isView") => Behaviour.Pure,
        ("String.prototype", "match" or "matchAll" or "search") => Behaviour.Unknown,
        ("String.prototype", "replace" or "replaceAll" or "split") => Behaviour.Searches,
        ("String.prototype", _) or ("Object", "is") or ("Object.prototype", "valueOf") => Behaviour.Pure,
        ("console", _) => Behaviour.Logs,
        ("Object", "create") => Behaviour.Creates,
        ("Object", "freeze" or "seal" or "preventExtensions") => Behaviour.Locks,
        ("Object", "defineProperty" or "defineProperties") => Behaviour.Defines,
        ("Object", "values" or "entries") or ("String", "raw") => Behaviour.ReadsArguments,
        ("Object", "keys" or "hasOwn" or "isFrozen" or "isSealed" or "isExtensible" or "getPrototypeOf") =>
            Behaviour.Inspects,
        ("Object", var name) when name.StartsWith("getOwn", StringComparison.Ordinal) => Behaviour.Inspects,
        ("Object.prototype", "hasOwnProperty" or "propertyIsEnumerable" or "isPrototypeOf") =>
            Behaviour.InspectsReceiver,
        ("Object.prototype", "toString" or "toLocaleString") => Behaviour.InspectsReceiver,
        ("Array.prototype", var name) => OfArrayMethod(name),
        _ => Behaviour.Unknown,
    };

    public static Behaviour OfConstruction(string path) => path switch
    {
        "Array" or "ArrayBuffer" or "Boolean" or "DataView" or "Date" or "Number" or "Object" => Behaviour.Pure,
        "RegExp" or "String" or "WeakRef" => Behaviour.Pure,
        "Map" or "WeakMap" => Behaviour.CollectsPairs,
        "Set" or "WeakSet" => Behaviour.Collects,
        _ when IsError(path) => Behaviour.Pure,
        _ when path.EndsWith("Array", StringComparison.Ordinal) && Split(path).Owner == "" => Behaviour.Collects,
        _ => Behaviour.Unknown,
    };

    public static bool ReturnsNewArray(string path) => Split(path) is
        ("Array.prototype", "concat" or "filter" or "flat" or "flatMap" or "map" or "slice" or "splice")
        or ("Array.prototype", "toReversed" or "toSorted" or "toSpliced" or "with")
        or ("Object", "keys" or "values" or "entries" or "getOwnPropertyNames")
        or ("String.prototype", "split");

    public static bool ReturnsReceiver(string path) =>
        Split(path) is ("Array.prototype", "copyWithin" or "fill" or "reverse" or "sort");

    /// <summary>For what the table leaves open. It holds where the call is pure.</summary>
    public static Types ResultOf(string path) => Split(path) switch
    {
        ("", "Symbol") or ("Symbol", "for") => Types.Symbol,
        (_, "toString" or "toLocaleString") or ("String.prototype", "replace" or "replaceAll") => Types.String,
        _ => Types.Unknown,
    };

    public static bool HasNoSetters(string path) =>
        path.Split('.')[0] is var name
            && (name is "Object" or "Array" or "Function" or "Map" or "Set" || IsError(name));

    private static Behaviour OfArrayMethod(string name) => name switch
    {
        "at" or "entries" or "includes" or "indexOf" or "join" or "keys" or "lastIndexOf" or "slice" or "values" =>
            Behaviour.ReadsArray,
        "toLocaleString" or "toReversed" or "toSpliced" or "toString" or "with" => Behaviour.ReadsArray,
        "concat" => Behaviour.JoinsArrays,
        "flat" or "flatMap" => Behaviour.Flattens,
        "every" or "filter" or "find" or "findIndex" or "findLast" or "findLastIndex" or "forEach" or "map" =>
            Behaviour.VisitsArray,
        "reduce" or "reduceRight" or "some" or "toSorted" => Behaviour.VisitsArray,
        "copyWithin" or "fill" or "pop" or "push" or "reverse" or "shift" or "splice" or "unshift" =>
            Behaviour.ChangesArray,
        "sort" => Behaviour.SortsArray,
        _ => Behaviour.Unknown,
    };

    private static bool IsError(string name) =>
        name is "Error" or "EvalError" or "RangeError" or "ReferenceError" or "SyntaxError" or "TypeError"
            or "URIError";

    private static (string Owner, string Name) Split(string path) =>
        path.LastIndexOf('.') is >= 0 and var dot ? (path[..dot], path[(dot + 1)..]) : ("", path);
}
