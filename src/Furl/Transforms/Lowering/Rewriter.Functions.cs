using Furl.Syntax;

namespace Furl.Transforms.Lowering;

// Pieces of functions, calls and members that several passes write.
internal abstract partial class Rewriter
{
    /// <summary>The start of a function up to its parameters, without <c>async</c> and the star.</summary>
    protected static string PlainHead(Node function) => Shapes.IsMethodValue(function) ? "(" : $"function {(function.Id.Exists ? function.Id.Name.Text : "")}(";

    /// <summary>Writes a method that is no longer async or a generator.</summary>
    protected void EmitPlainMethod(Node method)
    {
        var isInClass = method.Kind == NodeKind.MethodDefinition;
        foreach (var decorator in isInClass ? Shapes.ToList(method.Decorators) : [])
            Print("% ", decorator);
        // The semicolon ends any field before it, which a key in brackets would continue.
        Write(isInClass && method.IsStatic ? "static " : isInClass && method.IsComputed && method.Decorators.Count == 0 ? ";" : "");
        Print(method.IsComputed ? "[%]%" : "%%", method.Key, method.Value);
    }

    /// <summary>Parameters that give a wrapper the <c>length</c> of the function that it stands for.</summary>
    protected List<string> StandIns(Node function) =>
        [.. Shapes.ToList(function.Params).TakeWhile(static parameter => parameter.Kind is not (NodeKind.AssignmentPattern or NodeKind.RestElement))
            .Select(parameter => parameter.Kind == NodeKind.Identifier ? parameter.Name.Text : UniqueName("_argument"))];

    protected Fragment ParametersOf(Node function) => Do(() => PrintList(Shapes.ToList(function.Params).Select(parameter => Do(() => Emit(parameter)))));

    protected Fragment ArgumentsOf(Node call, string before = "") => Do(() =>
    {
        Write(call.Arguments.Count > 0 ? before : "");
        PrintList(Shapes.ToList(call.Arguments).Select(static argument => (Fragment)argument));
    });

    /// <summary>A key as an expression. A computed one is still to be converted.</summary>
    protected static Fragment KeyOf(Node member) => member.Key.Kind switch
    {
        NodeKind.Identifier when !member.IsComputed => JsString.Quote(member.Key.Name.Text),
        NodeKind.PrivateIdentifier => JsString.Quote("#" + member.Key.Name.Text),
        _ => member.Key,
    };
}
