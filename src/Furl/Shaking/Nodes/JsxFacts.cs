using Furl.Binding;
using Furl.Diagnostics;
using Furl.Graph;
using Furl.Shaking.Variables;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Shaking.Nodes;

/// <summary>The variables that a kept JSX element or fragment calls once it is written as JavaScript.</summary>
internal sealed class JsxFacts
{
    public Variable? Factory { get; private init; }

    public Variable? Fragment { get; private init; }

    public static void Include(Node element)
    {
        var options = element.Module.Graph.Options.Jsx ?? JsxOptions.Preserve;
        var call = options.CallFor(element);
        var fragment = element.Kind != NodeKind.JsxFragment ? null : options.Mode == JsxMode.Automatic ? "Fragment" : options.Fragment;
        element.Facts = new JsxFacts
        {
            Factory = call.Factory is null ? null : Use(element, call.Factory, call),
            Fragment = fragment is null ? null : Use(element, fragment, call),
        };
    }

    /// <summary>For <c>React.createElement</c> that is <c>React</c>: a global, or the import source's default export.</summary>
    private static Variable Use(Node element, string name, JsxCall call)
    {
        var (module, shaker) = (element.Module, element.Shaker);
        var parts = name.Split('.');
        var variable = call.ImportSource is null || call.Mode == JsxMode.Preserve ? UseGlobal(parts[0], module, shaker) : null;
        if (call.ImportSource is { } source)
        {
            var imported = parts.Length > 1 ? "default" : parts[0];
            variable = module.Exports.BindImplicit(source, Atom.Of(imported))
                ?? throw module.Error(Logs.MissingJsxExport(imported, module.Resolutions[source].Id), element);
            if (call.Mode == JsxMode.Preserve)
                variable.FixedName = parts[0];
        }

        shaker.Modules.Use(module, variable!, PropertyPath.Unknown, element);
        if (VariableFacts.Of(variable!, shaker) is LocalFacts local)
        {
            local.EscapeInitializers();
            local.NoteUse(element);
            local.Forget(PropertyPath.Unknown);
        }

        return variable!;
    }

    private static Variable UseGlobal(string name, Module module, TreeShaker shaker)
    {
        var variable = module.Graph.Global(Atom.Of(name));
        if (!(module.ImplicitGlobals ??= []).Contains(variable))
            module.ImplicitGlobals.Add(variable);
        shaker.Modules.Use(module, variable, PropertyPath.Unknown, default);
        return variable;
    }
}
