using Furl.Binding;
using Furl.Graph;
using Furl.Output;
using Furl.Shaking.Nodes;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Rendering.Modules;

/// <summary>Turns a module's source into its part of a chunk, by cutting out what is dropped and renaming what is kept.</summary>
internal sealed partial class ModuleRenderer
{
    private readonly Module _module;
    private readonly IChunkContext _chunk;
    private readonly EditBuffer _code;
    private readonly Gaps _gaps;
    private readonly ModuleNames _names;
    private readonly bool _isSystem, _isIndented;

    // Inside `let A$1 = class A {}` the class is still called `A`.
    private readonly List<int> _enclosingClassSlots = [];
    private int _depth;

    private ModuleRenderer(Module module, IChunkContext chunk)
    {
        (_module, _chunk, _code, _gaps, _names) = (module, chunk, new(module.Source), new(module.Source.Bytes), new(module, chunk));
        _isSystem = chunk.Options.Format == OutputFormat.System;
        _isIndented = chunk.Options.Format is not (OutputFormat.Es or OutputFormat.Cjs);
    }

    /// <summary>Where an expression ends up, once the expressions around it have been cut away.</summary>
    /// <param name="Parent">The kind of its new parent, if it has one.</param>
    /// <param name="Leads">The kind of the node that it now stands at the very start of.</param>
    /// <param name="IsCallee">It is what is called.</param>
    /// <param name="NeedsSameLine">A line break before it would end a <c>return</c>, <c>throw</c> or <c>yield</c>.</param>
    private readonly record struct Place(NodeKind Parent = NodeKind.None, NodeKind Leads = NodeKind.None, bool IsCallee = false, bool NeedsSameLine = false)
    {
        public bool StartsStatement => Leads == NodeKind.ExpressionStatement;

        /// <summary>A <c>{</c> here would open a block.</summary>
        public bool TakesBraceAsBlock => Leads is NodeKind.ExpressionStatement or NodeKind.ArrowFunctionExpression;

        /// <summary>For the part that is left of a simplified expression.</summary>
        public Place Replacing(Node whole) =>
            this with { Parent = Parent == NodeKind.None ? whole.Parent.Kind : Parent, Leads = Leads == NodeKind.None ? LeadOf(whole) : Leads };

        // The first operand of an operator stands where the operation does.
        private static NodeKind LeadOf(Node node)
        {
            var direct = node.Parent.Kind;
            for (; !node.IsParenthesized && node.Parent.Start == node.Start && node.Parent.Kind < NodeKind.ArrayPattern; node = node.Parent)
            {
                if (node.Parent.IsParenthesized)
                    return direct;
            }

            return !node.IsParenthesized && node.Parent.Kind is NodeKind.ExpressionStatement or NodeKind.ArrowFunctionExpression ? node.Parent.Kind : direct;
        }
    }

    private Snippets Snippets => _chunk.Snippets;

    /// <summary>The module's kept statements, trimmed, without its namespace object. Safe on any thread.</summary>
    public static EditBuffer Render(Module module, IChunkContext chunk)
    {
        var renderer = new ModuleRenderer(module, chunk);
        if (chunk.Options is { Sourcemap: not SourceMapMode.None, Minifier: null })
            renderer.MapNodes();
        renderer.RemoveStrayAnnotations();
        renderer.RenderProgram(module.Tree.Root);
        renderer._code.Trim();
        return renderer._code;
    }

    private void MapNodes()
    {
        var positions = _code.MappedPositions;
        foreach (ref var node in _module.Tree.Nodes.AsSpan(1))
        {
            positions[node.Start >> 6] |= 1UL << node.Start;
            positions[node.End >> 6] |= 1UL << node.End;
            if (node.Kind == NodeKind.BlockStatement)
                positions[(node.End - 1) >> 6] |= 1UL << (node.End - 1);
        }
    }

    private void RemoveStrayAnnotations()
    {
        foreach (var annotation in _module.Tree.Annotations)
        {
            if (annotation.Node == 0)
                _code.Remove(annotation.Start, annotation.End);
        }
    }

    /// <summary>Removes a node's text, and annotations before it that would otherwise apply to what follows.</summary>
    private void Drop(Node node, int start, int end)
    {
        _code.Remove(start, end);
        DropAnnotationsOf(node);
    }

    private void DropAnnotationsOf(Node node)
    {
        var annotations = _module.Tree.Annotations;
        var (low, high) = (0, annotations.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = annotations[middle].Start < node.Start ? (middle + 1, high) : (low, middle);
        }

        while (--low >= 0 && new Node(node.Tree, annotations[low].Node) is { Exists: true } target && target.Start >= node.Start && target.End <= node.End)
            _code.Remove(annotations[low].Start, annotations[low].End);
    }

    private void RenderChildren(Node node)
    {
        foreach (var child in node.Children)
            Render(child);
    }

    private void Render(Node node, Place place = default)
    {
        var kind = node.Kind;
        if (kind == NodeKind.Identifier)
            RenderIdentifier(node, place);
        else if (kind < NodeKind.ArrayExpression)
            RenderLeaf(node);
        else
        {
            if ((++_depth & 31) == 0 && DeepStack.IsLow)
                DeepStack.Continue((Renderer: this, node, place), static call => call.Renderer.RenderBranch(call.node, call.place));
            else if (_chunk.Options.KeepNames && (node.IsFunction || node.IsClass))
                RenderKeepingName(node, place);
            else
                RenderBranch(node, place);
            _depth--;
        }
    }

    private void RenderLeaf(Node node)
    {
        if (node.Kind == NodeKind.StringLiteral && _isIndented && node.Text.Contains((byte)'\n'))
            _code.ExcludeFromIndent(node.Start + 1, node.End - 1);
        else if (node.Kind == NodeKind.ThisExpression && node.Owner.Symbols[node.Slot].Scope == 0)
            _code.Overwrite(node.Start, node.End, _module.Context, storeName: true);
    }

    private void RenderBranch(Node node, Place place)
    {
        switch (node.Kind)
        {
            case NodeKind.MemberExpression:
                RenderMember(node, place);
                break;
            case NodeKind.CallExpression or NodeKind.NewExpression or NodeKind.TaggedTemplateExpression:
                RenderCall(node, place);
                break;
            case NodeKind.BinaryExpression or NodeKind.UnaryExpression:
                RenderOperation(node, place);
                break;
            case NodeKind.AssignmentExpression:
                RenderAssignment(node, place);
                break;
            case NodeKind.UpdateExpression:
                Render(node.Argument);
                ExportUpdate(node);
                break;
            case NodeKind.ConditionalExpression:
                RenderConditional(node, place);
                break;
            case NodeKind.LogicalExpression:
                RenderLogical(node, place);
                break;
            case NodeKind.SequenceExpression:
                RenderSequence(node, place);
                break;
            case NodeKind.ObjectExpression or NodeKind.ObjectPattern:
                RenderObject(node, place);
                break;
            case NodeKind.ArrayPattern:
                RenderArrayPattern(node);
                break;
            case NodeKind.Property:
                RenderProperty(node);
                break;
            case NodeKind.FunctionExpression or NodeKind.ClassExpression:
                RenderChildren(node);
                if (place.StartsStatement)
                    Parenthesize(node);
                break;
            case NodeKind.TemplateLiteral:
                if (_isIndented)
                    _code.ExcludeFromIndent(node.Start, node.End);
                RenderChildren(node);
                break;
            case NodeKind.YieldExpression or NodeKind.ReturnStatement or NodeKind.ThrowStatement:
                RenderKeywordArgument(node);
                break;
            case NodeKind.ImportExpression:
                RenderDynamicImport(node);
                break;
            case NodeKind.MetaProperty:
                if (node.Meta.Name == Names.Import)
                    _chunk.RenderImportMeta(node, _code);
                break;
            case NodeKind.JsxElement or NodeKind.JsxFragment:
                RenderJsx(node);
                break;
            case >= NodeKind.StaticBlock and not NodeKind.Decorator:
                RenderStatement(node);
                break;
            default:
                RenderChildren(node);
                break;
        }
    }

    private void RenderDynamicImport(Node node) =>
        _chunk.RenderDynamicImport(((DynamicImportFacts)node.Owner.NodeFacts[node.Slot]!).Import, _code, argument => Render(argument));

    private void Parenthesize(Node node)
    {
        _code.AppendRight(node.Start, "(");
        _code.PrependLeft(node.End, ")");
    }

    private void RemoveLineBreaks(int from, int to)
    {
        while (_gaps.TryFindLineBreak(from, to, out var start, out from))
            _code.Remove(start, from);
    }
}
