using System.Text.RegularExpressions;
using Furl.Diagnostics;
using Furl.Output;
using Furl.Writing;

namespace Furl.Library.Projects;

/// <summary>The files of a new library, which are embedded from the Templates folder.</summary>
internal static partial class Template
{
    /// <summary>Makes the project in a new folder, and returns that folder's name.</summary>
    /// <param name="parent">Where to make it.</param>
    /// <param name="name">The package's name.</param>
    /// <param name="template">A folder in Templates, whose files are added to the common ones.</param>
    public static string Create(string parent, string name, string template)
    {
        if (!PackageName().IsMatch(name))
            throw new BuildException(LibraryLogs.InvalidProjectName(name));
        var folderName = name[(name.LastIndexOf('/') + 1)..];
        var folder = Path.Join(parent, folderName);
        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
            throw new BuildException(LibraryLogs.FolderInUse(folderName));
        var files =
            from resource in typeof(Template).Assembly.GetManifestResourceNames()
            let parts = resource.Replace('\\', '/').Split('/', 3)
            where parts is ["Templates", var kind, _] && (kind == template || kind == "common")
            let text = NodeRuntime.Script(resource).Replace("PACKAGE_NAME", name, StringComparison.Ordinal)
            select new PendingFile(folder, parts[2] == "gitignore" ? ".gitignore" : parts[2], OutputContent.Of(text));
        new OutputWriter().Write([.. files]);
        return folderName;
    }

    [GeneratedRegex(@"^(@[a-z0-9][a-z0-9._-]*/)?[a-z0-9][a-z0-9._-]{0,200}\z")]
    private static partial Regex PackageName();
}
