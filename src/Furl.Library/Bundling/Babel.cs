using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Furl.Diagnostics;
using Furl.Graph.Loading;
using Furl.Resolution;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Library.Bundling;

/// <summary>The project's own Babel, in one Node process that starts when it is first needed. Thread-safe.</summary>
internal sealed class Babel(Package package, string mode) : IDisposable
{
    private static readonly string[] ConfigNames =
        [".babelrc", ".babelrc.json", ".babelrc.js", ".babelrc.cjs", ".babelrc.mjs", "babel.config.json", "babel.config.js", "babel.config.cjs", "babel.config.mjs"];

    // Every format asks the same questions.
    private readonly Dictionary<string, JsonNode> _answers = [];
    private Process? _process;

    /// <summary>The name of the project's Babel config, if it has one.</summary>
    public string? Config { get; } =
        Array.Find(ConfigNames, name => package.ReadBytes(name) is not null && !(name is ".babelrc" or ".babelrc.json" && IsOnlyForTests(package, name)))
        ?? (package["babel"].ValueKind == JsonValueKind.Object && !IsOnlyForTests(package["babel"]) ? "package.json" : null);

    public bool NeedsEs5 { get; } = Browserslist.NeedsEs5(package);

    public void ApplyConfig(BuiltInContext module) => Transform(module, "project", $"the Babel config in {Config}", "@babel/core");

    public void ExpandMacros(BuiltInContext module) => Transform(module, "macros", "importing a Babel macro", "@babel/core", "babel-plugin-macros");

    public void LowerToEs5(BuiltInContext module) => Transform(module, "es5", "a browserslist that needs ES5", "@babel/core", "@babel/preset-env");

    public void Dispose()
    {
        _process?.Kill();
        _process?.Dispose();
    }

    private static bool IsOnlyForTests(JsonElement config) => config.Fields().All(field => field.Key == "env" && field.Value.Fields().All(mode => mode.Key == "test"));

    private static bool IsOnlyForTests(Package package, string file)
    {
        try
        {
            return IsOnlyForTests(package.ReadJson(file));
        }
        catch (BuildException)
        {
            // Babel also reads JSON5.
            return false;
        }
    }

    private void Transform(BuiltInContext module, string step, string reason, params string[] packages)
    {
        if (packages.Any(name => package.Installed(name) is null))
            throw new BuildException(LibraryLogs.PackagesMissing(reason, packages));
        var answer = Ask(new JsonObject { ["file"] = module.Id.Replace("\0", ""), ["code"] = module.Code.ToString(), ["step"] = step, ["mode"] = mode }.ToJsonString());
        if ((string?)answer["error"] is { } error)
            throw new BuildException(LibraryLogs.ToolFailed("Babel", error));
        if ((string?)answer["code"] is { } code)
            module.Replace(new(code), SourceMap.Parse(Wtf8.Encode((string)answer["map"]!)));
    }

    private JsonNode Ask(string request)
    {
        lock (_answers)
        {
            if (_answers.TryGetValue(request, out var known))
                return known.DeepClone();
            _process ??= NodeRuntime.Start("Babel", package.Root, ["--input-type=module", "--eval", NodeRuntime.Script("babel-worker.mjs")], isPiped: true);
            _process.StandardInput.WriteLine(request);
            var line = _process.StandardOutput.ReadLine() ?? throw new BuildException(LibraryLogs.ToolFailed("Babel", "its process ended"));
            return (_answers[request] = JsonNode.Parse(line)!).DeepClone();
        }
    }
}
