namespace Furl.Diagnostics;

internal static partial class Logs
{
    public static Log OutputOverwritesInput(string path) =>
        new("OUTPUT_OVERWRITES_INPUT", $"{path} is an input of this build, so nothing was written")
        {
            Hint = "choose another output file or folder",
            ["id"] = path,
        };

    public static Log OutputWrittenTwice(string path) =>
        new("OUTPUT_CONFLICT", $"two outputs would write different contents to {path}")
        {
            Hint = "give each output its own folder or file name pattern",
        };

    public static Log OutputIsFolder(string path) =>
        new("WRITE_FAILED", $"cannot write {path}: it is a folder") { Hint = "use the dir option to write into a folder" };

    public static Log WriteFailed(string path, string reason) => new("WRITE_FAILED", $"cannot write {path}: {reason}");
}
