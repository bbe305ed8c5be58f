using Furl.Files;
using Furl.Graph.Loading;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Cli.Commands;

/// <summary>Supplies the module <c>-</c>, or <c>-.ts</c> and the like, from standard input.</summary>
internal sealed class StandardInput(string? extension) : IBuildHooks
{
    private static readonly Lazy<byte[]> Content = new(ReadAll);

    public static bool IsEmpty => Content.Value.Length == 0;

    public BuildHook Present => BuildHook.ResolveId | BuildHook.Load;

    public static bool IsName(string id) => id is "-" || (id.StartsWith("-.", StringComparison.Ordinal) && !id.Contains('/'));

    public Task<ResolveResult?> ResolveIdAsync(ResolveRequest request) => Task.FromResult<ResolveResult?>(
        !IsName(request.Specifier) ? null : new(request.Specifier == "-" && extension is not null ? $"-.{extension.TrimStart('.')}" : request.Specifier));

    public Task<LoadedCode?> LoadAsync(string id) => Task.FromResult<LoadedCode?>(IsName(id) ? new(new SourceText(TextDecoding.ToUtf8(Content.Value))) : null);

    public bool IsExternal(string id, string? importer, bool isResolved) => false;

    public Task<ResolveResult?> ResolveDynamicImportAsync(ResolveRequest request, Node? argument) => Task.FromResult<ResolveResult?>(null);

    public Task<string?> FindFileAsync(string path) => Task.FromResult<string?>(null);

    public bool MayTransform(string id) => false;

    public Task<TransformedCode> TransformAsync(ModuleSource source) => Task.FromResult(new TransformedCode(null, []));

    public Task<bool> ShouldTransformCachedModuleAsync(string id) => Task.FromResult(false);

    public void ReuseCachedModule(string id)
    {
        // No transform ran, so there is nothing to restore.
    }

    public Task ModuleParsedAsync(string id) => Task.CompletedTask;

    private static byte[] ReadAll()
    {
        using var input = Console.OpenStandardInput();
        using var bytes = new MemoryStream();
        input.CopyTo(bytes);
        return bytes.ToArray();
    }
}
