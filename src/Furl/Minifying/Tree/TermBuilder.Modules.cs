using Furl.Syntax;

namespace Furl.Minifying;

// Imports and exports. An exported declaration becomes a plain one and an export list, so that it can be renamed.
internal sealed partial class TermBuilder
{
    /// <summary>How far from the end of a chunk its re-exports are looked for.</summary>
    private const int ExportBlockReach = 256 << 10;

    private void AddModuleStatement(ref ChildList block, Node node)
    {
        if (node.Kind == NodeKind.ImportDeclaration)
            block.Add(Import(node));
        else if (node.Kind == NodeKind.ExportDefaultDeclaration)
            AddDefaultExport(ref block, node);
        else if (node.Source.Exists)
            block.Add(Reexport(node));
        else
            AddNamedExports(ref block, node);
    }

    private Term Import(Node node)
    {
        var import = new ChildList(New(TermKind.Import, node, [.. SourceClause(node)]));
        import.Parent.Phase = node.Phase;
        foreach (var specifier in node.Specifiers)
        {
            var outerName = specifier.Kind switch
            {
                NodeKind.ImportSpecifier => specifier.Imported.Text,
                NodeKind.ImportNamespaceSpecifier => "*"u8,
                _ => [],
            };
            import.Add(Specifier(specifier, outerName, Name(specifier.Local)));
        }

        return import.Parent;
    }

    private Term Specifier(Node node, ReadOnlySpan<byte> outerName, Term local)
    {
        var specifier = New(TermKind.Specifier, node, outerName);
        specifier.First = local;
        local.Symbol.Flags |= SymbolFlags.Shared;
        return specifier;
    }

    private List<byte> SourceClause(Node node)
    {
        // Only a chunk that imports another can be part of a cycle.
        _part.MayRunBeforeItsTurn |= node.Source.Text[1] == '.';
        List<byte> clause = [.. StringPrinter.Quoted(ValueOf(node.Source))];
        if (node.Attributes.Count == 0)
            return clause;
        var keyword = node.Tree.Source.Slice(node.Source.End, node.Attributes[0].Start).IndexOf("assert"u8) >= 0 ? "assert{"u8 : "with{"u8;
        clause.AddRange(keyword);
        foreach (var attribute in node.Attributes)
            clause.AddRange([.. attribute.Key.Text, (byte)':', .. attribute.Value.Text, (byte)',']);
        clause[^1] = (byte)'}';
        return clause;
    }

    private Term Reexport(Node node)
    {
        List<byte> line = [.. "export"u8];
        if (node.Kind == NodeKind.ExportAllDeclaration)
            line.AddRange(node.Exported.Exists ? [.. "*as "u8, .. node.Exported.Text, (byte)' '] : "*"u8);
        else
        {
            line.Add((byte)'{');
            foreach (var specifier in node.Specifiers)
            {
                if (line[^1] != '{')
                    line.Add((byte)',');
                line.AddRange(specifier.Local.Text);
                if (!specifier.Local.Text.SequenceEqual(specifier.Exported.Text))
                    line.AddRange([.. " as "u8, .. specifier.Exported.Text]);
            }

            line.Add((byte)'}');
        }

        return New(TermKind.Verbatim, node, [.. line, .. "from"u8, .. SourceClause(node)]);
    }

    private void AddNamedExports(ref ChildList block, Node node)
    {
        var export = new ChildList(New(TermKind.Export, node));
        foreach (var specifier in node.Specifiers)
            export.Add(Specifier(specifier, specifier.Exported.Text, Name(specifier.Local)));
        var declaration = node.Declaration;
        if (declaration.Exists)
            block.Add(Statement(declaration));
        if (declaration.Kind == NodeKind.VariableDeclaration)
        {
            foreach (var declarator in declaration.Declarations)
            {
                foreach (var name in NamesOf(declarator.Id))
                {
                    var local = New(TermKind.Name, declarator);
                    local.Symbol = Resolve(name);
                    export.Add(Specifier(declarator, name.Utf8, local));
                }
            }
        }
        else if (declaration.Exists)
            export.Add(Specifier(declaration, declaration.Id.Text, Name(declaration.Id)));

        block.Add(export.Parent);
    }

    private void AddDefaultExport(ref ChildList block, Node node)
    {
        var value = node.Declaration;
        var isDeclaration = value.Kind is NodeKind.FunctionDeclaration or NodeKind.ClassDeclaration;
        if (isDeclaration && value.Id.Exists)
        {
            block.Add(Statement(value));
            block.Add(New(TermKind.Export, node, Specifier(node, "default"u8, Name(value.Id))));
            return;
        }

        var term = New(TermKind.ExportDefault, node, Expression(value));
        if (isDeclaration)
            term.Flags |= TermFlags.Hoisted;
        block.Add(term);
    }

    /// <summary>
    /// Node finds the names that a CommonJS file exports to ES modules by matching its text. Getters, star
    /// re-exports and the <c>require</c> calls that feed them only count in the shape that the renderer gave them.
    /// </summary>
    private bool IsReadByNodeAsExport(Node statement) => statement.Kind switch
    {
        NodeKind.ExpressionStatement => statement.Text.StartsWith("Object.defineProperty(exports,"u8)
            || (statement.Text.StartsWith("Object.keys("u8) && statement.Text.IndexOf("exports"u8) >= 0),
        NodeKind.VariableDeclaration => statement.Declarations is { Count: 1 } list
            && list[0] is { Id.Kind: NodeKind.Identifier, Init.Kind: NodeKind.CallExpression } declarator
            && declarator.Init.Text.StartsWith("require("u8)
            && text.Chunk.Bytes.AsSpan(Math.Max(0, text.Chunk.Length - ExportBlockReach)).IndexOf([.. "\nObject.keys("u8, .. declarator.Id.Text, (byte)')']) >= 0,
        _ => false,
    };
}
