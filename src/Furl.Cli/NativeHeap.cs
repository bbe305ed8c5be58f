using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Furl.Cli;

/// <summary>Fits the heap of the native command and the addon to builds, which grow it fast and leave little garbage.</summary>
internal static partial class NativeHeap
{
    private const long MaxBallastBytes = 128 << 20;
    private const long MaxHugeBytes = 1 << 30;
    private const nuint HugePageBytes = 2 << 20;
    private const int ReadAndWrite = 3;
    private const int UseHugePages = 14;
    private const int IncludeInDumps = 17;

    private static byte[]? s_ballast;

    /// <summary>Does nothing in a .NET process, whose heap is not Furl's to tune.</summary>
    public static void Prepare()
    {
        if (RuntimeFeature.IsDynamicCodeSupported || s_ballast is not null || GC.GetConfigurationVariables().GetValueOrDefault("GCRegionRange") is not long reserved || reserved <= 0)
            return;

        // The pinned heap has the first region of the reserved range.
        var lowest = (nuint)Marshal.UnsafeAddrOfPinnedArrayElement(GC.AllocateArray<byte>(1, pinned: true), 0);

        // Full collections come each time the large objects have grown by some factor, starting from 3 MB. An array
        // that is never touched takes no memory, and moves that start beyond most builds.
        s_ballast = GC.AllocateUninitializedArray<byte>((int)Math.Min(MaxBallastBytes, reserved / 64));
        if (OperatingSystem.IsLinux())
            AskForHugePages(lowest, (nuint)Math.Min(MaxHugeBytes, reserved / 4));
    }

    /// <summary>
    /// The collector fills its reserved range from the bottom and opens it 64 kB at a time, so every 4 kB page faults.
    /// Opening the stretch ahead in one piece lets the kernel use 2 MB pages. If a call fails, nothing changes.
    /// </summary>
    private static void AskForHugePages(nuint lowest, nuint length)
    {
        var start = (lowest + HugePageBytes) & ~(HugePageBytes - 1);
        // The collector marks what it opens for dumps, which would split the stretch again.
        if (Advise(start, length, UseHugePages) == 0 && Advise(start, length, IncludeInDumps) == 0)
            _ = Protect(start, length, ReadAndWrite);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nuint start, nuint length, int advice);

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int Protect(nuint start, nuint length, int access);
}
