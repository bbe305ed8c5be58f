using System.Runtime.CompilerServices;
using Furl.Binding;
using Furl.Graph;
using Furl.Shaking.Values;
using Furl.Syntax;

namespace Furl.Shaking.Variables;

/// <summary>What tree-shaking knows of a variable. This base serves those whose value it cannot see.</summary>
internal class VariableFacts(Variable variable, TreeShaker shaker) : Entity
{
    public readonly Variable Variable = variable;
    protected readonly TreeShaker Shaker = shaker;

    /// <summary>A type test that costs no call.</summary>
    public LocalFacts? AsLocal => Variable.Kind < SymbolKind.Import ? Unsafe.As<LocalFacts>(this) : null;

    /// <summary>So far every use calls it, so all calls of the function that it holds are known.</summary>
    public bool IsOnlyCalled { get; private set; } = true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VariableFacts Of(Variable variable, TreeShaker shaker) => Unsafe.As<VariableFacts>(variable.Facts ?? Create(variable, shaker));

    /// <summary>For a name, <c>this</c> or <c>export default</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VariableFacts Of(Node node)
    {
        var variable = node.Variable;
        return Unsafe.As<VariableFacts>(variable.Facts ?? Create(variable, node.Shaker));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static object Create(Variable variable, TreeShaker shaker) => variable.Facts = variable.Kind switch
    {
        SymbolKind.Global => new GlobalFacts(variable, shaker),
        SymbolKind.Namespace => new NamespaceFacts((NamespaceVariable)variable, shaker),
        SymbolKind.Parameter or SymbolKind.This => new ParameterFacts((LocalVariable)variable, shaker),
        SymbolKind.Arguments => new ArgumentsFacts((LocalVariable)variable, shaker),
        SymbolKind.External or SymbolKind.Synthetic or SymbolKind.Shim => new VariableFacts(variable, shaker),
        _ => new LocalFacts((LocalVariable)variable, shaker),
    };

    public virtual void NoteUse(Node place)
    {
        var parent = place.Parent;
        if (IsOnlyCalled && parent.Kind != NodeKind.ExportDefaultDeclaration && !(parent.Kind == NodeKind.CallExpression && parent.Callee == place))
            IsOnlyCalled = false;
    }

    public override bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan) =>
        interaction.Use != Use.Read || path.Length > (Variable.IsNamespace ? 1 : 0);

    public override void IncludePath(PropertyPath path)
    {
        Variable.IsIncluded = true;
        if (Variable is ExternalVariable external)
            external.External.IsUsed = true;
        else if (Variable is SyntheticVariable synthetic)
            Shaker.Modules.Use((Module)synthetic.Module!, synthetic.SyntheticNamespace, path.Limit(PropertyPath.MaxLength - 1).Prepend(PropertyKey.Of(Variable.Name)), default);
    }
}

internal sealed class GlobalFacts(Variable variable, TreeShaker shaker) : VariableFacts(variable, shaker)
{
    private readonly KnownGlobal? _known = KnownGlobal.Named(variable.Name);

    private bool IsUndefined => Variable.Atom == Names.Undefined;

    /// <summary>Reading it may throw.</summary>
    public bool MayBeMissing => _known is null && !IsUndefined;

    public override Constant ValueAt(PropertyPath path, IDependent? asker) => IsUndefined ? Constant.Undefined : At(path, path.Length)?.Value ?? Constant.Unknown;

    public override bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan) => interaction.Use switch
    {
        Use.Read => path.IsEmpty ? MayBeMissing : At(path, path.Length - 1) is null,
        Use.Write => true,
        _ => At(path, path.Length)?.CallHasEffects(interaction, scan) ?? true,
    };

    public override void Receive(PropertyPath path, in Interaction interaction)
    {
        var known = At(path, interaction.IsCall ? path.Length : path.Length - 1);
        if (known is null)
            interaction.Escape();
        else if (interaction.IsCall)
            known.Receive(interaction);
    }

    private KnownGlobal? At(PropertyPath path, int length)
    {
        var known = _known;
        for (; known is not null && length > 0; length--, path = path.Tail)
            known = known.Member(path.Head);
        return known;
    }
}

internal sealed class NamespaceFacts(NamespaceVariable variable, TreeShaker shaker) : VariableFacts(variable, shaker)
{
    // Code that gets hold of the object can change the members that it has, which are the kept ones.
    private SmallSet<PropertyKey> _includedKeys;
    private bool _hasEscaped;

    public override Returned ReturnAt(PropertyPath path, in Interaction call, IDependent? asker)
    {
        Forget(PropertyPath.Of(path.Head));
        return Returned.Unknown;
    }

    public override Constant ValueAt(PropertyPath path, IDependent? asker) => path.Head == PropertyKey.ToStringTag ? Constant.Of("Module") : Constant.Unknown;

    public override bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan) =>
        path.IsEmpty || (path.Length == 1 && !interaction.IsCall ? interaction.Use == Use.Write : Member(path.Head)?.HasEffectsOn(path.Tail, interaction, scan) ?? true);

    public override void Forget(PropertyPath path)
    {
        if (path.Head.IsText)
            Member(path.Head)?.Forget(path.Length > 1 ? path.Tail : PropertyPath.Unknown);
        else if (!path.IsEmpty && !_hasEscaped)
        {
            _hasEscaped = true;
            for (var i = 0; i < _includedKeys.Count; i++)
                Forget(PropertyPath.Of(_includedKeys[i]));
        }
    }

    public override void Receive(PropertyPath path, in Interaction interaction)
    {
        if (path.Length <= (interaction.IsCall ? 0 : 1))
            return;
        if (path.Head.IsText)
            Member(path.Head)?.Receive(path.Tail, interaction);
        else
            interaction.Escape();
    }

    public override void IncludePath(PropertyPath path)
    {
        Variable.IsIncluded = true;
        IncludeMember(path);
        Shaker.Modules.Expose(variable.Exporter);
    }

    /// <summary>Keeps the export at the path. The object lists only the exports that are kept.</summary>
    public void IncludeMember(PropertyPath path)
    {
        if (path.Head.IsText)
        {
            Shaker.Modules.IncludeExport(variable.Exporter, path.Head.Text, path.Tail);
            if (_includedKeys.Add(path.Head) && _hasEscaped)
                Forget(PropertyPath.Of(path.Head));
        }
        else if (!path.IsEmpty)
            Shaker.Modules.IncludeAllExports(variable.Exporter);
    }

    private VariableFacts? Member(PropertyKey key) => key.IsText && variable.Exporter.Exports.FindListed(key.Text) is { } member ? Of(member, Shaker) : null;
}
