using System.Text;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Graph.Loading;
using Furl.Resolution;
using Furl.Syntax;
using Furl.Text;

namespace Furl.BuiltIns;

/// <summary>Bundles every file that <c>import(`./locales/${name}.js`)</c> can name, and picks among them at run time.</summary>
internal sealed class VariableImports(FileCache files, BuiltInContext module, string file)
{
    public SourceEdits? Replace(SyntaxTree tree)
    {
        SourceEdits? edits = null;
        var count = 0;
        for (var index = 1; index < tree.Nodes.Length; index++)
        {
            var node = new Node(tree, index);
            if (node.Kind != NodeKind.ImportExpression || node.Phase != ImportPhase.Evaluation
                || (node.Options.Exists && !IsPlainData(node.Options))
                || PatternOf(node, node.Source) is not var (pattern, query))
            {
                continue;
            }

            var choices = Find(pattern);
            if (choices.Count == 0)
            {
                if (!TsConfigCache.IsInstalled(file))
                    module.Warn(Logs.NoFileMatchesImport(pattern).At(new(module.Id, module.Code, node.Source.Start, node.Source.End)));
                continue;
            }
            string chooser;
            do
                chooser = $"importByPath{++count}";
            while (tree.Source.Bytes.AsSpan().IndexOf(Wtf8.Encode(chooser)) >= 0);
            var options = node.Options.Exists ? ", " + Wtf8.Decode(node.Options.Text) : "";
            var code = new StringBuilder($"\nfunction {chooser}(path) {{\n  switch (path) {{\n");
            foreach (var name in choices)
                code.Append($"    case {JsString.Quote(name + query)}: return import({JsString.Quote(name + query)}{options});\n");
            code.Append("    default: return Promise.reject(new Error(\"The bundle has no module named \" + path));\n  }\n}\n");
            (edits ??= new(tree.Source)).Overwrite(node.Start, node.Start + "import".Length, chooser);
            edits.Append(code.ToString());
        }
        return edits;
    }

    /// <summary>The specifiers of the files that the argument of a call can name.</summary>
    public List<string> ChoicesFor(Node call, Node argument) =>
        PatternOf(call, argument) is var (pattern, query) ? [.. Find(pattern).Select(name => name + query)] : [];

    /// <summary>The argument as a glob with a <c>*</c> for each variable; null where it is not a narrow, relative path.</summary>
    private (string Pattern, string Query)? PatternOf(Node call, Node argument)
    {
        var head = call.Tree.Source.Slice(call.Start, argument.Start);
        if (!files.Paths.IsAbsolute(file) || head.IndexOf("ignore"u8) >= 0 || head.IndexOf("Ignore"u8) >= 0)
            return null;
        var text = TextOf(argument);
        var query = text.LastIndexOf('?') is >= 0 and var mark ? text[mark..] : "";
        text = text[..^query.Length];
        if (!Paths.IsRelativeSpecifier(text) || !text.Contains('\0') || query.Contains('\0'))
            return null;
        // `./${name}` could be any file of the project.
        if (text.Split('/').All(segment => segment is "." or ".." || segment.Trim('\0').Length == 0))
            return null;
        return (text.Replace("\\", "\\\\").Replace("*", "\\*").Replace("[", "\\[").Replace('\0', '*'), query);
    }

    /// <summary>The text of a template or a sum, with a NUL for each part that is not known.</summary>
    private static string TextOf(Node argument)
    {
        var text = new StringBuilder();
        var pending = new Stack<Node>([argument]);
        while (pending.TryPop(out var node))
        {
            if (node.Kind == NodeKind.BinaryExpression && node.Operator == Operator.Add && (node == argument || !node.IsParenthesized))
            {
                pending.Push(node.Right);
                pending.Push(node.Left);
            }
            else if (node.Kind == NodeKind.TemplateLiteral)
            {
                text.AppendJoin('\0', Enumerable.Range(0, node.Quasis.Count).Select(index => node.Quasis[index].CookedValue));
            }
            else
            {
                text.Append(node.Kind == NodeKind.StringLiteral ? node.StringValue : "\0");
            }
        }
        return text.ToString();
    }

    // The options are repeated in a function at the top level, where they must mean the same.
    private static bool IsPlainData(Node node, int depth = 0) => node.IsLiteral || (node.Kind == NodeKind.ObjectExpression && depth < 2
        && Enumerable.Range(0, node.Properties.Count).All(index => node.Properties[index] is { Kind: NodeKind.Property, IsComputed: false } field && IsPlainData(field.Value, depth + 1)));

    /// <summary>The specifiers that fit the pattern and name a file.</summary>
    private SortedSet<string> Find(string pattern)
    {
        var segments = pattern.Split('/');
        List<(Folder Folder, string Prefix)> places = [(files.FolderOf(files.Paths.Resolve(file)), "")];
        foreach (var segment in segments[..^1])
        {
            places = [.. places.SelectMany(place => segment switch
            {
                "" or "." => [(place.Folder, $"{place.Prefix}{segment}/")],
                ".." => [(place.Folder.Parent ?? place.Folder, place.Prefix + "../")],
                _ => List(place.Folder, segment).Where(entry => Glob.MatchesText(segment, entry.Name) && entry.AsFolder is not null).Select(entry => (entry.AsFolder!, $"{place.Prefix}{entry.Name}/")),
            })];
        }

        var choices = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var (folder, prefix) in places)
        {
            foreach (var entry in List(folder, segments[^1]).Where(entry => entry.Path != file))
            {
                foreach (var name in NamesOf(entry, isExtensionOpen: segments[^1].EndsWith('*')).Where(name => Glob.MatchesText(segments[^1], name)))
                    choices.Add(prefix + name);
            }
        }
        return choices;
    }

    private IEnumerable<Entry> List(Folder folder, string segment)
    {
        if (segment.Contains('*'))
            module.AddWatchFile(folder.Path);
        return folder.Entries().Where(entry => segment is not ['*', ..] || entry.Name is not (['.', ..] or "node_modules"));
    }

    /// <summary>The last segments by which an import can reach the entry.</summary>
    private string[] NamesOf(Entry entry, bool isExtensionOpen)
    {
        if (entry.AsFolder is { } folder)
            return isExtensionOpen && folder.Entries().Any(child => child.Name is "index.js" or "index.mjs" or "index.jsx" or "index.ts" or "index.tsx") ? [entry.Name] : [];
        var extension = files.Paths.ExtName(entry.Name);
        var stem = entry.Name[..^extension.Length];
        if (!entry.IsFile || (stem.EndsWith(".d", StringComparison.Ordinal) && extension is ".ts" or ".mts" or ".cts"))
            return [];
        if (isExtensionOpen)
            return extension is ".js" or ".mjs" or ".cjs" or ".jsx" or ".ts" or ".tsx" or ".mts" or ".cts" or ".json" ? [entry.Name, stem] : [];
        return extension is ".ts" or ".tsx" ? [entry.Name, stem + ".js"] : extension is ".mts" ? [entry.Name, stem + ".mjs"] : [entry.Name];
    }
}
