using Furl.Tasks;
using Furl.Tasks.Profiling;

const string Usage = """
    Usage: ./build [TASK]

      (none)               the native command in artifacts/furl, and the npm package in dist
      native               the native command alone
      npm                  the npm package alone
      browser              the npm package with its WebAssembly engine
      nuget                the packages Furl and Furl.MSBuild in artifacts/packages
      test [AREA...]       all tests, or the named folders of tests/ ("unit" for the C# tests)
      lint [--fix]         formatting, analyzers, the JavaScript linter and the type checker
      bench [WORKLOAD...]  Furl beside other bundlers; see ./build bench --help
      profile              src/Furl.mibc, the profile that guides the native compiler
      pack                 all packages in artifacts/packages
      pack platform        only this platform's parts of a release: the addon and the native tool
    """;

try
{
    switch (args)
    {
        case []:
            Products.BuildAll();
            return 0;
        case ["native"]:
            Products.BuildCommand();
            return 0;
        case ["npm"]:
            Products.BuildNpmPackage();
            return 0;
        case ["test", .. var areas]:
            return Tests.Run(areas) ? 0 : 1;
        case ["lint"] or ["lint", "--fix"]:
            return Linters.Run(fix: args.Length > 1) ? 0 : 1;
        case ["bench", .. var options]:
            Benchmarks.Run(options);
            return 0;
        case ["profile"]:
            Training.Run();
            return 0;
        case ["pack"]:
            Packages.PackAll();
            return 0;
        case ["pack", "platform"]:
            Products.BuildNpmPackage();
            Packages.PackNativeTool();
            return 0;
        case ["nuget"]:
            Packages.PackLibraries();
            return 0;
        case ["browser"]:
            Products.BuildNpmPackage();
            Products.BuildBrowserEngine();
            return 0;
        case ["help" or "--help" or "-h"]:
            Console.WriteLine(Usage);
            return 0;
        default:
            Console.Error.WriteLine(Usage);
            return 1;
    }
}
catch (TaskFailedException failure)
{
    Console.Error.WriteLine($"error: {failure.Message}");
    return 1;
}
