using Furl.Diagnostics;
using Furl.Files;

namespace Furl.Resolution;

/// <summary>Guesses what an import that was not found meant.</summary>
internal static class ImportSuggestions
{
    /// <summary>The specifier with its letter case or a slip put right, or null.</summary>
    /// <param name="files">The build's files.</param>
    /// <param name="specifier">What was not found.</param>
    /// <param name="importer">The importing module's id; null for an entry.</param>
    public static string? For(FileCache files, string specifier, string? importer)
    {
        var paths = files.Paths;
        var folder = importer is null ? files.FolderAt(files.CurrentDirectory) : files.FolderOf(paths.Resolve(files.CurrentDirectory, importer));
        if (paths.IsAbsolute(specifier))
        {
            var root = specifier[..paths.RootLength(specifier)];
            return Correct(files.FolderAt(paths.Resolve(folder.Path, root)), specifier[root.Length..], paths) is { } rest ? root + rest : null;
        }
        if (importer is null || Paths.IsRelativeSpecifier(specifier))
            return Correct(folder, specifier, paths);
        for (var above = folder; above is not null; above = above.Parent)
        {
            if (above.Enter("node_modules") is { } modules && Correct(modules, specifier, paths, onlyCase: true) is { } package)
                return package;
        }
        return folder.Entries().Any(entry => entry.IsFile && (entry.Name == specifier || Stem(entry.Name, paths) == specifier)) ? "./" + specifier : null;
    }

    private static string? Correct(Folder start, string specifier, PathRules paths, bool onlyCase = false)
    {
        var names = specifier.Split('/', paths.Separator);
        var folder = start;
        var isChanged = false;
        for (var index = 0; index < names.Length; index++)
        {
            var name = names[index];
            if (folder is null)
                return null;
            if (name is "" or "." or "..")
            {
                folder = name == ".." ? folder.Parent ?? folder : folder;
                continue;
            }
            var isLast = index == names.Length - 1;
            var candidates = folder.Entries()
                .SelectMany(entry => isLast ? [entry.Name, Stem(entry.Name, paths), Compiled(entry.Name)] : entry.AsFolder is null ? (string[])[] : [entry.Name])
                .Order(StringComparer.Ordinal).ToList();
            var found = candidates.Contains(name) ? name
                : candidates.Find(candidate => candidate.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? (onlyCase ? null : Spelling.Nearest(name, candidates));
            if (found is null)
                return null;
            // The stem is right but the extension is not one that an import may leave out.
            if (isLast && !isChanged && !onlyCase && found == name && folder.Find(name) is null)
                found = candidates.Find(candidate => Stem(candidate, paths) == name && candidate != name && folder.Find(candidate) is not null) ?? name;
            isChanged |= found != name;
            names[index] = found;
            folder = folder.Enter(found);
        }
        return isChanged ? string.Join('/', names) : null;
    }

    private static string Stem(string name, PathRules paths) => name[..^paths.Extension(name).Length];

    private static string Compiled(string name) => name.EndsWith(".ts", StringComparison.Ordinal) ? name[..^2] + "js" : name;
}
