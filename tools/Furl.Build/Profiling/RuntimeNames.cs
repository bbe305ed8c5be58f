using System.Reflection;
using System.Reflection.Emit;

namespace Furl.Tasks.Profiling;

/// <summary>Finds types and methods by the names that the runtime prints. Those that a name does not pin down are null.</summary>
internal sealed class RuntimeNames(IEnumerable<string> assemblyFiles)
{
    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    /// <summary>Stands for all reference types in shared generic code. Profiles place it in an assembly of its own.</summary>
    private static readonly Type AnyClass = AssemblyBuilder.DefineDynamicAssembly(new("System.Private.Canon"), AssemblyBuilderAccess.Run)
        .DefineDynamicModule("Canon").DefineType("System.__Canon", TypeAttributes.Public).CreateType();

    private readonly Assembly[] _assemblies = [.. assemblyFiles.Select(Assembly.LoadFrom), typeof(object).Assembly];

    /// <summary>The name has no parameters, so the size of the body tells overloads apart.</summary>
    public MethodInfo? FindMethod(string name, int bodyLength)
    {
        var dot = name.LastIndexOf('.');
        var candidates = FindType(name[..dot])?.GetMember(name[(dot + 1)..], Declared).OfType<MethodInfo>()
            .Where(method => !method.ContainsGenericParameters && method.GetMethodBody()?.GetILAsByteArray()?.Length == bodyLength);
        return candidates?.ToList() is [var only] ? only : null;
    }

    public Type? FindType(string name)
    {
        try
        {
            return Type.GetType(
                name,
                assembly => Array.Find(_assemblies, known => known.GetName().Name == assembly.Name),
                (_, type, _) => type == AnyClass.FullName ? AnyClass : _assemblies.Select(assembly => assembly.GetType(type)).FirstOrDefault(found => found is not null));
        }
        catch (ArgumentException)
        {
            // The stand-in meets no constraints.
            return null;
        }
    }
}
