using System.Runtime.CompilerServices;
using Furl.Binding;
using Furl.Graph;
using Furl.Shaking.Nodes;
using Furl.Syntax;

namespace Furl.Shaking.Variables;

/// <summary>A declared variable. Until it is assigned again, questions about it go to its initializer.</summary>
internal class LocalFacts : VariableFacts
{
    protected readonly int Id;

    /// <summary>Where in the initializer the value is: <c>b</c> for <c>const { b: x } = a</c>.</summary>
    protected readonly PropertyPath InitPath;
    protected Dependents Askers;

    // Null until a path is included, and also once the whole value is.
    private IncludedPaths? _includedPaths;
    private readonly Value _init;
    private readonly bool _hasSeveralValues;
    private SmallSet<PropertyPath> _forgotten;
    private bool _hasEscaped, _hasEscapedInitializers, _isIncludingArguments;
    private int _decidedCalls;

    public LocalFacts(LocalVariable variable, TreeShaker shaker) : base(variable, shaker)
    {
        Id = shaker.NextId();
        (_init, InitPath) = variable.Kind switch
        {
            SymbolKind.DefaultExport => (variable.Declaration.Declaration, PropertyPath.Empty),
            SymbolKind.FixedThis => (variable.Symbol.Scope == 0 ? Value.Undefined : new Node(variable.Tree, variable.Tree.Bindings.Scopes[variable.Symbol.Scope].Node), PropertyPath.Empty),
            SymbolKind.This or SymbolKind.Arguments => (Value.Unknown, PropertyPath.Empty),
            _ => Destructuring.SourceOf(variable.Declaration),
        };
        _hasSeveralValues = variable.IsReassigned || (variable.Kind == SymbolKind.Var && shaker.Options.CorrectVarValueBeforeDeclaration);
        if (_hasSeveralValues)
            (_init, variable.IsReassigned) = (Value.Unknown, true);
    }

    public LocalVariable Local => Unsafe.As<LocalVariable>(Variable);

    /// <summary>The shaker has passed its declaration.</summary>
    public bool IsInitialized { get; set; }

    /// <summary>Where the last assignment to a top-level variable stands; <see cref="int.MaxValue"/> if one may run at any time.</summary>
    public int LastAssignment { get; set; }

    /// <summary>Kept code may use anything inside it.</summary>
    public bool IsWhollyIncluded { get; private set; }

    private List<int>? Redeclarations => Local.Tree.Bindings.Redeclarations?.GetValueOrDefault(Local.Slot);

    protected bool IsTooDeep(PropertyPath path) => path.Length + InitPath.Length > PropertyPath.MaxLength;

    public override void NoteUse(Node place)
    {
        if (Variable is DefaultExportVariable export && DefaultExports.OriginalOf(export) is var original && original != export)
        {
            export.WasAliasUsed = true;
            Of(original, Shaker).NoteUse(place);
        }
        else
            base.NoteUse(place);
    }

    /// <summary>Nothing follows the values of a variable that has several, so they escape once it is used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EscapeInitializers()
    {
        if (_hasSeveralValues && !_hasEscapedInitializers)
            EscapeAllInitializers();
    }

    private void EscapeAllInitializers()
    {
        _hasEscapedInitializers = true;
        foreach (var initializer in Initializers())
            initializer.Escape();
    }

    private IEnumerable<Value> Initializers() =>
        (Redeclarations ?? []).Prepend(Local.Declaration.Index).Select(id => Destructuring.SourceOf(new Node(Local.Tree, id)).Value);

    public override Constant ValueAt(PropertyPath path, IDependent? asker)
    {
        if (Variable.IsReassigned || IsTooDeep(path) || !Shaker.Open.TryEnter(_init, path))
            return Constant.Unknown;
        Askers.Add(asker);
        var value = _init.ValueAt(InitPath.Concat(path), asker);
        Shaker.Open.Leave(_init, path);
        return value;
    }

    public override Returned ReturnAt(PropertyPath path, in Interaction call, IDependent? asker)
    {
        if (Variable.IsReassigned || IsTooDeep(path) || !Shaker.Open.TryEnter(_init, path))
            return Returned.Unknown;
        Askers.Add(asker);
        var returned = _init.ReturnAt(InitPath.Concat(path), call, asker);
        Shaker.Open.Leave(_init, path);
        return returned;
    }

    public override bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan)
    {
        if (IsTooDeep(path))
            return true;
        // Nobody sees a write to a variable that is dropped.
        if (interaction.Use == Use.Write && (Variable.IsIncluded || path.IsEmpty))
            return Variable.IsIncluded;
        return Variable.IsReassigned || (scan.TryVisit(Id, path, interaction) && _init.HasEffectsOn(InitPath.Concat(path), interaction, scan));
    }

    public override void Forget(PropertyPath path)
    {
        if (Variable.IsReassigned)
            return;
        if (path.IsEmpty)
        {
            Variable.IsReassigned = true;
            Shaker.Revisit(_decidedCalls);
            Askers.InvalidateAll();
            _init.Forget(InitPath.Append(PropertyKey.Unknown));
        }
        else if (path.IsUnknown ? !_hasEscaped && (_hasEscaped = true) : _forgotten.Add(path))
            _init.Forget(InitPath.ConcatLimited(path));
    }

    public override void Receive(PropertyPath path, in Interaction interaction)
    {
        if (Variable.IsReassigned || IsTooDeep(path))
            interaction.Escape();
        else if (Shaker.Open.TryEnter(_init, path))
        {
            _init.Receive(InitPath.Concat(path), interaction);
            Shaker.Open.Leave(_init, path);
        }
    }

    public override void IncludePath(PropertyPath path)
    {
        if (!(IsWhollyIncluded && Variable.IsIncluded) && (AddIncluded(path) || !Variable.IsIncluded))
            IncludeMore(path);
    }

    private void IncludeMore(PropertyPath path)
    {
        var isNew = !Variable.IsIncluded;
        Shaker.RequestPass();
        OnMoreIncluded();
        if (isNew)
        {
            Variable.IsIncluded = true;
            Shaker.IncludeSoon(_init);
            IncludeDeclaration(Local.Declaration);
            foreach (var id in _hasSeveralValues ? Redeclarations ?? [] : [])
                IncludeDeclaration(new Node(Local.Tree, id));
        }

        if (path.IsEmpty)
            return;
        _init.IncludePath(InitPath.ConcatLimited(path));
        if (_hasSeveralValues)
        {
            IsWhollyIncluded |= Variable.Kind != SymbolKind.Parameter;
            foreach (var initializer in Initializers())
                initializer.IncludePath(PropertyPath.Unknown);
        }
    }

    protected virtual void OnMoreIncluded() { }

    private bool AddIncluded(PropertyPath path)
    {
        if (IsWhollyIncluded || path.IsEmpty)
            return false;
        if (!path.Head.IsExact)
        {
            (IsWhollyIncluded, _includedPaths) = (true, null);
            return true;
        }

        // Of a parameter only the first keys are told apart.
        return (_includedPaths ??= new()).Add(Variable.Kind is SymbolKind.Parameter or SymbolKind.This ? path.Limit(1) : path);
    }

    /// <summary>Keeps the parts of an argument that kept code uses through this parameter.</summary>
    public void IncludePathsIn(Value argument)
    {
        if (_includedPaths is not null)
            _includedPaths.IncludeIn(argument, InitPath);
        else
            argument.IncludePath(IsWhollyIncluded ? InitPath.Append(PropertyKey.Unknown) : InitPath);
    }

    private static void IncludeDeclaration(Node declaration)
    {
        if (declaration.IsNone)
            return;
        if (!declaration.IsIncluded)
            declaration.Include(Keep.Needed);
        // The statements around it may be dead, so they are only marked, and their other parts stay out.
        for (var node = declaration.Parent; node.Exists && !node.IsIncluded; node = node.Parent)
            Inclusion.IncludeAlone(node);
    }

    public override void IncludeArguments(in Interaction call)
    {
        if (Variable.IsReassigned || _isIncludingArguments || !InitPath.IsEmpty)
        {
            call.IncludeAll();
            return;
        }

        _isIncludingArguments = true;
        if (!_init.IsUnknown)
            Shaker.CallSites.Add(ref _decidedCalls, call.Site);
        _init.IncludeArguments(call);
        _isIncludingArguments = false;
    }
}

/// <summary>A function's <c>arguments</c>. Once it is used, nothing is known of what happens to the arguments.</summary>
internal sealed class ArgumentsFacts(LocalVariable variable, TreeShaker shaker) : LocalFacts(variable, shaker)
{
    private List<Value>? _waiting;

    public void Add(Value argument)
    {
        if (Variable.IsIncluded)
            argument.Escape();
        else
            (_waiting ??= []).Add(argument);
    }

    public override bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan) => interaction.Use != Use.Read || path.Length > 1;

    public override void IncludePath(PropertyPath path)
    {
        base.IncludePath(path);
        var waiting = _waiting;
        _waiting = null;
        foreach (var argument in waiting ?? [])
            argument.Escape();
    }
}
