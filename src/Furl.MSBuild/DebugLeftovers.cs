using System.Text.RegularExpressions;
using Furl.Writing;

namespace Furl.MSBuild;

/// <summary>
/// Finds the source maps and mapped chunks of an earlier build whose record went with the obj folder, by following
/// the files that are about to be overwritten. Left in place, they would publish the sources.
/// </summary>
internal static partial class DebugLeftovers
{
    public static List<string> Of(List<PendingFile> pending)
    {
        var files = pending.Select(file => file.FullPath).Where(IsMapped).Distinct().ToList();
        var texts = new Lazy<string[]>(() => [.. pending.Select(file => file.Content.ToString()!)]);
        for (var index = 0; index < files.Count; index++)
        {
            var folder = Path.GetDirectoryName(files[index])!;
            foreach (Match match in HashedChunk().Matches(File.ReadAllText(files[index])))
            {
                // What the new files still name is the user's own.
                var chunk = Path.GetFullPath(match.Groups["path"].Value, folder);
                if (!files.Contains(chunk) && IsMapped(chunk)
                    && !Array.Exists(texts.Value, text =>
                        text.Contains(Path.GetFileName(chunk), StringComparison.Ordinal)))
                {
                    files.Add(chunk);
                }
            }
        }

        return [.. files, .. files.Select(file => file + ".map")];
    }

    private static bool IsMapped(string path) => File.Exists(path) && File.Exists(path + ".map");

    [GeneratedRegex("""['"](?<path>\.\.?/[^'"\n\0]*-[\w-]{8}\.[cm]?js)['"]""")]
    private static partial Regex HashedChunk();
}
