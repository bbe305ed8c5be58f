using Furl.Binding;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.TypeScript;

// Namespaces, and what they share with enums: both are objects that several declarations can fill.
internal sealed partial class TypeScriptTransform
{
    /// <summary>For each declaration of a namespace or enum, the members of all declarations that merge with it.</summary>
    private readonly Dictionary<Node, Dictionary<Atom, Node>> _membersOf = [];

    /// <summary>What a namespace or enum is called inside one of its declarations.</summary>
    private readonly Dictionary<Node, string> _innerNames = [];

    /// <summary>The namespace that a declaration is exported from, or none.</summary>
    private static Node ExporterOf(Node declaration) => declaration.Parent switch
    {
        { Kind: NodeKind.TsNamespace } outer => outer,
        { Kind: NodeKind.ExportNamedDeclaration, Parent.Parent: { Kind: NodeKind.TsNamespace } outer } => outer,
        _ => new(declaration.Tree, 0),
    };

    private static Node ScopeInside(Node container) => container.Kind == NodeKind.TsNamespace && container.Body.Kind == NodeKind.BlockStatement ? container.Body : container;

    /// <summary>The nodes that name a declaration's members.</summary>
    private static List<Node> OwnMembersOf(Node container)
    {
        if (container.Kind == NodeKind.TsNamespace && container.Body.Kind == NodeKind.TsNamespace)
            return [container.Body.Id];
        List<Node> names = [];
        foreach (var member in container.Kind == NodeKind.TsEnum ? container.EnumMembers : container.Body.Statements)
        {
            if (member.Kind == NodeKind.TsEnumMember)
                names.Add(member.Key);
            else if (member.Kind == NodeKind.ExportNamedDeclaration)
                names.AddRange(NamesDeclaredBy(member.Declaration));
        }

        return names;
    }

    private static List<Node> NamesDeclaredBy(Node declaration)
    {
        if (declaration.Kind != NodeKind.VariableDeclaration)
            return [declaration.Id];
        List<Node> names = [];
        foreach (var declarator in declaration.Declarations)
            names.AddRange(Patterns.TargetsOf(declarator.Id));
        return names;
    }

    private void RewriteReferences(List<Node> declarations)
    {
        var containers = declarations.FindAll(static node => node.Kind is NodeKind.TsEnum or NodeKind.TsNamespace);
        if (containers.Count > 0)
        {
            containers.Sort(static (left, right) => left.Start.CompareTo(right.Start));
            MergeContainers(containers);
            QualifyMembers(containers);
            InlineConstEnums(containers);
        }

        if (settings.HasLegacyDecorators)
            declarations.ForEach(RenameSelfReferences);
    }

    private void MergeContainers(List<Node> containers)
    {
        Dictionary<(object Owner, Atom Name), Dictionary<Atom, Node>> merged = [];
        foreach (var container in containers)
        {
            object owner = ExporterOf(container) is { Exists: true } exporter ? _membersOf[exporter] : _names.ScopeOf(container).Index;
            merged.TryAdd((owner, container.Id.Name), []);
            var members = _membersOf[container] = merged[(owner, container.Id.Name)];
            foreach (var name in OwnMembersOf(container))
                members.TryAdd(name.NameOrString, name);
        }

        var namesakes = _names.Declarations.GroupBy(static name => name.Name, static name => name.Start)
            .ToDictionary(static starts => starts.Key, static starts => starts.Order().ToList());
        Dictionary<(object Members, bool IsEnum), Dictionary<Atom, Node>> visible = [];
        foreach (var container in containers)
        {
            var (name, members) = (container.Id.Name, _membersOf[container]);
            var starts = namesakes.GetValueOrDefault(name) ?? [];
            var next = starts.BinarySearch(container.Id.Start + 1) is var found && found < 0 ? ~found : found;
            var isHidden = next < starts.Count && starts[next] < container.End;
            _innerNames[container] = isHidden || members.ContainsKey(name) ? Fresh.Take(name.Text) : name.Text;
            var isEnum = container.Kind == NodeKind.TsEnum;
            if (visible.TryGetValue((members, isEnum), out var table))
            {
                _names.ShareAll(ScopeInside(container), table);
                continue;
            }

            table = members.Where(member => (member.Value.Parent.Kind == NodeKind.TsEnumMember) == isEnum)
                .ToDictionary();
            visible[(members, isEnum)] = table;
            foreach (var (memberName, member) in table)
                _names.Share(ScopeInside(container), memberName, member);
        }
    }

    /// <summary>Exported variables live only on the object, and so do the members of other declarations.</summary>
    private void QualifyMembers(List<Node> containers)
    {
        foreach (var member in containers.SelectMany(OwnMembersOf))
        {
            var isLocalToo = member.Parent.Kind is NodeKind.FunctionDeclaration or NodeKind.ClassDeclaration or NodeKind.TsEnum or NodeKind.TsNamespace or NodeKind.TsImportAlias;
            foreach (var reference in _names.ReferencesTo(member))
            {
                _names.Resolve(reference.Name, reference, out var scope);
                if (isLocalToo && member.Start > scope.Start && member.Start < scope.End)
                    continue;
                if (!IsInRemovedTag(reference))
                    Edits.Replace(reference, $"{_innerNames[scope.Kind == NodeKind.BlockStatement ? scope.Parent : scope]}.{reference.Name}");
            }
        }
    }

    private bool IsInRemovedTag(Node reference)
    {
        while (reference.Parent.Kind == NodeKind.JsxMemberExpression)
            reference = reference.Parent;
        return reference.Parent.Kind == NodeKind.JsxClosingElement && jsx is { IsLeftToRenderer: false };
    }

    /// <summary>The start of a statement that declares the container's variable, or null if an earlier declaration has.</summary>
    private string? VariableFor(Node container)
    {
        var scope = _names.ScopeOf(container);
        if (_names.Find(scope, container.Id.Name) == container.Id)
            return $"{(scope.Kind == NodeKind.Program ? "var" : "let")} {container.Id.Name} = ";
        if (container.Parent.Kind == NodeKind.ExportNamedDeclaration)
            Edits.Remove(container.Parent.Start, container.Start);
        return null;
    }

    /// <summary>Replaces the head and the end of a declaration, so that its body fills the object.</summary>
    private void WrapInFunction(Node container, int headEnd)
    {
        var name = container.Id.Name.Text;
        var shared = ExporterOf(container) is { Exists: true } exporter ? $"{_innerNames[exporter]}.{name}" : null;
        var declaration = VariableFor(container) is { } variable ? variable + (shared is null ? "{}; " : $"{shared} || ({shared} = {{}}); ") : ";";
        Edits.Overwrite(container.Start, headEnd, $"{declaration}(function ({_innerNames[container]}) {{");
        Edits.AppendLeft(container.End, $"{(container.Kind == NodeKind.TsNamespace && container.Body.Kind == NodeKind.TsNamespace ? " }" : "")})({name});");
    }

    private void WriteNamespace(Node container)
    {
        var body = container.Body;
        WrapInFunction(container, body.Kind == NodeKind.BlockStatement ? body.Start + 1 : body.Start);
        if (body.Kind != NodeKind.BlockStatement)
            return;
        foreach (var statement in body.Statements)
        {
            if (statement.Kind == NodeKind.ExportNamedDeclaration)
                WriteMember(statement.Declaration, _innerNames[container]);
        }
    }

    private void WriteMember(Node declaration, string owner)
    {
        if (declaration.Kind == NodeKind.TsImportAlias && !IsAliasKept(declaration))
            return;
        Edits.Remove(declaration.Parent.Start, declaration.Parent.Start + "export".Length);
        if (declaration.Kind is NodeKind.FunctionDeclaration or NodeKind.ClassDeclaration or NodeKind.TsImportAlias)
            Edits.AppendLeft(declaration.End, $"{(declaration.Kind == NodeKind.TsImportAlias ? ";" : "")} {owner}.{declaration.Id.Name} = {declaration.Id.Name};");
        if (declaration.Kind != NodeKind.VariableDeclaration)
            return;
        var declarators = declaration.Declarations;
        var startsWithPattern = declarators[0].Id.Kind != NodeKind.Identifier;
        Edits.Overwrite(declaration.Start, declarators[0].Start, startsWithPattern ? ";(" : "");
        foreach (var name in NamesDeclaredBy(declaration))
            Edits.Replace(name, $"{owner}.{name.Name}");
        if (startsWithPattern)
            Edits.PrependLeft(declarators[declarators.Count - 1].End, ")");
    }
}
