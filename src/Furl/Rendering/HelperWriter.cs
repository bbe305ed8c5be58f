namespace Furl.Rendering;

/// <summary>The declarations of the <see cref="Helpers"/> that a chunk uses.</summary>
internal sealed class HelperWriter(Snippets s, IReadOnlySet<string> used)
{
    private bool IsLive => s.Options.ExternalLiveBindings;

    /// <summary>A <c>for…in</c> loop can make getters only if each round has its own <c>k</c>.</summary>
    private bool LoopsWithForIn => !IsLive || s.Options.GeneratedCode.ConstBindings;

    private string DefaultOfE => "e" + s.Member("default");

    private string HasDefault => s.Code($"e && typeof~e === 'object' && 'default' in~e");

    private string IsEsModule => s.Code($"e && e.__esModule");

    public string Write() => string.Concat(Helpers.All.Where(used.Contains).Select(Declare));

    private string Declare(string name) => name switch
    {
        Helpers.CurrentScript => s.Code($"var~{name} = typeof~document !== 'undefined' ? document.currentScript : null;\n"),
        Helpers.DefaultCompat => PickDefault(name, HasDefault),
        Helpers.Default => PickDefault(name, IsEsModule),
        Helpers.NamespaceCompat => PickNamespace(name, HasDefault),
        Helpers.Namespace => PickNamespace(name, IsEsModule),
        Helpers.NamespaceDefaultOnly => OneLiner(name, Frozen(Tagged(s.Code($"{{ __proto__: null, default: e }}")))),
        Helpers.NamespaceDefault => s.Code($"function~{name}(e) {{\n{NamespaceBody()}}}\n\n"),
        _ => s.Code($"function~{name}(n,~m) {{\n\t{MergeLoop()}\n\treturn~{Frozen(Tagged("n"))};\n}}\n\n"),
    };

    private string OneLiner(string name, string result) => s.UsesArrows
        ? s.Code($"{s.Const}~{name} = e => {result};\n\n")
        : s.Code($"function~{name} (e) {{ return~{result}^ }}\n\n");

    private string PickDefault(string name, string isModule) =>
        OneLiner(name, IsLive ? s.Code($"{isModule} ? e : {{ default: e }}") : s.Code($"{isModule} ? {DefaultOfE} : e"));

    private string PickNamespace(string name, string isModule) => used.Contains(Helpers.NamespaceDefault)
        ? OneLiner(name, s.Code($"{isModule} ? e : {Helpers.NamespaceDefault}(e)"))
        : s.Code($"function~{name}(e) {{\n\tif ({isModule}) return~e;\n{NamespaceBody()}}}\n\n");

    private string Frozen(string value) => s.Options.Freeze ? $"Object.freeze({value})" : value;

    private string Tagged(string value) => s.Options.GeneratedCode.Symbols ? s.Code($"Object.defineProperty({value}, Symbol.toStringTag, {s.ModuleTag})") : value;

    private string NamespaceBody()
    {
        var tag = s.Options.GeneratedCode.Symbols ? s.Code($", {{ [Symbol.toStringTag]: {s.ModuleTag} }}") : "";
        var copy = IsLive ? s.Code($"if (k !== 'default') {{\n{CopyLive(isChecked: false)}\t\t\t}}") : s.Code($"n[k] = e[k];");
        var loop = LoopsWithForIn
            ? s.Code($"for ({s.Const}~k~in~e) {{\n\t\t\t{copy}\n\t\t}}")
            : s.Code($"Object.keys(e).forEach({s.Function("k")}{{\n\t\t\t{copy}\n\t\t}})^");
        return s.Code($"\t{s.Const}~n = Object.create(null{tag});\n\tif (e) {{\n\t\t{loop}\n\t}}\n\tn{s.Member("default")} = e;\n\treturn~{Frozen("n")}^\n");
    }

    private string MergeLoop()
    {
        var copy = IsLive ? CopyLive(isChecked: LoopsWithForIn) : s.Code($"\t\t\t\tn[k] = e[k];\n");
        var body = s.Code($"{{\n\t\t\tif (k !== 'default' && !(k~in~n)) {{\n{copy}\t\t\t}}\n\t\t}}");
        var isObject = s.Code($"typeof~e !== 'string' && !Array.isArray(e)");
        if (LoopsWithForIn)
            return s.Code($"for (var~i = 0; i < m.length; i++) {{\n\t\t{s.Const}~e = m[i];\n\t\tif ({isObject}) {{ for ({s.Const}~k~in~e) {body} }}\n\t}}");
        var each = s.Code($"\n\t\te && {isObject} && Object.keys(e).forEach({s.Function("k")}{body})");
        return s.UsesArrows ? s.Code($"m.forEach({s.Function("e")}{each}\n\t);") : s.Code($"m.forEach({s.Function("e")}{{{each}^\n\t}});");
    }

    /// <param name="isChecked"><c>for…in</c> also finds inherited keys, which have no descriptor.</param>
    private string CopyLive(bool isChecked)
    {
        var margin = isChecked ? s.Code($"\t\t\t\t\t") : s.Code($"\t\t\t\t");
        var getter = s.BlockObject([s.Property("enumerable", "true"), s.Property("get", s.Lambda("e[k]"))], margin);
        var define = s.Code($"{margin}Object.defineProperty(n, k, d.get ? d : {getter});\n");
        return s.Code($"\t\t\t\t{s.Const}~d = Object.getOwnPropertyDescriptor(e, k);\n{(isChecked ? s.Code($"\t\t\t\tif (d) {{\n{define}\t\t\t\t}}\n") : define)}");
    }
}
