using System.IO.Compression;
using System.Reflection;
using System.Reflection.Emit;

namespace Furl.Tasks.Profiling;

/// <summary>Writes .NET's profile format: a zipped assembly whose methods never run, but list the data as instructions.</summary>
internal static class MibcFile
{
    private const int AllFourFieldsFollow = 15;

    public static void Write(string path, IEnumerable<MethodProfile> methods)
    {
        var name = Path.GetFileName(path);
        var assembly = new PersistedAssemblyBuilder(new AssemblyName(name), typeof(object).Assembly);
        var module = assembly.DefineDynamicModule(name);
        MethodBuilder Define(string method) => module.DefineGlobalMethod(method, MethodAttributes.Public | MethodAttributes.Static, typeof(void), []);

        var group = Define("Group");
        foreach (var method in methods)
            Emit(group.GetILGenerator(), method);
        var index = Define("AssemblyDictionary").GetILGenerator();
        index.Emit(OpCodes.Ldstr, "Furl;");
        index.Emit(OpCodes.Ldtoken, group);
        index.Emit(OpCodes.Pop);
        module.CreateGlobalFunctions();

        using var archive = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        using var entry = archive.CreateEntry(name + ".dll", CompressionLevel.SmallestSize).Open();
        assembly.Save(entry);
    }

    private static void Emit(ILGenerator code, MethodProfile profile)
    {
        code.Emit(OpCodes.Ldtoken, profile.Method);
        code.Emit(OpCodes.Ldstr, "InstrumentationDataStart");
        foreach (var probe in profile.Probes)
            Emit(code, probe);
        code.Emit(OpCodes.Ldstr, "InstrumentationDataEnd");
        code.Emit(OpCodes.Pop);
    }

    private static void Emit(ILGenerator code, Probe probe)
    {
        foreach (var field in (int[])[AllFourFieldsFollow, probe.Offset, (int)probe.Kind, probe.Types?.Length ?? 1, probe.Detail])
            code.Emit(OpCodes.Ldc_I4, field);
        if (probe.Types is null)
            code.Emit(OpCodes.Ldc_I4, probe.Count);
        foreach (var type in probe.Types ?? [])
        {
            if (type is null)
                code.Emit(OpCodes.Ldc_I4_0);
            else
                code.Emit(OpCodes.Ldtoken, type);
        }
    }
}
