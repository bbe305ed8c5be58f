using Furl.Binding;
using Furl.Graph;
using Furl.Shaking.Nodes;
using Furl.Syntax;

namespace Furl.Rendering.Modules;

internal sealed partial class ModuleRenderer
{
    private void RenderProgram(Node program)
    {
        var source = _module.Source.Bytes.AsSpan();
        var start = program.Start;
        if (source.StartsWith("#!"u8))
        {
            var lineEnd = JsChars.LineLength(source);
            _code.Remove(0, start = lineEnd + (source[lineEnd..].StartsWith("\r\n"u8) ? 2 : source[lineEnd..].StartsWith("\n"u8) ? 1 : 0));
        }

        if (program.Statements.Count == 0)
            return;
        // The comments that open a file, often its licence, stay even if the first statement goes.
        while (_gaps[start] == '/' && _gaps[start + 1] is (byte)'/' or (byte)'*' && _gaps.TryFindLineBreak(start, program.Statements[0].Start, out _, out var next))
            start = next;
        RenderList(program.Statements, start, program.End);
    }

    private static bool OwnsItsLines(Node statement) => !statement.IsIncluded || statement.Kind is NodeKind.SwitchCase or >= NodeKind.ImportDeclaration;

    /// <summary>A statement's text runs from the line after the previous one to the end of its own last line.</summary>
    private void RenderList(NodeList statements, int start, int end)
    {
        var count = statements.Count;
        for (var i = 0; i < count; i++)
        {
            var statement = statements[i];
            if (!OwnsItsLines(statement))
            {
                Render(statement);
                continue;
            }

            var from = _gaps.NextLineStart(i == 0 ? start : statements[i - 1].End, statement.Start);
            var to = _gaps.NextLineStart(statement.End, i == count - 1 ? end : statements[i + 1].Start);
            if (!statement.IsIncluded)
                Drop(statement, from, to);
            else if (statement.Kind == NodeKind.SwitchCase)
                RenderCase(statement, to);
            else
                RenderModuleStatement(statement, from, to);
        }

        if (_chunk.Options.KeepNames)
            NameDeclarations(statements, start);
    }

    private void RenderStatement(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.ExpressionStatement:
                Render(node.Expression);
                EndStatement(node);
                break;
            case NodeKind.BlockStatement:
                RenderList(node.Statements, node.Start + 1, node.End - 1);
                break;
            case NodeKind.StaticBlock:
                RenderList(node.Statements, _gaps.Find("{"u8, node.Start) + 1, node.End - 1);
                break;
            case NodeKind.VariableDeclaration:
                RenderVariables(node);
                break;
            case NodeKind.ClassDeclaration:
                RenderClassDeclaration(node);
                break;
            case NodeKind.IfStatement:
                RenderIf(node);
                break;
            case NodeKind.ForInStatement or NodeKind.ForOfStatement:
                RenderChildren(node);
                SeparateFromKeyword(node.Right, node.Kind == NodeKind.ForInStatement ? 'n' : 'f');
                ExportLoopTargets(node);
                break;
            case NodeKind.SwitchStatement:
                Render(node.Discriminant);
                if (node.Cases.Count > 0)
                    RenderList(node.Cases, node.Cases[0].Start, node.End - 1);
                break;
            case NodeKind.LabeledStatement:
                if (!node.Label.IsIncluded)
                    _code.Remove(node.Start, _gaps.SkipSpace(_gaps.Find(":"u8, node.Label.End) + 1));
                Render(node.Body);
                break;
            default:
                RenderChildren(node);
                break;
        }
    }

    private void EndStatement(Node statement)
    {
        if (_gaps[statement.End - 1] != ';')
            _code.AppendLeft(statement.End, ";");
    }

    /// <summary>In <c>else!a?b:c</c>, what remains of the node may start with a letter.</summary>
    private void SeparateFromKeyword(Node node, char lastLetter)
    {
        if (_gaps[node.Start - 1] == lastLetter)
            _code.PrependLeft(node.Start, " ");
    }

    private void RenderCase(Node clause, int end)
    {
        Render(clause.Test);
        if (clause.Test.Exists && clause.Test.Start == clause.Start + "case".Length)
            _code.PrependLeft(clause.Test.Start, " ");
        RenderList(clause.Statements, _gaps.Find(":"u8, clause.Test.Exists ? clause.Test.End : clause.Start) + 1, end);
    }

    private void RenderIf(Node node)
    {
        var (test, consequent, alternate) = (node.Test, node.Consequent, node.Alternate);
        // A dead branch is marked as kept when it declares a variable that is.
        var truth = _module.Graph.Options.TreeShaking is null ? null : (node.Owner.NodeFacts[node.Slot] as IfFacts)?.DecidedTruth;
        var keepsTest = test.IsIncluded;
        List<string>? hoisted = null;
        if (keepsTest)
            Render(test);
        else
            _code.Remove(node.Start, consequent.Start);
        if (consequent.IsIncluded && truth != false)
            Render(consequent);
        else
        {
            _code.Overwrite(consequent.Start, consequent.End, keepsTest ? ";" : "");
            CollectVars(consequent, ref hoisted);
        }

        if (alternate.Exists && alternate.IsIncluded && truth != true)
        {
            if (keepsTest)
                SeparateFromKeyword(alternate, 'e');
            else
                _code.Remove(consequent.End, alternate.Start);
            Render(alternate);
        }
        else if (alternate.Exists)
        {
            if (keepsTest && IsFollowedByElse(node))
                _code.Overwrite(alternate.Start, alternate.End, ";");
            else
                _code.Remove(consequent.End, node.End);
            CollectVars(alternate, ref hoisted);
        }

        if (hoisted is not null)
            DeclareHoisted(node, hoisted);
        else if (!keepsTest && !(truth == true ? consequent : alternate).IsIncluded && truth is not null && node.Parent.Kind is >= NodeKind.ForStatement and <= NodeKind.DoWhileStatement)
            _code.AppendLeft(node.End, ";");
    }

    // A dead branch still declares its vars: `if (false) { var x; } x = 1;`
    private void DeclareHoisted(Node node, List<string> names)
    {
        var needsBraces = node.Parent.Kind is not (NodeKind.Program or NodeKind.BlockStatement);
        _code.PrependRight(node.Start, $"{(needsBraces ? "{ " : "")}var {string.Join(", ", names.Distinct())}; ");
        if (needsBraces)
            _code.AppendLeft(node.End, " }");
    }

    private void CollectVars(Node branch, ref List<string>? names)
    {
        Stack<Node>? pending = null;
        for (var node = branch; node.Exists; node = pending?.Count > 0 ? pending.Pop() : default)
        {
            if (!node.IsIncluded)
                continue;
            if (node is { Kind: NodeKind.VariableDeclaration, DeclarationKind: DeclarationKind.Var })
            {
                foreach (var declarator in node.Declarations)
                {
                    foreach (var id in Patterns.TargetsOf(declarator.Id))
                    {
                        if (id.Owner.Variables[id.Slot] is { IsIncluded: true } && !IsExportsMember(id))
                            (names ??= []).Add(_names.Of(id));
                    }
                }
            }
            else if (node.Kind is NodeKind.BlockStatement or >= NodeKind.IfStatement)
            {
                List<Node> children = [];
                foreach (var child in node.Children)
                    children.Add(child);
                children.Reverse();
                children.ForEach((pending ??= []).Push);
            }
        }
    }

    /// <summary>Without its own <c>else</c>, the statement would take that of an <c>if</c> around it.</summary>
    private static bool IsFollowedByElse(Node node)
    {
        for (var outer = node.Parent; outer.Exists && outer.Kind != NodeKind.BlockStatement; outer = outer.Parent)
        {
            if (outer.Kind == NodeKind.IfStatement && outer.Alternate.Exists)
                return true;
        }

        return false;
    }
}
