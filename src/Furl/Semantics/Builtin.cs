using System.Collections.Concurrent;
using Furl.Text;

namespace Furl.Semantics;

/// <summary>A known global, or a known member of one. There is one instance for each, shared by all builds.</summary>
internal sealed class Builtin
{
    private static readonly ConcurrentDictionary<long, Builtin?> Members = [];
    private static readonly Lock Gate = new();
    private static Builtin[] s_all = new Builtin[64];
    private static int s_count;

    public static readonly Builtin GlobalObject = Add("", new(GlobalKind.Object, PrimitiveType.None));

    /// <summary>An object whose properties are unknown but safe to read, such as <c>import.meta</c>.</summary>
    public static readonly Builtin Record = Add("?", new(GlobalKind.Object, PrimitiveType.None));

    private readonly string _path;

    private Builtin(int id, string path, GlobalInfo info)
    {
        (Id, _path, Kind) = (id, path, info.Kind);
        (OnCall, OnNew) = (Purity.OfCall(path), Purity.OfConstruction(path));
        Returns = info.Returns switch
        {
            PrimitiveType.String => Types.String,
            PrimitiveType.Number => Types.Number,
            PrimitiveType.Boolean => Types.Boolean,
            _ => Purity.ResultOf(path),
        };
        ReturnsArray = Purity.ReturnsNewArray(path);
        ReturnsReceiver = Purity.ReturnsReceiver(path);
        HasNoSetters = Purity.HasNoSetters(path);
        Key = Kind == GlobalKind.Symbol ? Atom.Of("\0" + path) : default;
    }

    /// <summary>Depends on timing, like an atom's.</summary>
    public int Id { get; }

    public GlobalKind Kind { get; }

    public Behaviour OnCall { get; }

    public Behaviour OnNew { get; }

    public Types Returns { get; }

    public bool ReturnsArray { get; }

    public bool ReturnsReceiver { get; }

    /// <summary>Assigning to an object that inherits from it runs no code, apart from <c>__proto__</c>.</summary>
    public bool HasNoSetters { get; }

    /// <summary>For a well-known symbol, the name that stands for it as a property key.</summary>
    public Atom Key { get; }

    /// <summary>Its value, if that is no object.</summary>
    public Types Primitive => Kind switch
    {
        GlobalKind.Number => Types.Number,
        GlobalKind.Value => _path == "undefined" ? Types.Undefined : Types.Unknown,
        _ => Types.None,
    };

    public static Builtin WithId(int id) => Volatile.Read(ref s_all)[id];

    /// <summary>For a path that the table has, such as <c>Array.prototype</c>.</summary>
    public static Builtin At(string path) =>
        path.Split('.').Aggregate(GlobalObject, static (owner, name) => owner.Member(Atom.Of(name))!);

    /// <summary>Null if it is not known. Inherited members are not found.</summary>
    public Builtin? Member(Atom name)
    {
        var key = ((long)(Id * 0x9E3779B1) << 32) | (uint)name.Id;
        if (Members.TryGetValue(key, out var member))
            return member;
        lock (Gate)
            return Members.TryGetValue(key, out member) ? member : Members[key] = Find(name.Text);
    }

    private Builtin? Find(string name)
    {
        var path = this == GlobalObject ? name : $"{_path}.{name}";
        if (path is "globalThis" or "window" or "self" or "global")
            return GlobalObject;
        var isName = !name.Contains('.', StringComparison.Ordinal);
        return isName && KnownGlobals.TryFind(Wtf8.Encode(path), out var info) ? Add(path, info) : null;
    }

    private static Builtin Add(string path, GlobalInfo info)
    {
        if (s_count == s_all.Length)
            Volatile.Write(ref s_all, [.. s_all, .. new Builtin[s_count]]);
        var id = s_count++;
        return s_all[id] = new(id, path, info);
    }
}
