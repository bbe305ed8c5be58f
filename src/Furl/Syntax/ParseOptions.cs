namespace Furl.Syntax;

/// <summary>
/// The default is a module as Rollup reads it: what only strict mode forbids is accepted in files without
/// module syntax, outside classes and "use strict", and noted in <see cref="SyntaxFacts.FirstSloppySyntax"/>,
/// because plugins parse CommonJS files this way too.
/// </summary>
internal readonly record struct ParseOptions
{
    /// <summary>The file that errors name.</summary>
    public string? File { get; init; }

    public bool Jsx { get; init; }

    /// <summary>Lists types in <see cref="SyntaxFacts.Erasures"/> and allows the <c>Ts</c> kinds of node. Only transforms can read such a tree.</summary>
    public bool TypeScript { get; init; }

    /// <summary>Fills <see cref="SyntaxFacts.TypeAnnotations"/>.</summary>
    public bool CollectTypeAnnotations { get; init; }

    public bool AllowReturnOutsideFunction { get; init; }

    /// <summary>Allows <c>with</c> and <c>await</c> as a name, and no <c>import</c> or <c>export</c>.</summary>
    public bool IsScript { get; init; }

    /// <summary>For a script to which a transform has added imports of its helpers.</summary>
    public bool AllowImportsInScript { get; init; }

    /// <summary>Fills <see cref="SyntaxFacts.Comments"/>.</summary>
    public bool CollectComments { get; init; }
}
