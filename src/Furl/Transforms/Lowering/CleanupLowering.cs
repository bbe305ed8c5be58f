using Furl.Syntax;

namespace Furl.Transforms.Lowering;

/// <summary>Lowers <c>using</c> and <c>for await</c>, which both clean up after a block, to <c>try</c> statements.</summary>
internal sealed class CleanupLowering(SyntaxTree tree, Target target, string file) : Rewriter(tree, target, file)
{
    /// <summary>The variable that collects resources, for each declaration that is being written.</summary>
    private readonly Dictionary<int, string> _stacks = [];

    protected override bool Wants(Node node)
    {
        if (IsLoweredForAwait(node))
            Want(Shapes.WithLabels(node));
        if (!IsUsing(node) || !Target.Lacks(Feature.Using))
            return false;
        Want(node.Parent.Kind == NodeKind.SwitchCase ? node.Parent.Parent : Shapes.IsInStatementList(node) ? node.Parent : Shapes.WithLabels(node.Parent));
        return true;
    }

    private bool IsLoweredForAwait(Node node) => node is { Kind: NodeKind.ForOfStatement, IsAwait: true } && Target.Lacks(Feature.AsyncGenerator);

    private static bool IsUsing(Node node) => node is { Kind: NodeKind.VariableDeclaration, DeclarationKind: >= DeclarationKind.Using };

    protected override void Rewrite(Node node)
    {
        var inner = Shapes.WithoutLabels(node);
        if (node.Kind == NodeKind.VariableDeclaration)
            Declaration(node);
        else if (node.Kind == NodeKind.Program)
            EmitBody(node, (from, to) => Program(node, from, to));
        else if (node.Kind is NodeKind.BlockStatement or NodeKind.StaticBlock)
            Block(node);
        else if (inner.Kind == NodeKind.ForOfStatement)
            ForOf(node, inner);
        else
        {
            var declarations = inner.Kind == NodeKind.ForStatement ? [inner.Init] : Shapes.ToList(inner.Cases).SelectMany(static clause => Shapes.ToList(clause.Statements));
            Print("{%}", Guarded(declarations, () => EmitUnchanged(node)));
        }
    }

    private void Block(Node block)
    {
        void Statements(int from, int to) => Print("%", Guarded(Shapes.ToList(block.Statements), () => EmitRange(block, from, to)));
        if (Shapes.IsBody(block))
            EmitBody(block, Statements);
        else
            Print("{%}", Do(() => Statements(block.Start + 1, block.End - 1)));
    }

    private Fragment Guarded(IEnumerable<Node> statements, Action emit) => Do(() =>
    {
        string stack = UniqueName("_resources"), error = UniqueName("_error");
        var isAsync = false;
        foreach (var declaration in statements.Where(IsUsing))
        {
            _stacks[declaration.Index] = stack;
            isAsync |= declaration.DeclarationKind == DeclarationKind.AwaitUsing;
        }

        // Each step is awaited here, so that a block whose `await using` was never reached does not wait.
        var dispose = isAsync
            ? $"while ({stack}.hasMore()) try {{ if ({stack}.disposeLast()) await {stack}.pending; }} catch ({error}) {{ {stack}.fail({error}); }} {stack}.dispose();"
            : $"{stack}.dispose();";
        Print($" const {stack} = {Helper("__resources")}(); try {{%\n}} catch ({error}) {{ {stack}.fail({error}); }} finally {{ {dispose} }} ", Do(emit));
    });

    private void Declaration(Node declaration)
    {
        Write(declaration.Parent.Kind == NodeKind.Program ? "var " : "const ");
        PrintList(Shapes.ToList(declaration.Declarations).Select(declarator => Do(() => Resource(declaration, declarator.Id, Shapes.IsAnonymous(declarator.Init)
            ? Do(() => Print("%(%, %)", Helper("__named"), declarator.Init, JsString.Quote(declarator.Id.Name.Text)))
            : declarator.Init))));
        Write(Shapes.IsInStatementList(declaration) ? ";" : "");
    }

    private void Resource(Node declaration, Node name, Fragment value) => Print("% = %", name, Added(declaration, value));

    private Fragment Added(Node declaration, Fragment value) =>
        Do(() => Print($"{_stacks[declaration.Index]}.add(%{(declaration.DeclarationKind == DeclarationKind.AwaitUsing ? ", true" : "")})", value));

    private void ForOf(Node labeled, Node loop)
    {
        var left = loop.Left;
        Fragment Turn(string value) => IsWanted(left) && IsUsing(left)
            ? Guarded([left], () => Print(" const %; %", Do(() => Resource(left, left.Declarations[0].Id, value)), loop.Body))
            : Do(() => Print(left.Kind == NodeKind.VariableDeclaration ? " % = %; % " : " (% = %); % ", left, value, loop.Body));
        var labels = Do(() => Copy(labeled.Start, loop.Start));
        if (!IsLoweredForAwait(loop))
        {
            var name = left.Declarations[0].Id;
            Print($"%for {(loop.IsAwait ? "await " : "")}(const % of %) {{%}}", labels, name, loop.Right, Guarded([left], () => Print(" %; %", Added(left, name), loop.Body)));
            return;
        }

        // An error in the body wins over any from closing the iterator.
        string steps = UniqueName("_steps"), error = UniqueName("_error");
        Print(
            $"{{ const {steps} = {Helper("__asyncSteps")}(%); try {{ %while ({steps}.accept(await {steps}.next())) {{%}} }}"
            + $" catch ({error}) {{ try {{ if ({steps}.close()) await {steps}.closing; }} finally {{ throw {error}; }} }}"
            + $" finally {{ if ({steps}.close()) {steps}.check(await {steps}.closing); }} }}",
            loop.Right, labels, Turn($"{steps}.value"));
    }

    /// <summary>Imports, exports and functions cannot go into the <c>try</c>, so the variables in it become vars that they can see.</summary>
    private void Program(Node program, int from, int to)
    {
        var statements = Shapes.ToList(program.Statements).SkipWhile(static statement => !IsUsing(statement)).ToList();
        var outside = new List<Fragment>();
        EmitRange(program, from, statements[0].Start);
        Print(";%", Guarded(statements, () => statements.ForEach(statement => TopLevelStatement(statement, outside))));
        foreach (var statement in outside)
            Print("\n%", statement);
        Copy(statements[^1].End, to);
    }

    private void TopLevelStatement(Node statement, List<Fragment> outside)
    {
        var isDefault = statement.Kind == NodeKind.ExportDefaultDeclaration;
        var inner = isDefault || (statement.Kind == NodeKind.ExportNamedDeclaration && statement.Declaration.Exists) ? statement.Declaration : statement;
        if (inner.Kind is NodeKind.FunctionDeclaration or (>= NodeKind.ImportDeclaration and <= NodeKind.ExportAllDeclaration))
        {
            outside.Add(Do(() => Print("%;", statement)));
            return;
        }

        List<string> names = [];
        if (inner.Kind == NodeKind.VariableDeclaration && !IsUsing(inner))
        {
            var declarators = Shapes.ToList(inner.Declarations);
            names.AddRange(declarators.SelectMany(static declarator => Shapes.NamesBoundBy(declarator.Id)).Select(static name => name.Text));
            Print("\nvar %;", Do(() => PrintList(declarators.Select(static declarator => (Fragment)declarator))));
        }
        else if (inner.Kind == NodeKind.ClassDeclaration || isDefault)
        {
            names.Add(inner.Kind == NodeKind.ClassDeclaration && inner.Id.Exists ? inner.Id.Name.Text : UniqueName("_default"));
            Print(Shapes.IsAnonymous(inner) ? "\nvar % = { default: % }.default;" : "\nvar % = %;", names[0], inner);
        }
        else
            Print("\n%;", statement);
        if (inner != statement)
            outside.Add($"export {{ {string.Join(", ", names)}{(isDefault ? " as default" : "")} }};");
    }
}
