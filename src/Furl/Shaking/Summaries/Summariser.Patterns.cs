using Furl.Binding;
using Furl.Semantics;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Shaking.Summaries;

// Variable declarations, and the patterns that take a value apart.
internal sealed partial class Summariser
{
    private enum Target
    {
        Declaration,

        /// <summary>A declaration whose pattern keeps all its properties.</summary>
        FixedDeclaration,
        Parameter,
        Assignment,
    }

    private void VisitVariables(Node declaration)
    {
        var declarators = declaration.Declarations;
        foreach (var declarator in declarators)
        {
            if (declarators.Count > 1)
                Open(PartKind.Optional, declarator);
            VisitDeclarator(declaration, declarator);
            if (declarators.Count > 1)
                CloseOrMerge();
        }
    }

    private void VisitLoopVariables(Node declaration)
    {
        foreach (var declarator in declaration.Declarations)
            Destructure(declarator.Id, VisitInitializer(declaration, declarator), Target.FixedDeclaration);
    }

    private void VisitDeclarator(Node declaration, Node declarator)
    {
        var (terms, parts) = (_terms.Count, _parts.Count);
        var value = VisitInitializer(declaration, declarator);
        var (id, init) = (declarator.Id, declarator.Init);
        var isImport = init.Kind == NodeKind.AwaitExpression && init.Argument.Kind == NodeKind.ImportExpression;
        if (declaration.DeclarationKind >= DeclarationKind.Using || (isImport && id.Kind != NodeKind.Identifier))
        {
            Destructure(id, value, Target.FixedDeclaration);
            return;
        }

        // An initializer that may have effects can stay without its target.
        var mayStayAlone = id.Kind != NodeKind.Identifier || (_parts[_part].Flags & PartFlags.Pinned) != 0
            || (!init.IsFunction && (terms != _terms.Count || parts != _parts.Count));
        var slot = _tree.Slots[id.Index];
        if (mayStayAlone && id.Kind == NodeKind.Identifier
            && (_tree.Symbols[slot].Flags & SymbolFlags.HasSeveralValues) == 0
            && !_notes[slot].AssignsParameter)
        {
            SetValue(slot, value);
            Emit(StepKind.Name, slot);
            if ((_parts[_part].Flags & PartFlags.Pinned) == 0 || _isDead || _tree.Symbols[slot].Scope == 0)
                KeepIfLive(slot, _part);
            return;
        }

        if (mayStayAlone)
            Open(PartKind.Optional, id);
        Destructure(id, value, Target.Declaration);
        if (mayStayAlone)
            Close();
    }

    private Operand VisitInitializer(Node declaration, Node declarator)
    {
        var isResource = declaration.DeclarationKind >= DeclarationKind.Using;
        if (isResource)
            NoteEffect();
        // `while (c) var x = 1` may never run.
        var isUnsure = declaration.Parent.Kind is NodeKind.WhileStatement or NodeKind.DoWhileStatement
            or NodeKind.LabeledStatement or NodeKind.WithStatement;
        var isOpaque = declarator.Id.Kind == NodeKind.Identifier && _notes[_tree.Slots[declarator.Id.Index]].IsOpaque;
        if (declarator.Init.IsNone)
            return isUnsure ? Operand.Unknown : Operand.Of(Types.Undefined);
        var value = Visit(declarator.Init, isUnsure || isOpaque ? Use.Escape : Use.Value);
        if (isResource && value.IsTracked)
        {
            var flags = declaration.DeclarationKind == DeclarationKind.AwaitUsing ? TermFlags.Optional : 0;
            Release(CallBlindly(AddTerm(new() { Kind = TermKind.Disposer, Flags = flags, A = value }), value, 0));
        }

        return value;
    }

    private void Destructure(Node pattern, Operand value, Target target)
    {
        if (pattern.Kind == NodeKind.Identifier && target != Target.Assignment)
        {
            SetValue(_tree.Slots[pattern.Index], value);
            if (target != Target.Parameter)
                DeclareHere(_tree.Slots[pattern.Index]);
        }
        else if (pattern.Kind is NodeKind.Identifier or NodeKind.MemberExpression)
        {
            Release(value);
            Assign(pattern, isUpdate: false);
        }
        else if (DeepStack.IsLow)
        {
            var call = (Self: this, pattern, value, target);
            DeepStack.Continue(call, static it => it.Self.Destructure(it.pattern, it.value, it.target));
        }
        else if (pattern.Kind == NodeKind.ObjectPattern)
            DestructureObject(pattern, value, target);
        else if (pattern.Kind == NodeKind.ArrayPattern)
            DestructureArray(pattern, value, target);
        else if (pattern.Kind == NodeKind.AssignmentPattern)
        {
            Release(value);
            Visit(pattern.Right, Use.Escape);
            Destructure(pattern.Left, Operand.Unknown, target);
        }
        else if (pattern.Kind == NodeKind.RestElement)
            Destructure(pattern.Argument, Operand.Unknown, target);
        else
        {
            // Sloppy code may assign to a call, which throws.
            NoteEffect();
            Visit(pattern, Use.Escape);
        }
    }

    private void DestructureObject(Node pattern, Operand value, Target target)
    {
        var properties = pattern.Properties;
        // Even a pattern that names no property throws on `null`.
        if (properties.Count == 0 || properties[0].Kind == NodeKind.RestElement)
            Read(new(value, Proto, default), TermFlags.None);
        // What the rest gets depends on the properties before it.
        var mayDrop = target == Target.Declaration && properties.Count > 0
            && properties[properties.Count - 1].Kind != NodeKind.RestElement;
        foreach (var property in properties)
        {
            if (property.Kind == NodeKind.RestElement)
            {
                Spread(value);
                Destructure(property, value, target);
                continue;
            }

            if (mayDrop)
                Open(PartKind.Optional, property);
            var (name, key) = VisitKey(property.Key, property.IsComputed);
            Destructure(property.Value, Read(new(value, name, key), TermFlags.None), target);
            if (mayDrop)
                Close();
        }
    }

    private void DestructureArray(Node pattern, Operand value, Target target)
    {
        var (outer, last) = (_part, 0);
        foreach (var element in pattern.Children)
        {
            if (target == Target.Declaration && value.IsTracked)
                last = Open(PartKind.Argument, element);
            Destructure(element, Operand.Unknown, target == Target.Declaration ? Target.FixedDeclaration : target);
        }

        while (_part != outer)
            Close();
        Iterate(value, last);
    }

    /// <param name="iterable">What is iterated.</param>
    /// <param name="lastItem">A part that has to stay unless that is an array: an iterator notices each step.</param>
    private void Iterate(Operand iterable, int lastItem = 0)
    {
        if (iterable.IsFixed && (iterable.Types & ~Types.String) != 0)
            NoteEffect();
        else if (!iterable.IsFixed)
            AddTerm(new() { Kind = TermKind.Iterate, A = iterable, C = new(lastItem) });
    }

    private void Spread(Operand source)
    {
        if (IsForeign(source) || source.Kind == OperandKind.Builtin)
            NoteReadOfUnknown();
        else if (source.IsTracked)
            AddTerm(new() { Kind = TermKind.Spread, A = source });
    }
}
