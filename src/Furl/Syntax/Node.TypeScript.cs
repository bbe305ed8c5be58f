namespace Furl.Syntax;

// Fields that only trees of TypeScript have.
internal readonly partial struct Node
{
    public NodeList EnumMembers => List(Data.C);

    public bool IsConst => Has(NodeFlags.Marked);

    /// <summary>A constructor's parameter that also declares a property.</summary>
    public bool IsProperty => Has(NodeFlags.Marked);

    /// <summary>A specifier that starts with <c>type</c>, or the empty statement that stands for an erased declaration.</summary>
    public bool IsTypeOnly => Has(NodeFlags.Marked);

    /// <summary>A <c>declare</c> or <c>abstract</c> field, which is in the tree only for its decorators.</summary>
    public bool IsAmbient => Has(NodeFlags.Optional);
}
