namespace Furl.Diagnostics;

internal static partial class Logs
{
    public static Log UnknownFileReference(string referenceId) =>
        new("FILE_NOT_FOUND", $"No emitted file has the reference id \"{referenceId}\".") { Hint = "use the id that this.emitFile returned" };

    public static Log UnknownAssetReference(string referenceId) =>
        new("ASSET_NOT_FOUND", $"No emitted asset has the reference id \"{referenceId}\".") { Hint = "use the id that this.emitFile returned" };

    public static Log SourceForChunk(string referenceId) =>
        new("VALIDATION_ERROR", $"The emitted file \"{referenceId}\" is a chunk, and only assets take a source.");

    public static Log AssetSourceAlreadySet(string name) =>
        new("ASSET_SOURCE_ALREADY_SET", $"The asset \"{name}\" already has a source, which cannot be replaced.");

    public static Log InvalidEmittedFileName(string name) =>
        new("VALIDATION_ERROR", $"An emitted file cannot be named \"{name}\".") { Hint = "give a name inside the output directory, without a leading \"/\", \"./\" or \"../\"" };
}
