using System.Runtime.InteropServices;

namespace Furl.Memory;

/// <summary>
/// Linux's 2 MB pages. One is usually six times as quick to get as the small pages that it stands for. But a virtual
/// machine that gives its free memory back to the host does so in just such blocks, and then one is four times as slow.
/// So they are timed, and given up once they prove slow. Every call here may fail without harm.
/// </summary>
internal static partial class HugePages
{
    public const int Size = 2 << 20;

    private const int UseHugePages = 14, AvoidHugePages = 15, IncludeInDumps = 17, PopulateForWriting = 23;
    private const int PieceSize = 64 << 10;
    private const int ReadAndWrite = 3;
    private const int ThreadProcessorTime = 3;
    private const long SlowNanoseconds = 2_000_000;

    private static volatile bool s_areSlow;

    public static bool AreWorthIt => OperatingSystem.IsLinux() && Environment.Is64BitProcess && !s_areSlow;

    public static bool Use(nuint start, nuint length) => Advise(start, length, UseHugePages) == 0;

    public static void Avoid(nuint start, nuint length) => _ = Advise(start, length, AvoidHugePages);

    /// <summary>
    /// The collector opens its reserved range 64 kB at a time, and marks each piece for dumps. Doing both ahead, in one
    /// piece, keeps the range whole.
    /// </summary>
    public static bool Open(nuint start, nuint length) => Advise(start, length, IncludeInDumps) == 0 && Protect(start, length, ReadAndWrite) == 0;

    /// <summary>Gets the memory behind one huge page, or as many small ones, before it is first touched.</summary>
    public static bool Populate(nuint page)
    {
        if (s_areSlow)
            return PopulateSmall(page);
        var before = ProcessorNanoseconds();
        if (Advise(page, Size, PopulateForWriting) != 0)
            return false;
        if (ProcessorNanoseconds() - before > SlowNanoseconds)
            s_areSlow = true;
        return true;
    }

    // The collector cannot open memory while a call lasts, so each is short.
    private static bool PopulateSmall(nuint page)
    {
        for (var piece = page; piece < page + Size; piece += PieceSize)
        {
            if (Advise(piece, PieceSize, PopulateForWriting) != 0)
                return false;
        }

        return true;
    }

    private static long ProcessorNanoseconds() => GetTime(ThreadProcessorTime, out var time) == 0 ? time.Seconds * 1_000_000_000 + time.Nanoseconds : 0;

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nuint start, nuint length, int advice);

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int Protect(nuint start, nuint length, int access);

    [LibraryImport("libc", EntryPoint = "clock_gettime")]
    private static partial int GetTime(int clock, out Time time);

    private readonly record struct Time(long Seconds, long Nanoseconds);
}
