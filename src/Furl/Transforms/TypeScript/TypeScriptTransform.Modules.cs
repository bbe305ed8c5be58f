using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.TypeScript;

// Imports and exports. A name that is only used as a type is not imported, since it may not exist at run time.
internal sealed partial class TypeScriptTransform
{
    private readonly HashSet<Atom> _typeNames = [.. tree.Facts.TypeNames ?? []];
    private readonly HashSet<Atom> _renamed = [];

    private void WriteImportsAndExports()
    {
        foreach (var statement in tree.Root.Statements)
        {
            if (statement.Kind == NodeKind.ImportDeclaration)
                WriteImport(statement);
        }

        foreach (var statement in tree.Root.Statements)
        {
            if (statement.Kind == NodeKind.ExportNamedDeclaration && statement.Declaration.IsNone)
                RemoveSpecifiers(statement, specifier => specifier.IsTypeOnly || (statement.Source.IsNone && IsType(specifier.Local)));
            else if (statement.Kind is NodeKind.ExportDefaultDeclaration or NodeKind.TsExportAssignment && IsType(statement.Expression))
                Edits.RemoveStatement(statement);
            else if (statement.Kind == NodeKind.TsExportAssignment)
                Edits.Overwrite(statement.Start, statement.Start + "export".Length, "module.exports");
        }

        if (_usesDecoratorHelpers)
            Edits.Append($"\nimport * as {Helpers} from {JsString.Quote(DecoratorHelpers.Id)};");
    }

    /// <summary>
    /// <c>export =</c> and <c>import = require</c> need two names that the file may have given to others.
    /// </summary>
    private void FreeCommonJsNames()
    {
        foreach (var statement in tree.Root.Statements)
        {
            var inner = statement.Kind == NodeKind.ExportNamedDeclaration ? statement.Declaration : statement;
            if (inner.Kind == NodeKind.TsExportAssignment)
                RenameTopLevel(Atom.Of("module"u8));
            else if (inner is { Kind: NodeKind.TsImportAlias, Value.Kind: NodeKind.CallExpression })
                RenameTopLevel(inner.Value.Callee.Name);
        }
    }

    private void RenameTopLevel(Atom name)
    {
        var declaration = _names.Find(tree.Root, name);
        // Enums and namespaces write their own names, and exported ones are seen outside.
        var statement = declaration;
        while (statement.Exists && statement.Parent.Kind != NodeKind.Program)
            statement = statement.Parent;
        if (statement.Kind is NodeKind.None or NodeKind.TsEnum or NodeKind.TsNamespace
            or NodeKind.ExportNamedDeclaration
            || !_renamed.Add(name))
        {
            return;
        }

        var newName = Fresh.Take(name.Text);
        var redeclarations = _names.Redeclarations.Where(other => _names.Resolve(other) == declaration);
        foreach (var use in _names.ReferencesTo(declaration).Concat(redeclarations).Append(declaration))
        {
            var parent = use.Parent;
            if (parent.Kind == NodeKind.ImportSpecifier && parent.Start == use.Start)
                Edits.Replace(use, $"{name} as {newName}");
            else if (parent.Kind == NodeKind.ExportSpecifier && parent.End == use.End)
                Edits.Replace(use, $"{newName} as {name}");
            else if (!(parent.Kind == NodeKind.CallExpression && parent.Parent.Kind == NodeKind.TsImportAlias))
                Edits.Replace(use, newName);
        }
    }

    private bool IsType(Node name) => name.Kind == NodeKind.Identifier && _typeNames.Contains(name.Name) && _names.Resolve(name).IsNone;

    private void WriteImport(Node declaration)
    {
        foreach (var specifier in declaration.Specifiers)
        {
            if (specifier.IsTypeOnly)
                _typeNames.Add(specifier.Local.Name);
        }

        var isBare = Source[JsChars.SkipTrivia(Source, declaration.Start + "import".Length)] is (byte)'"' or (byte)'\'';
        if (!isBare)
            RemoveSpecifiers(declaration, specifier => specifier.IsTypeOnly || !(settings.KeepsUnusedImports || IsUsed(specifier.Local)));
    }

    private void RemoveSpecifiers(Node declaration, Func<Node, bool> isRemoved)
    {
        var isEmpty = declaration.Source.Exists && !settings.KeepsEmptyImports;
        foreach (var specifier in declaration.Specifiers)
            isEmpty = isEmpty && isRemoved(specifier);
        if (isEmpty)
            Edits.RemoveStatement(declaration);
        else
            Edits.RemoveSpecifiers(declaration, isRemoved);
    }

    private bool IsUsed(Node declaration)
    {
        if (DeepStack.IsLow)
            return DeepStack.Continue((Transform: this, declaration), static call => call.Transform.IsUsed(call.declaration));
        var isUsed = jsx?.Uses(declaration.Name) == true;
        foreach (var reference in _names.ReferencesTo(declaration))
        {
            var user = reference.Parent;
            while (user.Kind == NodeKind.MemberExpression)
                user = user.Parent;
            isUsed = isUsed || user.Kind != NodeKind.TsImportAlias || user.Start <= declaration.Start || IsAliasKept(user);
        }

        if (isUsed)
            MetadataImports.Remove(declaration.Name);
        return isUsed || MetadataImports.Contains(declaration.Name);
    }

    private bool IsAliasKept(Node alias)
    {
        var root = alias.Value;
        while (root.Kind == NodeKind.MemberExpression)
            root = root.Object;
        return !IsType(root) && (alias.Parent.Kind == NodeKind.ExportNamedDeclaration || settings.KeepsUnusedImports || IsUsed(alias.Id)
            || (settings.EmitsDecoratorMetadata && root.Kind == NodeKind.CallExpression));
    }

    private void WriteAlias(Node alias)
    {
        if (IsAliasKept(alias))
            Edits.Overwrite(alias.Start, alias.Id.Start, "const ");
        else
            Edits.RemoveStatement(alias.Parent.Kind == NodeKind.ExportNamedDeclaration ? alias.Parent : alias);
    }
}
