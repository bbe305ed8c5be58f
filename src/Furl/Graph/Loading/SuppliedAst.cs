using Furl.Diagnostics;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Graph.Loading;

/// <summary>
/// An AST that a plugin gave along with its code. Where the code is JavaScript, parsing it tells more, such as where
/// its annotations are. But the AST can also stand for other text: that is how type declarations get bundled.
/// </summary>
/// <param name="Tree">Makes the tree. Its source is the code and then an appendix, which an annotation removes.</param>
/// <param name="Specifiers">From a specifier in the code to the one that the AST has in its place.</param>
internal sealed record SuppliedAst(Func<SourceText, SyntaxTree> Tree, IReadOnlyDictionary<string, string> Specifiers)
{
    /// <summary>Null where the code is JavaScript.</summary>
    public SyntaxTree? TreeUnlessJavaScript(SourceText code, bool allowsJsx)
    {
        try
        {
            Parser.Parse(code, new() { Jsx = allowsJsx });
            return null;
        }
        catch (BuildException)
        {
            return Tree(code);
        }
    }
}
