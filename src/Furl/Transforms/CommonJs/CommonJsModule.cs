using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.CommonJs;

/// <summary>
/// What one file does with <c>require</c>, <c>module</c> and <c>exports</c>. It depends on no other file and does not change
/// once it is made, so rebuilds share it. An ES module that calls <c>require</c> has one too.
/// </summary>
internal sealed class CommonJsModule
{
    // Only the analysis asks for these, once it has all requires.
    private Dictionary<Node, RequireCall>? _requiresByCall, _requiresByMember;

    public CommonJsModule(SyntaxTree tree, NameIndex names, bool isCommonJs, bool isSloppy)
    {
        (Tree, Names, IsCommonJs) = (tree, names, isCommonJs);
        Flow = new(tree, names, isCommonJs);
        foreach (var reference in names.GlobalReferences)
        {
            if (reference.Kind == NodeKind.Identifier && !Flow.Is(reference, Reach.Dead))
                AddGlobal(reference);
        }

        if (!isCommonJs)
            return;
        FindThisAndReturn();
        FindRedeclaredFeatures();
        if (isSloppy)
            Sloppy = new(tree, names, Flow);
        NeedsWrapper |= Sloppy is { NeedsSloppyMode: true } || HasTopLevelThatOnlyFunctionsAllow();
        if (NeedsWrapper)
            return;
        Shape = new(this);
        IsInert = new Prologue(this).Walk();
    }

    public SyntaxTree Tree { get; }

    public NameIndex Names { get; }

    public ScriptFlow Flow { get; }

    public bool IsCommonJs { get; }

    public List<RequireCall> Requires { get; } = [];

    /// <summary>Calls that only the runtime can answer.</summary>
    public List<Node> DynamicRequires { get; } = [];

    /// <summary>
    /// Calls that reach <c>require</c> by another way, and seem to ask it for a file that is not bundled.
    /// </summary>
    public List<Node> IndirectRequires { get; } = [];

    /// <summary>It may look at <c>module.id</c> and the like.</summary>
    public bool InspectsModule { get; private set; }

    /// <summary>Each <c>exports</c>, <c>module.exports</c> and top-level <c>this</c>, in source order.</summary>
    public List<Node> ExportsUses { get; } = [];

    /// <summary>Other things that Node provides, such as <c>__dirname</c>.</summary>
    public List<(Node Node, NodeFeature Feature)> Features { get; } = [];

    /// <summary>Those that a top-level <c>var</c> declares again, which leaves them their values.</summary>
    public List<(string Name, NodeFeature Feature)> RedeclaredFeatures { get; } = [];

    /// <summary>Its code only works as the body of a function.</summary>
    public bool NeedsWrapper { get; private set; }

    /// <summary>Null if it needs a wrapper.</summary>
    public ExportsShape? Shape { get; }

    /// <summary>Its own code only defines things, so it makes no difference when it runs.</summary>
    public bool IsInert { get; }

    public SloppyCode? Sloppy { get; }

    public RequireCall? RequireAt(Node call) =>
        (_requiresByCall ??= Requires.ToDictionary(static require => require.Call)).GetValueOrDefault(call);

    /// <summary>The <c>require</c> of whose result this is a member.</summary>
    public RequireCall? RequireReadBy(Node member) => (_requiresByMember ??= Requires
        .SelectMany(static require => require.Members, static (require, member) => (require, member))
        .ToDictionary(static read => read.member, static read => read.require)).GetValueOrDefault(member);

    /// <summary>A quick look for the names of CommonJS, which most ES modules fail.</summary>
    public static bool MentionsCommonJs(SyntaxTree tree, bool onlyRequire)
    {
        var (require, module, exports) = (Atom.Of("require"u8).Id, Atom.Of("module"u8).Id, Atom.Of("exports"u8).Id);
        foreach (ref readonly var node in tree.Nodes.AsSpan())
        {
            if ((node.A == require || (!onlyRequire && (node.A == module || node.A == exports))) && node.Kind == NodeKind.Identifier)
                return true;
        }

        return false;
    }

    /// <summary>Whether the code would notice if it were an ES module.</summary>
    public bool ReliesOnCommonJs => NeedsWrapper || Requires.Count + DynamicRequires.Count + ExportsUses.Count > 0
        || Features.Exists(static use => use.Feature != NodeFeature.Global)
            || Sloppy is { Fixes.Count: > 0 } or { PrimitiveOwners.Count: > 0 };

    private void AddGlobal(Node reference)
    {
        var name = reference.Name.Text;
        if (name == "require" && Expressions.IsCalled(reference) && reference.Parent.Kind == NodeKind.CallExpression)
            AddRequire(reference.Parent);
        else if (!IsCommonJs)
            return;
        else if (reference.Parent is { Kind: NodeKind.UnaryExpression, Operator: Operator.Typeof } && ScriptFlow.TypeOfGlobal(reference) is not null)
            Features.Add((reference.Parent, NodeFeature.Typeof));
        else if (name == "exports")
            ExportsUses.Add(reference);
        else if (name == "module")
            AddModuleUse(reference);
        else if (name is "eval" or "arguments")
            NeedsWrapper |= name == "eval" ? Expressions.IsCalled(reference) : !Flow.Is(reference, Reach.OwnThis);
        else if (Expressions.IsWritten(reference))
            return;
        else if (name == "require")
            AddRequireUse(reference);
        else if (name is "__dirname" or "__filename" or "global")
            Features.Add((reference, name == "global" ? NodeFeature.Global : name == "__dirname" ? NodeFeature.Directory : NodeFeature.File));
    }

    private void AddRequire(Node call)
    {
        if (call.Arguments.Count == 1 && Expressions.TextOf(call.Arguments[0]) is { } specifier)
            Requires.Add(new(call, specifier, Names, Flow[call]));
        else
            DynamicRequires.Add(call);
    }

    private void AddRequireUse(Node require)
    {
        if (IsMainCheck(require.Parent.Parent))
            return;
        Features.Add((require, NodeFeature.Require));
        FindIndirectCalls(require);
        if (Expressions.KeyTakenFrom(require).Text == "resolve" && Expressions.IsCalled(require.Parent))
            DynamicRequires.Add(require.Parent.Parent);

        // TypeScript's UMD: `(function (factory) { factory(require, exports) })(function (require, exports) { … })`.
        if (require.Parent.Kind != NodeKind.CallExpression || require.Parent.Arguments[0] != require || require.Parent.Callee.Kind != NodeKind.Identifier)
            return;
        var loader = Names.Resolve(require.Parent.Callee).Parent;
        if (!loader.IsFunction || !Expressions.IsCalled(loader) || loader.Parent.Kind != NodeKind.CallExpression)
            return;
        foreach (var factory in loader.Parent.Arguments)
        {
            if (!factory.IsFunction || factory.Params.Count == 0 || !factory.Params[0].Text.SequenceEqual("require"u8))
                continue;
            foreach (var call in Names.ReferencesTo(factory.Params[0]).Where(Expressions.IsCalled).Select(static callee => callee.Parent))
            {
                if (call.Kind == NodeKind.CallExpression && !Flow.Is(call, Reach.Dead) && !Requires.Exists(known => known.Call == call) && !DynamicRequires.Contains(call))
                    AddRequire(call);
            }
        }
    }

    /// <summary>
    /// <c>names.map(require)</c>, <c>require.call(…)</c>, <c>(0, require)(…)</c> and calls of a copy.
    /// </summary>
    private void FindIndirectCalls(Node require)
    {
        var parent = require.Parent;
        if (parent.Kind == NodeKind.CallExpression && Expressions.KeyOf(parent.Callee).Text is "map" or "forEach")
            IndirectRequires.Add(parent);
        else if (Expressions.KeyTakenFrom(require).Text is "call" or "apply" && Expressions.IsCalled(parent))
            IndirectRequires.Add(parent.Parent);
        else if (parent is { Kind: NodeKind.VariableDeclarator, Id.Kind: NodeKind.Identifier })
            IndirectRequires.AddRange(Names.ReferencesTo(parent.Id).Where(IsCalledWithPath).Select(static copy =>
                copy.Parent));
        else if (IsCalledWithPath(parent) && parent.Kind == NodeKind.SequenceExpression)
            IndirectRequires.Add(parent.Parent);
    }

    private static bool IsCalledWithPath(Node callee) =>
        Expressions.IsCalled(callee) && callee.Parent is { Kind: NodeKind.CallExpression, Arguments.Count: 1 } call
        && Expressions.TextOf(call.Arguments[0]) is ['.', ..];

    /// <summary><c>require.main === module</c>, in any order or sense.</summary>
    private bool IsMainCheck(Node node) => node is { Kind: NodeKind.BinaryExpression, Operator: >= Operator.Equal and <= Operator.StrictNotEqual }
        && (Names.IsGlobal(node.Left, "module"u8) ? node.Right : Names.IsGlobal(node.Right, "module"u8) ? node.Left : node) is { Kind: NodeKind.MemberExpression } main
        && Expressions.HasKey(main, "main"u8) && Names.IsGlobal(main.Object, "require"u8);

    private void AddModuleUse(Node module)
    {
        var key = Expressions.KeyTakenFrom(module).Text;
        if (key == "exports" && module.Parent.Parent.Kind != NodeKind.UnaryExpression && !Expressions.IsCalled(module.Parent) && !module.Parent.IsOptional)
            ExportsUses.Add(module.Parent);
        else if (IsMainCheck(module.Parent))
            Features.Add((module.Parent, NodeFeature.MainCheck));
        // Packages write it this way to hide Node's modules and optional ones from bundlers, but their own files are
        // needed.
        else if (key == "require" && IsCalledWithPath(module.Parent) && !module.Parent.IsOptional)
            AddRequire(module.Parent.Parent);
        else if (key is "parent" or "require" or "filename" && !Expressions.IsWritten(module.Parent))
            Features.Add((module.Parent, key == "parent" ? NodeFeature.Parent : key == "require" ? NodeFeature.Require : NodeFeature.File));
        else
            NeedsWrapper = true;
        if (key == "require" && Expressions.IsCalled(module.Parent)
            && module.Parent.Parent is { Kind: NodeKind.CallExpression } call
            && call.Arguments.Count > 0 && Expressions.TextOf(call.Arguments[0]) is var name
            && (name is null || !(name.StartsWith('.') || Resolution.NodeModules.IsBuiltIn(name))))
        {
            IndirectRequires.Add(call);
        }

        InspectsModule |= key is "id" or "paths" or "children" or "loaded"
            || module.Parent is { Kind: NodeKind.CallExpression }
                or { Kind: NodeKind.VariableDeclarator, Id.Kind: NodeKind.ObjectPattern };
    }

    private void FindThisAndReturn()
    {
        for (var index = 1; index < Tree.Nodes.Length; index++)
        {
            var node = new Node(Tree, index);
            if (node.Kind == NodeKind.ThisExpression && !Flow.Is(node, Reach.OwnThis))
                ExportsUses.Add(node);
            NeedsWrapper |= node.Kind switch
            {
                NodeKind.ReturnStatement => !Flow.Is(node, Reach.Nested),
                NodeKind.MetaProperty => node.Meta.Name != Binding.Names.Import && !Flow.Is(node, Reach.OwnThis),
                _ => false,
            };
        }

        ExportsUses.Sort(static (left, right) => left.Start.CompareTo(right.Start));
    }

    private void FindRedeclaredFeatures()
    {
        foreach (var (name, feature) in (ReadOnlySpan<(string, NodeFeature)>)[("require", NodeFeature.Require), ("__dirname", NodeFeature.Directory), ("__filename", NodeFeature.File)])
        {
            // `var require = load;` has no use for the old value; `var require;` and `var require = require || load;` do.
            var declaration = Names.Find(Tree.Root, Atom.Of(name));
            if (IsVar(declaration) && (declaration.Parent.Init.IsNone || Flow[declaration] != Reach.Always || Names.ReferencesTo(declaration).Any(use => use.Start < declaration.Parent.End && !Flow.Is(use, Reach.Deferred))))
                RedeclaredFeatures.Add((name, feature));
        }
    }

    /// <summary>Whether the module has its own variable of a name that the wrapper would give to a parameter.</summary>
    public bool Hides(string parameter) => Names.Find(Tree.Root, Atom.Of(parameter)) is { Exists: true } declaration && !IsVar(declaration);

    private static bool IsVar(Node declaration) => declaration.Parent is { Kind: NodeKind.VariableDeclarator, Parent.DeclarationKind: DeclarationKind.Var };

    /// <summary>A function can declare <c>exports</c> again and keep its value, and can declare one function twice.</summary>
    private bool HasTopLevelThatOnlyFunctionsAllow()
    {
        var root = Tree.Root;
        return IsVar(Names.Find(root, Atom.Of("exports"u8))) || IsVar(Names.Find(root, Atom.Of("module"u8)))
            || Names.Redeclarations.Exists(name => name.Parent.Kind == NodeKind.FunctionDeclaration
                ? Names.ScopeOf(name) == root
                : Names.VarScopeOf(name) == root
                    && Names.Find(root, name.Name).Parent.Kind == NodeKind.FunctionDeclaration);
    }
}

internal enum NodeFeature : byte
{
    /// <summary><c>typeof module</c> and the like.</summary>
    Typeof,

    /// <summary><c>require</c> as a value.</summary>
    Require,
    Directory,
    File,
    Global,
    MainCheck,

    /// <summary><c>module.parent</c>, the older way to ask whether this is the main module.</summary>
    Parent,
}
