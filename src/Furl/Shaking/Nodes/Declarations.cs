using Furl.Binding;
using Furl.Graph;
using Furl.Shaking.Variables;
using Furl.Syntax;

namespace Furl.Shaking.Nodes;

/// <summary>Variable declarations. A declarator can lose its name and keep its initializer.</summary>
internal static class Declarations
{
    public static void MarkInitialized(Node pattern)
    {
        if (pattern.Kind == NodeKind.Identifier)
            VariableFacts.Of(pattern).AsLocal!.IsInitialized = true;
        else if (pattern.Exists)
            Patterns.TargetsOf(pattern).ForEach(MarkInitialized);
    }

    private static bool Disposes(Node declarator) => declarator.Parent.DeclarationKind >= DeclarationKind.Using;

    private static Value InitOf(Node declarator) => declarator.Init.Exists ? declarator.Init : Value.Undefined;

    public static bool HasEffects(Node declarator, EffectScan scan)
    {
        var hasEffects = declarator.Init.HasEffects(scan);
        MarkInitialized(declarator.Id);
        return hasEffects || Disposes(declarator) || declarator.Id.HasEffects(scan)
            || (declarator.Id.Kind != NodeKind.Identifier && declarator.Shaker.Options.PropertyReadSideEffects != PropertyReads.Never && Destructuring.HasEffects(declarator.Id, PropertyPath.Empty, InitOf(declarator), scan));
    }

    public static void IncludeDeclarators(Node declaration, Keep keep)
    {
        // As a loop's head or a branch's whole body, it cannot be split into several statements.
        var mustStayWhole = declaration.Parent.Kind is >= NodeKind.IfStatement and <= NodeKind.DoWhileStatement;
        foreach (var declarator in declaration.Declarations)
        {
            if (keep != Keep.Needed || declaration.Shaker.IsNeeded(declarator))
                declarator.Include(keep);
            var (id, init) = (declarator.Id, declarator.Init);
            if (mustStayWhole)
                id.Include(keep);
            if (init.Exists && id.Kind != NodeKind.Identifier && id.IsIncluded && !init.IsIncluded)
                init.Include(keep);
        }
    }

    public static void IncludeAlone(Node declarator)
    {
        var init = declarator.Init;
        if (Disposes(declarator))
        {
            var awaits = declarator.Parent.DeclarationKind == DeclarationKind.AwaitUsing;
            if (awaits)
                init.IncludePath(PropertyPath.Of(PropertyKey.AsyncDispose));
            // `await using` falls back on the synchronous method.
            if (!awaits || init.Kind != NodeKind.ObjectExpression || !ObjectLiteralFacts.Of(init).Has(PropertyKey.AsyncDispose))
                init.IncludePath(PropertyPath.Of(PropertyKey.Dispose));
        }

        if (init.Kind == NodeKind.ClassExpression && init.Id.IsNone && declarator.Id.Kind == NodeKind.Identifier)
            declarator.Shaker.Conclusions.NamedClasses.Add((init, declarator.Id));
    }

    public static void IncludeParts(Node declarator, Keep keep)
    {
        declarator.Init.Include(keep);
        MarkInitialized(declarator.Id);
        if (keep != Keep.Needed || Disposes(declarator))
            declarator.Id.Include(keep);
        else
            Destructuring.IncludeNeeded(declarator.Id, PropertyPath.Empty, InitOf(declarator));
    }
}
