using Furl.Syntax;
using Furl.Text;

namespace Furl.Shaking.Summaries;

internal sealed partial class Summariser
{
    private static readonly Atom Prototype = Atom.Of("prototype"u8);

    /// <param name="node">A declaration or expression.</param>
    /// <param name="flow">Never, if a static block always throws.</param>
    private Operand VisitClass(Node node, out Flow flow)
    {
        // Both shapes come first, so that the members can refer to the class.
        var index = _shapes.Add(new() { Kind = ShapeKind.Class, Part = _part });
        _shapes.Add(new() { Kind = ShapeKind.Prototype, Part = _part });
        Emit(StepKind.Make, index);
        Emit(StepKind.Make, index + 1);
        _lastDeclaringPart = _part;
        var self = Operand.Of(OperandKind.Shape, index);
        var isDecorated = VisitDecorators(node);
        if (node.SuperClass.Exists)
        {
            var parent = Inherit(Visit(node.SuperClass, Use.Value));
            var inherited = Read(new(parent, Prototype, default), TermFlags.Pure | TermFlags.Optional);
            (_shapes[index].Parent, _shapes[index + 1].Parent) = (parent, inherited);
        }

        // A decorator may change or replace the class and its members.
        var members = node.Body.Members;
        foreach (var member in members)
            isDecorated |= member.Kind != NodeKind.StaticBlock && VisitDecorators(member);
        if (isDecorated || HasTooManyToSearch(members))
        {
            Release(self);
            self = Operand.Unknown;
        }

        var statics = _tree.Slots[node.Body.Index];
        if (node.Id.Exists)
            SetValue(_tree.Slots[node.Id.Index], self);
        if (_tree.Bindings.Scopes[statics].This is not 0 and var slot)
            SetValue(slot, self);
        VisitPrototype(members, index);
        flow = VisitStatics(members, index, statics);
        VisitFields(node, index, statics + 1);
        return self;
    }

    private bool VisitDecorators(Node owner)
    {
        foreach (var decorator in owner.Decorators)
        {
            var receiver = Operand.Unknown;
            var expression = decorator.Expression;
            var function = expression.Kind == NodeKind.MemberExpression
                ? VisitMember(expression, out receiver)
                : Visit(expression, Use.Value);
            // What it returns may be an initializer, which runs too.
            var result = CallBlindly(function, receiver, TermFlags.None);
            Release(CallBlindly(result, Operand.Unknown, TermFlags.Optional));
            Release(result);
            Release(receiver);
        }

        return owner.Decorators.Count > 0;
    }

    private void VisitPrototype(NodeList members, int index)
    {
        var from = _openEntries.Count;
        foreach (var member in members)
        {
            if (member.Kind == NodeKind.StaticBlock || member.IsStatic)
                continue;
            if (member.Kind == NodeKind.PropertyDefinition)
            {
                if (member.IsComputed)
                    Visit(member.Key, Use.Escape);
            }
            else if (member.PropertyKind == PropertyKind.Constructor)
            {
                var constructor = VisitFunction(member.Value, Trust.Results);
                _shapes[index].Result = constructor;
            }
            else
                VisitMethod(member, index, Trust.Results);
        }

        (_shapes[index + 1].First, _shapes[index + 1].Count) = CloseEntries(from);
    }

    private void VisitMethod(Node method, int owner, Trust trust)
    {
        if (method.Key.Kind == NodeKind.PrivateIdentifier)
        {
            VisitFunction(method.Value, Trust.None);
            if (KindOf(method) != EntryKind.Value)
                _shapes[owner].Flags |= ShapeFlags.HidesAccessor;
            return;
        }

        var (name, key) = VisitKey(method.Key, method.IsComputed);
        var function = VisitFunction(method.Value, trust);
        if (KindOf(method) != EntryKind.Value)
            _shapes[method.IsStatic ? owner : owner + 1].Flags |= ShapeFlags.HasAccessors;
        _openEntries.Add(new() { Kind = KindOf(method), Name = name, Key = key, Value = function });
    }

    private Flow VisitStatics(NodeList members, int index, int scope)
    {
        var (from, isWatched, flow) = (_openEntries.Count, false, Flow.Always);
        foreach (var member in members)
        {
            if (member.Kind == NodeKind.MethodDefinition && member.IsStatic)
                VisitMethod(member, index, Trust.Receiver);
            // Code that runs while the fields are being set sees some of them missing.
            else if (member.Kind == NodeKind.StaticBlock || (member.IsStatic && !EarlyUses.IsInert(member.Value)))
                isWatched = true;
        }

        var outerThis = _this;
        foreach (var member in members)
        {
            if (member.Kind == NodeKind.StaticBlock)
            {
                _this = new(scope, MayBeNew: false);
                flow = VisitStatements(member.Statements) == Flow.Never ? Flow.Never : flow;
            }
            else if (member.Kind == NodeKind.PropertyDefinition && member.IsStatic)
            {
                var isPrivate = member.Key.Kind == NodeKind.PrivateIdentifier;
                var (name, key) = isPrivate ? default : VisitKey(member.Key, member.IsComputed);
                _this = new(scope, MayBeNew: false);
                var use = isWatched || isPrivate ? Use.Escape : Use.Value;
                // A bare field is there to be filled in, so it is not worth folding.
                var value = member.Value.IsNone ? Operand.Of(Semantics.Types.Primitive) : Visit(member.Value, use);
                var kind = isWatched ? EntryKind.Unsure : EntryKind.Value;
                if (!isPrivate)
                    _openEntries.Add(new() { Kind = kind, Name = name, Key = key, Value = value });
            }

            _this = outerThis;
        }

        (_shapes[index].First, _shapes[index].Count) = CloseEntries(from);
        return flow;
    }

    /// <summary>The initializers of an instance's fields make one function.</summary>
    private void VisitFields(Node node, int index, int scope)
    {
        var (outer, outerThis, keysFrom, shape) = (_function, _this, _keysOfThis.Count, 0);
        foreach (var member in node.Body.Members)
        {
            if (member.Kind != NodeKind.PropertyDefinition || member.IsStatic || member.Value.IsNone)
                continue;
            if (shape == 0)
                (shape, _this) = (OpenFunction(node.Body, scope, ShapeFlags.None), new(scope, MayBeNew: true));
            Visit(member.Value, Use.Escape);
        }

        if (shape == 0)
            return;
        CloseFunction(_openEntries.Count, keysFrom);
        _shapes[index + 1].Result = Operand.Of(OperandKind.Shape, shape);
        (_function, _this) = (outer, outerThis);
    }
}
