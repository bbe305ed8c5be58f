using Furl.Syntax;

namespace Furl.Transforms.Lowering;

/// <summary>Lowers object spread, and patterns with a rest that ES2015 lacks, by splitting them into steps.</summary>
internal sealed class RestLowering(SyntaxTree tree, Target target, string file) : Rewriter(tree, target, file)
{
    /// <summary>One assignment. Those to temporaries cannot be part of a declaration.</summary>
    private readonly record struct Step(Fragment Target, Fragment Value, bool IsTemporary = false);

    /// <summary>The patterns that hold such a rest, at any depth.</summary>
    private readonly HashSet<int> _split = [];

    protected override bool Wants(Node node)
    {
        if (node.Kind == NodeKind.SpreadElement && node.Parent.Kind == NodeKind.ObjectExpression && Target.Lacks(Feature.ObjectRestSpread))
            Want(node.Parent);
        if (node.Kind != NodeKind.RestElement)
            return false;
        var pattern = Shapes.OutermostPattern(node);
        var isNew = node.Parent.Kind == NodeKind.ObjectPattern ? Target.Lacks(Feature.ObjectRestSpread)
            : Target.Lacks(Feature.RestPattern) && node.Argument.Kind is NodeKind.ArrayPattern or NodeKind.ObjectPattern && !Shapes.IsAssigned(pattern);
        if (!isNew)
            return false;
        for (var part = node; part != pattern.Parent; part = part.Parent)
            _split.Add(part.Index);
        var owner = pattern.Parent;
        Want(owner.Kind == NodeKind.VariableDeclarator && owner.Init.IsNone ? owner.Parent.Parent : owner);
        if (owner.IsFunction && Shapes.IsMethodValue(owner) && IsStartedByWrapper(owner))
            Want(owner.Parent);
        return false;
    }

    protected override void Rewrite(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.ObjectExpression:
                Spread(node);
                break;
            case NodeKind.VariableDeclarator:
                Declare(StepsOf(node.Id, node.Init));
                break;
            case NodeKind.AssignmentExpression:
                var result = Temporary();
                Print("(% = %, %, %)", result, Unnamed(node.Right), Do(() => Assign(StepsOf(node.Left, result))), result);
                break;
            case NodeKind.CatchClause:
                var error = UniqueName("_error");
                Print($"catch ({error}) {{ let %; % }}", Do(() => Declare(StepsOf(node.Param, error))), node.Body);
                break;
            case NodeKind.ForInStatement or NodeKind.ForOfStatement:
                Loop(node);
                break;
            case NodeKind.Property or NodeKind.MethodDefinition:
                EmitPlainMethod(node);
                break;
            default:
                Function(node);
                break;
        }
    }

    private void Spread(Node literal)
    {
        var groups = new List<List<Node>> { new() };
        foreach (var property in literal.Properties)
        {
            if (property.Kind == NodeKind.SpreadElement || groups[^1] is [{ Kind: NodeKind.SpreadElement }])
                groups.Add([]);
            groups[^1].Add(property);
        }

        static bool IsSpread(List<Node> group) => group is [{ Kind: NodeKind.SpreadElement }];
        var isHead = Shapes.IsHeadOfNew(literal);
        Write(isHead ? "(" : "");
        for (var at = groups.Count - 1; at > 0; at--)
            Write(Helper(IsSpread(groups[at]) ? "__spread" : "__defineProperties") + "(");
        foreach (var group in groups)
        {
            Write(group == groups[0] ? "" : ", ");
            if (IsSpread(group))
                Operand(group[0].Argument);
            else
                Print(group.Count == 0 ? "{%}" : "{ % }", Do(() => PrintList(group.Select(static property => (Fragment)property))));
            Write(group == groups[0] ? "" : ")");
        }

        Write(isHead ? ")" : "");
    }

    private void Assign(IEnumerable<Step> steps) => PrintList(steps.Select(step => Do(() => Print("% = %", step.Target, step.Value))));

    /// <summary>Assignments to temporaries go in front of the value of the next declarator.</summary>
    private void Declare(List<Step> steps)
    {
        var declarators = new List<Fragment>();
        var from = 0;
        foreach (var (at, step) in steps.Index().Where(static entry => !entry.Item.IsTemporary))
        {
            var before = steps[from..at];
            var isChained = before is [var only] && only.Target.Text is { } name && name == step.Value.Text;
            declarators.Add(Do(() => Print(before.Count == 0 || isChained ? "% = %%" : "% = (%, %)", step.Target, Do(() => Assign(before)), isChained ? "" : step.Value)));
            from = at + 1;
        }

        PrintList(declarators);
    }

    private List<Step> StepsOf(Node pattern, Fragment value)
    {
        var steps = new List<Step>();
        AddSteps(steps, pattern, value);
        return steps;
    }

    /// <summary>A value that is given as text is a variable, and can be read twice.</summary>
    private void AddSteps(List<Step> steps, Node pattern, Fragment value)
    {
        if (Text.DeepStack.IsLow)
            Text.DeepStack.Continue(0, _ => AddSteps(steps, pattern, value));
        else if (pattern.Kind == NodeKind.AssignmentPattern)
        {
            var fallback = Shapes.IsAnonymous(pattern.Right) && pattern.Left.Kind == NodeKind.Identifier
                ? Do(() => Print("%(%, %)", Helper("__named"), pattern.Right, JsString.Quote(pattern.Left.Name.Text)))
                : pattern.Right;
            AddSteps(steps, pattern.Left, Do(() => Print("% === void 0 ? % : %", value, fallback, value)));
        }
        else if (!_split.Contains(pattern.Index))
            steps.Add(new(pattern, value));
        else if (pattern.Kind == NodeKind.ObjectPattern)
            AddObjectSteps(steps, pattern, value);
        else
            AddArraySteps(steps, pattern, value);
    }

    private void AddObjectSteps(List<Step> steps, Node pattern, Fragment value)
    {
        var properties = Shapes.ToList(pattern.Properties);
        var source = value;
        if (value.Text is null && properties.Count > 1)
            steps.Add(new(source = Temporary(), value, IsTemporary: true));
        List<Fragment> taken = [source], plain = [];
        void EndPlain()
        {
            var group = plain;
            if (group.Count > 0)
                steps.Add(new(Do(() => Print("{ % }", Do(() => PrintList(group)))), source));
            plain = [];
        }

        foreach (var property in properties)
        {
            if (property.Kind == NodeKind.RestElement)
            {
                EndPlain();
                steps.Add(new(property.Argument, Do(() => Print("%(%)", Helper("__objectRest"), Do(() => PrintList(taken))))));
                return;
            }

            var keeps = property.IsComputed && properties[^1].Kind == NodeKind.RestElement ? Temporary() : null;
            taken.Add(keeps ?? KeyOf(property));
            var key = keeps is not null ? Do(() => Print("[% = %(%)]", keeps, Helper("__propertyKey"), property.Key))
                : Do(() => Print(property.IsComputed ? "[%]" : "%", property.Key));
            if (!_split.Contains(property.Index))
            {
                plain.Add(keeps is null ? property : Do(() => Print("%: %", key, property.Value)));
                continue;
            }

            EndPlain();
            var inner = Temporary();
            steps.Add(new(Do(() => Print("{ %: % }", key, inner)), source, IsTemporary: true));
            AddSteps(steps, property.Value, inner);
        }

        EndPlain();
    }

    private void AddArraySteps(List<Step> steps, Node pattern, Fragment value)
    {
        var elements = Shapes.ToList(pattern.Elements);
        var names = elements.ConvertAll(element => element.IsNone ? "" : Temporary());
        var list = string.Join(", ", names.Select((name, at) => elements[at].Kind == NodeKind.RestElement ? "..." + name : name));
        steps.Add(new(elements[^1].IsNone ? $"[{list},]" : $"[{list}]", value, IsTemporary: true));
        foreach (var (element, name) in elements.Zip(names).Where(static pair => pair.First.Exists))
            AddSteps(steps, element.Kind == NodeKind.RestElement ? element.Argument : element, name);
    }

    private void Loop(Node loop)
    {
        var item = UniqueName("_item");
        var left = loop.Left;
        Copy(loop.Start, Find('(', loop.Start) + 1);
        Print($"const {item} {(loop.Kind == NodeKind.ForInStatement ? "in" : "of")} %) {{ ", loop.Right);
        if (left.Kind == NodeKind.VariableDeclaration)
        {
            Copy(left.Start, left.Declarations[0].Start);
            Declare(StepsOf(left.Declarations[0].Id, item));
        }
        else
            Print("(%)", Do(() => Assign(StepsOf(left, item))));
        Print("; % }", loop.Body);
    }

    /// <summary>A generator binds its parameters when it is called, so a plain function does that and then starts it.</summary>
    private static bool IsStartedByWrapper(Node function) => function.IsGenerator && !Shapes.Within(function.Body).Any(static node => node.Kind == NodeKind.Super);

    /// <summary>The parameters from the first that is more than a name on are taken apart in the body.</summary>
    private void Function(Node function)
    {
        var parameters = Shapes.ToList(function.Params);
        var moved = parameters.SkipWhile(static parameter => parameter.Kind == NodeKind.Identifier).ToList();
        var names = moved.ConvertAll(_ => UniqueName("_argument"));
        var body = function.Body;
        var isArrow = function.Kind == NodeKind.ArrowFunctionExpression;
        var isStarted = IsStartedByWrapper(function);
        if (isStarted)
            Write(PlainHead(function));
        EmitRange(function, isStarted ? parameters[0].Start : function.Start, moved[0].Start);
        PrintList(moved.Zip(names, static (parameter, name) => (Fragment)(parameter.Kind switch
        {
            NodeKind.RestElement => "..." + name,
            NodeKind.AssignmentPattern => name + " = void 0",
            _ => name,
        })));
        Write(isArrow ? ") => " : ") ");

        var declaration = Do(() => Print(" let %;", Do(() =>
            Declare([.. moved.Zip(names).SelectMany(pair => StepsOf(pair.First.Kind == NodeKind.RestElement ? pair.First.Argument : pair.First, pair.Second))]))));
        var declared = body.Kind == NodeKind.BlockStatement ? Shapes.NamesDeclaredIn(body) : [];
        var bound = string.Join(", ", parameters.SelectMany(Shapes.NamesBoundBy).Where(declared.Contains));
        var prefix = function.IsAsync ? "async " : "";
        if (body.Kind != NodeKind.BlockStatement)
            Print("{% }", Do(() => WithTemporaries(() => Print("% return %;", declaration, body))));
        else if (isStarted && bound.Length == 0)
            Print("{% }", Do(() => WithTemporaries(() => Print($"% return {prefix}function* () %.apply(this, arguments);", declaration, body))));
        else if (isStarted)
            Print("{% }", Do(() => WithTemporaries(() => Print($"% return {prefix}function* (%) %.call(this, %);", declaration, bound, body, bound))));
        else if (!function.IsGenerator && moved.SelectMany(Shapes.VariablesIn).Any(declared.Contains))
            Print("{% }", Do(() => WithTemporaries(() => Print($"% return ({prefix}(%) => %)(%);", declaration, bound, body, bound))));
        else
            EmitBody(body, (from, to) => Print("%%", declaration, Do(() => EmitRange(body, from, to))));
    }
}
