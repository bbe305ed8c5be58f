namespace Furl.Configuring;

/// <summary>Every option that is plain data. Flags, furl.json, its schema and the help all come from here.</summary>
internal static class OptionTable
{
    private const Takes Switch = Takes.Boolean;
    private const Takes Text = Takes.Text;
    private const Takes SwitchOrText = Takes.Boolean | Takes.Text;

    /// <summary>The options that do nothing once the first of them is off.</summary>
    public static readonly Option[] BuiltIns =
    [
        In("builtins", Switch, "Package resolution, CommonJS, JSON, TypeScript, JSX and CSS").On(),
        In("platform", Text, "Where the bundle runs; default neutral").OneOf("browser", "node", "neutral"),
        In("define", Takes.Map, "Replace a global name with an expression").Named("NAME=EXPRESSION"),
        In("alias", Takes.Map, "Import one module in place of another").Named("FROM=TO"),
        In("conditions", Takes.List, "More conditions to match in package exports").Named("NAME,...").Commas(),
        In("mainFields", Takes.List, "The fields of package.json that name an entry").Named("NAME,...").Commas(),
        In("tsconfig", Text, "Use this tsconfig.json, not the nearest to each file").Named("FILE"),
        In("cssModules", Text, "Which style sheets are CSS Modules; auto is *.module.css").OneOf("auto", "all", "none"),
        In("cssModuleNames", Text, "Names of their classes; default [local]_[hash]").Named("PATTERN"),
        In("cssInject", Switch, "Add style sheets to the page from the script"),
        In("packageExternals", Switch | Takes.Group, "Leave out the dependencies that package.json lists"),
        In("packageExternals.dependencies", Switch, "Leave out those in dependencies").On(),
        In("packageExternals.peerDependencies", Switch, "Leave out those in peerDependencies").On(),
        In("packageExternals.optionalDependencies", Switch, "Leave out those in optionalDependencies").On(),
        In("packageExternals.devDependencies", Switch, "Leave out those in devDependencies"),
        In("packageExternals.include", Takes.List, "Leave these out too; * matches any text").Named("NAME,...").Commas(),
        In("packageExternals.exclude", Takes.List, "Bundle these even so").Named("NAME,...").Commas(),
        In("packageExternals.packagePaths", Takes.List, "The manifests to read; default all up to the workspace").Named("FILE"),
    ];

    public static readonly OptionSection[] Sections =
    [
        new("Common", Common()),
        new("Size and order", Production()),
        new("Built-ins", BuiltIns),
        new("Chunks and file names", Chunks()),
        new("Generated code", GeneratedCode()),
        new("Source maps", SourceMaps()),
        new("Tree-shaking", TreeShaking()),
        new("Modules", Modules()),
        new("Watching", Watching()),
        new("Messages", Messages()),
        new("JavaScript configs and plugins (these run in Node)", Node()),
    ];

    public static IEnumerable<Option> All => Sections.SelectMany(section => section.Options);

    public static Option? Find(string name)
    {
        foreach (var section in Sections)
        {
            foreach (var option in section.Options)
            {
                if (name.Length == 1 ? option.Letter == name[0] : option.Name == name)
                    return option;
            }
        }
        return null;
    }

    /// <summary>The options directly inside a group, or at the top of a scope when the group is null.</summary>
    public static IEnumerable<Option> Within(Scope scope, Option? group) =>
        All.Where(option => option.Scope == scope && option.Name == (group is null ? option.Key : $"{group.Name}.{option.Key}"));

    private static Option In(string name, Takes takes, string help) => new(name, takes, help) { Scope = Scope.Input };

    private static Option Out(string name, Takes takes, string help) => new(name, takes, help) { Scope = Scope.Output };

    private static Option Command(string name, Takes takes, string help) => new(name, takes, help) { Scope = Scope.Command };

    private static Option Named(this Option option, string placeholder) => option with { Placeholder = placeholder };

    private static Option Short(this Option option, char letter) => option with { Letter = letter };

    private static Option OneOf(this Option option, params string[] choices) => option with { Choices = choices };

    private static Option Commas(this Option option) => option with { SplitsAtCommas = true };

    private static Option ColonPairs(this Option option) => option with { SplitsAtCommas = true, PairSeparator = ':' };

    private static Option On(this Option option) => option with { IsOnByDefault = true };

    private static Option InNode(this Option option) => option with { NeedsNode = true };

    private static Option[] Common() =>
    [
        In("input", Text | Takes.List | Takes.Map, "An entry module; NAME=FILE names its chunk").Short('i').Named("FILE"),
        Out("file", Text, "Write the bundle to this file").Short('o').Named("FILE"),
        Out("dir", Text, "Write all chunks and assets into this folder").Short('d').Named("FOLDER"),
        Out("format", Text, "es (default), cjs, iife, umd, amd or system").Short('f').Named("FORMAT")
            .OneOf("es", "cjs", "iife", "umd", "amd", "system", "esm", "module", "commonjs", "systemjs"),
        Out("name", Text, "The global that holds the exports of an iife or umd bundle").Short('n').Named("NAME"),
        In("external", Text | Takes.List, "Leave these imports out of the bundle").Short('e').Named("ID,...").Commas(),
        Out("globals", Takes.Map, "The globals that stand for external modules").Short('g').Named("ID:NAME,...").ColonPairs(),
        Out("sourcemap", SwitchOrText, "Write source maps").Short('m').OneOf("inline", "hidden"),
        In("watch", Switch | Takes.Group, "Rebuild whenever a source changes").Short('w'),
        Command("config", SwitchOrText, "Read options from a configuration file").Short('c').Named("FILE"),
        Command("help", Switch, "Print this help").Short('h'),
        Command("version", Switch, "Print the version").Short('v'),
    ];

    private static Option[] Production() =>
    [
        In("target", Text | Takes.List, "Lower newer syntax: es2015 to esnext, node18, safari15").Named("TARGET,...").Commas(),
        Out("minify", Switch | Takes.Group, "Make the output as small as possible"),
        Out("minify.compress", Switch, "Rewrite code into shorter code").On(),
        Out("minify.mangle", Switch, "Shorten the names of variables").On(),
        Out("minify.whitespace", Switch, "Remove line breaks and spaces").On(),
        Out("minify.licenseComments", Switch, "Keep licence comments").On(),
        Out("minify.annotations", Switch, "Keep @__PURE__ marks; default: if an entry has exports"),
        Out("minify.properties", Text, "Shorten the property names that match").Named("PATTERN"),
        Out("minify.reserved", Takes.List, "Property names to leave as they are").Named("NAME,...").Commas(),
        Out("minify.nameCache", Text, "Keep shortened property names in this file").Named("FILE"),
        Out("keepNames", Switch, "Keep the name property of functions and classes"),
        Out("strictExecutionOrder", Switch, "Run modules in their exact order across chunks"),
        Out("report", SwitchOrText, "Show sizes by package and module, or save them").Named("FILE.html|FILE.json"),
        Out("why", Text, "Explain what keeps a module or export in the bundle").Named("MODULE_OR_EXPORT"),
    ];

    private static Option[] Chunks() =>
    [
        Out("entryFileNames", Text, "Names of entry chunks; default [name].js").Named("PATTERN"),
        Out("chunkFileNames", Text, "Names of other chunks; default [name]-[hash].js").Named("PATTERN"),
        Out("assetFileNames", Text, "Names of assets; default assets/[name]-[hash][extname]").Named("PATTERN"),
        Out("hashCharacters", Text, "The alphabet of [hash]").OneOf("base64", "base36", "hex"),
        Out("sanitizeFileName", Switch, "Replace characters that file systems refuse").On(),
        Out("manualChunks", Takes.MapOfLists, "Chunks by name, each with the modules that it holds"),
        Out("onlyExplicitManualChunks", Switch, "Keep dependencies out of manual chunks"),
        Out("inlineDynamicImports", Switch, "Put dynamically imported modules into the one bundle"),
        Out("preserveModules", Switch, "Write one file for each module"),
        Out("preserveModulesRoot", Text, "The folder that preserved paths start from").Named("FOLDER"),
        Out("virtualDirname", Text, "The folder of preserved virtual modules; default _virtual").Named("NAME"),
        In("preserveEntrySignatures", SwitchOrText, "Whether an entry chunk may gain exports").OneOf("strict", "allow-extension", "exports-only"),
        Out("hoistTransitiveImports", Switch, "Let entries import their indirect dependencies early").On(),
        Out("minifyInternalExports", Switch, "Give short names to exports between chunks"),
        Out("experimentalMinChunkSize", Takes.Number, "Merge smaller chunks where that is safe").Named("BYTES"),
    ];

    private static Option[] GeneratedCode() =>
    [
        Out("banner", Text, "Text before each chunk").Named("TEXT"),
        Out("footer", Text, "Text after each chunk").Named("TEXT"),
        Out("intro", Text, "Code at the start of the format's wrapper").Named("CODE"),
        Out("outro", Text, "Code at the end of the format's wrapper").Named("CODE"),
        Out("exports", Text, "How cjs, amd, iife and umd expose exports").OneOf("auto", "default", "named", "none"),
        Out("interop", Text, "How default imports of externals are read").OneOf("default", "defaultOnly", "auto", "esModule", "compat"),
        Out("esModule", SwitchOrText, "When to mark exports with __esModule").OneOf("if-default-prop"),
        Out("paths", Takes.Map, "Import external modules from other paths").Named("ID=PATH"),
        Out("compact", Switch, "Leave white space out of wrappers"),
        Out("indent", SwitchOrText, "Indent the code inside wrappers").Named("TEXT").On(),
        Out("strict", Switch, "Start non-ES chunks with 'use strict'").On(),
        Out("extend", Switch, "Add to the global of --name instead of replacing it"),
        Out("noConflict", Switch, "Give a umd global a noConflict method"),
        Out("freeze", Switch, "Freeze namespace objects").On(),
        Out("dynamicImportInCjs", Switch, "Keep import() of externals in cjs").On(),
        Out("externalLiveBindings", Switch, "Follow later changes to the exports of externals").On(),
        Out("externalImportAttributes", Switch, "Keep attributes on imports of externals").On(),
        Out("externalImportAssertions", Switch, "The former name of externalImportAttributes").On(),
        Out("importAttributesKey", Text, "The keyword before import attributes").OneOf("with", "assert"),
        Out("reexportProtoFromExternal", Switch, "Carry __proto__ through export * from externals").On(),
        Out("systemNullSetters", Switch, "Write null for empty SystemJS setters").On(),
        Out("generatedCode", Text | Takes.Group, "The syntax that wrappers and helpers may use").OneOf("es5", "es2015"),
        Out("generatedCode.preset", Text, "The base that the next options adjust").OneOf("es5", "es2015"),
        Out("generatedCode.arrowFunctions", Switch, "Allow arrow functions"),
        Out("generatedCode.constBindings", Switch, "Allow const"),
        Out("generatedCode.objectShorthand", Switch, "Allow shorthand properties"),
        Out("generatedCode.reservedNamesAsProps", Switch, "Allow unquoted keywords as property names").On(),
        Out("generatedCode.symbols", Switch, "Allow Symbol.toStringTag on namespaces"),
        Out("amd", Takes.Group, "How amd and umd modules define themselves"),
        Out("amd.id", Text, "The module's id").Named("ID"),
        Out("amd.autoId", Switch, "Take each id from the chunk's file name"),
        Out("amd.basePath", Text, "A prefix for automatic ids").Named("PATH"),
        Out("amd.define", Text, "The function to call; default define").Named("NAME"),
        Out("amd.forceJsExtensionForImports", Switch, "Keep .js on relative imports"),
        Out("validate", Switch, "Parse each chunk, and warn if that fails"),
    ];

    private static Option[] SourceMaps() =>
    [
        Out("sourcemapBaseUrl", Text, "Link to maps under this absolute URL").Named("URL"),
        Out("sourcemapDebugIds", Switch, "Give each chunk and its map a shared debug id"),
        Out("sourcemapExcludeSources", Switch, "Leave the text of sources out of maps"),
        Out("sourcemapFile", Text, "Make paths in the map relative to this file").Named("FILE"),
        Out("sourcemapFileNames", Text, "Names of maps; default the chunk's name and .map").Named("PATTERN"),
        Out("sourcemapIgnoreList", Switch, "Tell debuggers to skip node_modules").On(),
    ];

    private static Option[] TreeShaking() =>
    [
        In("treeshake", SwitchOrText | Takes.Group, "Drop unused code").OneOf("smallest", "recommended", "safest").On(),
        In("treeshake.preset", Text, "The base that the next options adjust").OneOf("smallest", "recommended", "safest"),
        In("treeshake.annotations", Switch, "Trust @__PURE__ and @__NO_SIDE_EFFECTS__").On(),
        In("treeshake.correctVarValueBeforeDeclaration", Switch, "Assume nothing about a var before its declaration"),
        In("treeshake.manualPureFunctions", Takes.List, "Functions whose calls have no effects").Named("NAME,...").Commas(),
        In("treeshake.moduleSideEffects", SwitchOrText | Takes.List, "Run imported modules whose exports are unused").OneOf("no-external").On(),
        In("treeshake.propertyReadSideEffects", SwitchOrText, "Assume that reading a property can have effects").OneOf("always").On(),
        In("treeshake.tryCatchDeoptimization", Switch, "Keep all code inside try blocks").On(),
        In("treeshake.unknownGlobalSideEffects", Switch, "Assume that reading an unknown global can throw").On(),
        In("experimentalLogSideEffects", Switch, "Show the first side effect of each module"),
    ];

    private static Option[] Modules() =>
    [
        In("jsx", SwitchOrText | Takes.Group, "How JSX is compiled").OneOf("react", "react-jsx", "preserve", "preserve-react"),
        In("jsx.preset", Text, "The base that the next options adjust").OneOf("react", "react-jsx", "preserve", "preserve-react"),
        In("jsx.mode", Text, "The kind of code that JSX becomes").OneOf("classic", "automatic", "preserve"),
        In("jsx.factory", Text, "The function that creates elements").Named("NAME"),
        In("jsx.fragment", Text, "The component for fragments").Named("NAME"),
        In("jsx.importSource", Text, "The module that exports the factory").Named("ID"),
        In("jsx.jsxImportSource", Text, "The module that exports the automatic runtime").Named("ID"),
        In("context", Text, "The value of this at the top of a module").Named("EXPRESSION"),
        In("moduleContext", Takes.Map, "The value of this in single modules").Named("FILE=EXPRESSION"),
        In("makeAbsoluteExternalsRelative", SwitchOrText, "Import absolute externals by relative paths").OneOf("ifRelativeSource"),
        In("preserveSymlinks", Switch, "Treat a linked file as if it were at the link"),
        In("shimMissingExports", Switch, "Import undefined when an export is missing"),
        In("maxParallelFileOps", Takes.Number, "The most files that are open at once").Named("COUNT"),
        Command("stdin", SwitchOrText, "Read the module - from standard input, as this file type").Named("EXTENSION"),
        Command("waitForBundleInput", Switch, "Wait until the entry files exist"),
    ];

    private static Option[] Watching() =>
    [
        In("watch.buildDelay", Takes.Number, "Wait this long for further changes").Named("MILLISECONDS"),
        In("watch.clearScreen", Switch, "Clear the terminal before each build").On(),
        In("watch.include", Text | Takes.List, "Watch only these files").Named("GLOB"),
        In("watch.exclude", Text | Takes.List, "Do not watch these files").Named("GLOB"),
        In("watch.skipWrite", Switch, "Build, but write nothing"),
        In("watch.allowInputInsideOutputPath", Switch, "Allow an entry inside the output folder"),
        In("watch.onStart", Text, "Run a shell command before each round of builds").Named("COMMAND"),
        In("watch.onBundleStart", Text, "Run a shell command before each build").Named("COMMAND"),
        In("watch.onBundleEnd", Text, "Run a shell command after each successful build").Named("COMMAND"),
        In("watch.onError", Text, "Run a shell command after each failed build").Named("COMMAND"),
        In("watch.onEnd", Text, "Run a shell command after each round of builds").Named("COMMAND"),
        In("cache", Switch, "Reuse unchanged modules in rebuilds").On(),
    ];

    private static Option[] Messages() =>
    [
        Command("silent", Switch, "Print nothing but errors"),
        In("logLevel", Text, "The least important messages to print").OneOf("warn", "info", "debug", "silent"),
        Command("filterLogs", Takes.List, "Print only matching messages: code:EVAL, !code:CIRCULAR*").Named("FILTER,...").Commas(),
        Command("failAfterWarnings", Switch, "Exit with 1 if there were warnings"),
        In("strictDeprecations", Switch, "Fail when a deprecated feature is used"),
        In("perf", Switch, "Print time and allocation by phase"),
    ];

    private static Option[] Node() =>
    [
        Command("plugin", Takes.List, "Use a plugin: a package, a file or an object, with =OPTIONS").Short('p').Named("PLUGIN").InNode(),
        Command("configPlugin", Takes.List, "Compile the config with this plugin").Named("PLUGIN").InNode(),
        Command("bundleConfigAsCjs", Switch, "Compile the config to CommonJS").InNode(),
        Command("configImportAttributesKey", Text, "The attributes keyword in a compiled config").OneOf("with", "assert").InNode(),
        Command("environment", Takes.List, "Set environment variables").Named("NAME:VALUE,...").Commas(),
        In("experimentalCacheExpiry", Takes.Number, "Drop what plugins cached after this many builds unused").Named("BUILDS"),
        Command("forceExit", Switch, "Exit even if a plugin leaves work running"),
    ];
}
