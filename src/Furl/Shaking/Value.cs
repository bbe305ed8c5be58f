using System.Runtime.CompilerServices;
using Furl.Graph;
using Furl.Shaking.Nodes;
using Furl.Shaking.Values;
using Furl.Syntax;

namespace Furl.Shaking;

/// <summary>An expression or an <see cref="Entity"/>, which answer the same questions. Most nodes need no object for that.</summary>
internal readonly struct Value : IEquatable<Value>
{
    private static readonly Entity UnknownEntity = new();

    private readonly object? _target;
    private readonly int _index;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Value(object target, int index) => (_target, _index) = (target, index);

    public static Value Unknown => UnknownEntity;

    public static Value Undefined => Primitive.Undefined;

    public bool Exists => _target is not null;

    public bool IsUnknown => ReferenceEquals(_target, UnknownEntity);

    public bool IsNode => _index != 0;

    /// <summary>Only if <see cref="IsNode"/>.</summary>
    public Node Node { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => new(Unsafe.As<SyntaxTree>(_target!), _index); }

    /// <summary><see cref="NodeKind.None"/> for an entity.</summary>
    public NodeKind Kind => IsNode ? Node.Kind : NodeKind.None;

    private Entity Entity => Unsafe.As<Entity>(_target!);

    public static implicit operator Value(Node node) => node.Exists ? new(node.Tree, node.Index) : default;

    public static implicit operator Value(Entity entity) => new(entity, 0);

    /// <inheritdoc cref="Entity.ValueAt"/>
    public Constant ValueAt(PropertyPath path, IDependent? asker) => IsNode ? Expressions.ValueAt(Node, path, asker) : Entity.ValueAt(path, asker);

    /// <inheritdoc cref="Entity.ReturnAt"/>
    public Returned ReturnAt(PropertyPath path, in Interaction call, IDependent? asker) =>
        IsNode ? Expressions.ReturnAt(Node, path, call, asker) : Entity.ReturnAt(path, call, asker);

    /// <inheritdoc cref="Entity.HasEffectsOn"/>
    public bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan) =>
        IsNode ? Expressions.HasEffectsOn(Node, path, interaction, scan) : Entity.HasEffectsOn(path, interaction, scan);

    /// <inheritdoc cref="Entity.Forget"/>
    public void Forget(PropertyPath path)
    {
        if (IsNode)
            Expressions.Forget(Node, path);
        else
            Entity.Forget(path);
    }

    /// <summary>Unknown code gets hold of the value, and may change anything in it.</summary>
    public void Escape() => Forget(PropertyPath.Unknown);

    /// <inheritdoc cref="Entity.Receive"/>
    public void Receive(PropertyPath path, in Interaction interaction)
    {
        if (IsNode)
            Expressions.Receive(Node, path, interaction);
        else
            Entity.Receive(path, interaction);
    }

    /// <inheritdoc cref="Entity.IncludePath"/>
    public void IncludePath(PropertyPath path)
    {
        if (IsNode)
            Inclusion.IncludePath(Node, path);
        else
            Entity.IncludePath(path);
    }

    /// <inheritdoc cref="Entity.IncludeArguments"/>
    public void IncludeArguments(in Interaction call)
    {
        if (IsNode)
            Expressions.IncludeArguments(Node, call);
        else
            Entity.IncludeArguments(call);
    }

    public void Include(Keep keep = Keep.Needed)
    {
        if (IsNode)
            Inclusion.Include(Node, keep);
    }

    /// <summary>Whether nothing can be changed in it or learnt by watching it, so that it need not be remembered.</summary>
    public bool IsInert => IsNode ? Node.IsLiteral : IsUnknown;

    public bool Equals(Value other) => _index == other._index && ReferenceEquals(_target, other._target);

    public override bool Equals(object? obj) => obj is Value other && Equals(other);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(_target) * 31 + _index;
}

/// <summary>The same questions, asked of a node directly.</summary>
internal static class NodeQuestions
{
    extension(Node node)
    {
        public TreeShaker Shaker => Unsafe.As<TreeShaker>(node.Owner.Shaker!);

        /// <summary>The place for the shaker's notes on a node of a kind that the binder gave one.</summary>
        public ref object? Facts => ref node.Owner.NodeFacts[node.Slot];

        public Constant ValueAt(PropertyPath path, IDependent? asker) => Expressions.ValueAt(node, path, asker);

        public Returned ReturnAt(PropertyPath path, in Interaction call, IDependent? asker) => Expressions.ReturnAt(node, path, call, asker);

        public bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan) => Expressions.HasEffectsOn(node, path, interaction, scan);

        public bool HasEffects(EffectScan scan) => Effects.Of(node, scan);

        public void Forget(PropertyPath path) => Expressions.Forget(node, path);

        public void Escape() => Expressions.Forget(node, PropertyPath.Unknown);

        public void Receive(PropertyPath path, in Interaction interaction) => Expressions.Receive(node, path, interaction);

        public void Include(Keep keep) => Inclusion.Include(node, keep);

        public void IncludePath(PropertyPath path) => Inclusion.IncludePath(node, path);

        /// <summary>True the first time: the caller then notes what running the node does to other values.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool TryReach()
        {
            ref var marks = ref node.Owner.Marks[node.Index];
            if ((marks & Marks.Reached) != 0)
                return false;
            marks |= Marks.Reached;
            return true;
        }
    }
}
