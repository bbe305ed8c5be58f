using Furl.Graph;
using Furl.Shaking.Nodes;
using Furl.Syntax;

namespace Furl.Shaking;

internal enum Use : byte { Read, Write, Call, Construct }

/// <summary>Where an interaction finds its receiver and arguments in its node.</summary>
internal enum Operands : byte
{
    None,

    /// <summary>No receiver, and one argument of which nothing is known.</summary>
    UnknownArgument,

    /// <summary>The node is a call, a <c>new</c> or a tagged template.</summary>
    OfCall,

    /// <summary>The node is a member expression that is read.</summary>
    OfRead,

    /// <summary>The node is the target of an assignment.</summary>
    OfWrite,
    NodeIsReceiver,
    NodeIsArgument,

    /// <summary>The node is an <c>import()</c>, whose namespace is the argument.</summary>
    OfImport,
}

/// <summary>Something done to a value, with the values that it gets to see. It points into the tree, and allocates nothing.</summary>
internal readonly struct Interaction(Use use, Operands operands, Node site) : IEquatable<Interaction>
{
    private readonly SyntaxTree _tree = site.Tree;
    private readonly int _index = site.Index;
    private readonly Operands _operands = operands;

    public static Interaction UnknownRead => new(Use.Read, Operands.None, default);

    public static Interaction UnknownWrite => new(Use.Write, Operands.UnknownArgument, default);

    public static Interaction UnknownCall => new(Use.Call, Operands.None, default);

    public Use Use { get; } = use;

    public bool IsCall => Use >= Use.Call;

    public Node Site => new(_tree, _index);

    /// <summary>The value of <c>this</c>, if there is one.</summary>
    public Value Receiver
    {
        get
        {
            var target = Site;
            switch (_operands)
            {
                case Operands.NodeIsReceiver:
                    return target;
                case Operands.OfCall when target.Kind != NodeKind.NewExpression:
                    target = target.Callee;
                    break;
                case not (Operands.OfRead or Operands.OfWrite):
                    return default;
            }

            return target.Kind == NodeKind.MemberExpression && !target.Is(Marks.NamespaceMember | Marks.MissingMember) ? target.Object : default(Value);
        }
    }

    public int Count => _operands switch
    {
        Operands.OfCall => Site.Kind == NodeKind.TaggedTemplateExpression ? Site.Quasi.Expressions.Count + 1 : Site.Arguments.Count,
        Operands.None or Operands.OfRead or Operands.NodeIsReceiver => 0,
        _ => 1,
    };

    public Value this[int position] => _operands switch
    {
        Operands.OfCall when Site.Kind != NodeKind.TaggedTemplateExpression => Site.Arguments[position],
        Operands.OfCall when position > 0 => Site.Quasi.Expressions[position - 1],
        Operands.OfWrite when Site.Parent.Kind == NodeKind.AssignmentExpression => Site.Parent.Right,
        Operands.NodeIsArgument => Site,
        Operands.OfImport => DynamicImportFacts.Of(Site),
        _ => Value.Unknown,
    };

    public static Interaction Call(Node call) => new(call.Kind == NodeKind.NewExpression ? Use.Construct : Use.Call, Operands.OfCall, call);

    public static Interaction Read(Node member) => new(Use.Read, Operands.OfRead, member);

    public static Interaction Write(Node target) => new(Use.Write, Operands.OfWrite, target);

    /// <summary>The call of the getter or setter that this read or write runs.</summary>
    public Interaction AsCall() => new(Use.Call, _operands, Site);

    /// <summary>Unknown code gets hold of the receiver and all arguments.</summary>
    public void Escape()
    {
        if (Receiver is { Exists: true } receiver)
            receiver.Escape();
        if (_operands == Operands.OfRead)
            return;
        if (_operands == Operands.OfCall && Site.Kind != NodeKind.TaggedTemplateExpression)
        {
            foreach (var argument in Site.Arguments)
                argument.Escape();
            return;
        }

        for (int i = 0, count = Count; i < count; i++)
            this[i].Escape();
    }

    /// <summary>Keeps the receiver and all arguments whole, as unknown code may use any part of them.</summary>
    public void IncludeAll()
    {
        if (Receiver is { Exists: true } receiver)
            receiver.IncludePath(PropertyPath.Unknown);
        IncludeArgumentsFrom(0);
    }

    public void IncludeArgumentsFrom(int first)
    {
        for (int i = first, count = Count; i < count; i++)
        {
            var argument = this[i];
            argument.IncludePath(PropertyPath.Unknown);
            argument.Include();
        }
    }

    /// <summary>Interactions are the same when their operands are.</summary>
    public bool Equals(Interaction other) => _index == other._index && _operands == other._operands && ReferenceEquals(_tree, other._tree);

    public override bool Equals(object? obj) => obj is Interaction other && Equals(other);

    public override int GetHashCode() => _index;
}
