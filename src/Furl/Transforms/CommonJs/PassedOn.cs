using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.CommonJs;

/// <summary>A statement that a compiler wrote for <c>export { a as b } from</c> or <c>export * from</c>.</summary>
/// <param name="Call">The call that is the whole statement.</param>
/// <param name="From">The module whose exports it passes on.</param>
internal sealed record PassedOn(Node Call, RequireCall From)
{
    /// <summary>None for a star.</summary>
    public Atom Name { get; private init; }

    /// <summary>What the getter returns.</summary>
    public Node Member { get; private init; }

    /// <summary>A star whose helper may copy values, as the older ones do, where the newer define getters.</summary>
    public bool MayCopy { get; private init; }

    public bool IsStar => Name.IsNone;

    /// <summary>The re-export that is given <paramref name="exports"/> as an argument, if there is one.</summary>
    public static PassedOn? Around(Node exports, CommonJsModule module)
    {
        var call = exports.Parent;
        if (call is not { Kind: NodeKind.CallExpression, IsOptional: false })
            return null;
        var passedOn = call.Arguments.Count switch
        {
            3 when call.Arguments[0] == exports => Getter(call, module),
            2 when call.Arguments[1] == exports => Star(call, module),
            _ => null,
        };
        return passedOn is { From.Reach: Reach.Always } ? passedOn : null;
    }

    // Object.defineProperty(exports, "b", { enumerable: true, get: function () { return a_1.a; } });
    private static PassedOn? Getter(Node call, CommonJsModule module)
    {
        var descriptor = call.Arguments[2];
        if (!Expressions.HasKey(call.Callee, "defineProperty"u8)
            || !module.Names.IsGlobal(call.Callee.Object, "Object"u8)
            || Expressions.TextOf(call.Arguments[1]) is not { } name
            || name is "__proto__" or "__esModule" or "__moduleExports"
            || descriptor is not { Kind: NodeKind.ObjectExpression, Properties.Count: 2 })
        {
            return null;
        }

        var (flag, getter) = (descriptor.Properties[0], descriptor.Properties[1]);
        if (!Expressions.HasKey(flag, "enumerable"u8) || !ExportsShape.IsTrue(flag.Value)
            || !Expressions.HasKey(getter, "get"u8) || getter.PropertyKind != PropertyKind.Init)
        {
            return null;
        }

        var member = ResultOf(getter.Value);
        return module.RequireReadBy(member) is { Use: RequireUse.Variable } from
            ? new(call, from) { Name = Atom.Of(name), Member = member }
            : null;
    }

    private static Node ResultOf(Node function)
    {
        if (!function.IsFunction || function.IsAsync || function.IsGenerator || function.Params.Count > 0)
            return default;
        var body = function.Body;
        if (body.Kind != NodeKind.BlockStatement)
            return body;
        var statements = body.Statements;
        return statements.Count == 1 && statements[0].Kind == NodeKind.ReturnStatement
            ? statements[0].Argument
            : default;
    }

    // __exportStar(require("./a"), exports);
    private static PassedOn? Star(Node call, CommonJsModule module)
    {
        var (callee, names) = (call.Callee, module.Names);
        if (module.RequireAt(call.Arguments[0]) is not { } from)
            return null;
        if (Expressions.HasKey(callee, "__exportStar"u8))
            return module.RequireReadBy(callee)?.Specifier == "tslib" ? new(call, from) { MayCopy = true } : null;
        if (!callee.Text.SequenceEqual("__exportStar"u8) || names.Resolve(callee) is not { Exists: true } helper
            || helper.Parent is not { Kind: NodeKind.VariableDeclarator, Init: var code }
            || !ExportsShape.IsHelperLookup(code.Left) || !names.IsNeverReassigned(helper) || helper.Start > call.Start)
        {
            return null;
        }

        return new(call, from) { MayCopy = code.Text.IndexOf("__createBinding"u8) < 0 };
    }
}
