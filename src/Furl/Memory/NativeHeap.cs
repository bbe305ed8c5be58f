using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Furl.Memory;

/// <summary>Fits the heap of the native command and the addon to builds, which grow it fast and leave little garbage.</summary>
internal static class NativeHeap
{
    private const long MaxBallastBytes = 128 << 20;
    private const long MaxHugeBytes = 3L << 29;
    private const int SmallBuildBytes = 32 << 10;
    private const int ProbeBytes = 9 << 10, PagesAhead = 2, LongestIdleMilliseconds = 100;

    private static byte[]? s_ballast;
    private static long s_bytesUntilTuning;

    public static long AllocatedBytes => GC.GetTotalAllocatedBytes() - (s_ballast?.Length ?? 0);

    /// <summary>Does nothing in a .NET process, whose heap is not Furl's to tune.</summary>
    public static void Prepare()
    {
        if (!RuntimeFeature.IsDynamicCodeSupported && s_ballast is null)
            s_bytesUntilTuning = SmallBuildBytes;
    }

    /// <summary>Tunes the heap once there is enough source to repay it.</summary>
    public static void NoteSource(int length)
    {
        if (s_bytesUntilTuning > 0 && Interlocked.Add(ref s_bytesUntilTuning, -length) is var left and <= 0 && left + length > 0)
            Tune();
    }

    private static void Tune()
    {
        if (GC.GetConfigurationVariables().GetValueOrDefault("GCRegionRange") is not long reserved || reserved <= 0)
            return;

        // The heap grows from the bottom of its reserved range, where the pinned heap has the first region.
        var start = PageAfter((nuint)Marshal.UnsafeAddrOfPinnedArrayElement(GC.AllocateArray<byte>(1, pinned: true), 0));
        var length = (nuint)Math.Min(MaxHugeBytes, reserved / 4);

        // Full collections come each time the large objects have grown by some factor, starting from 3 MB. An array
        // that is never touched takes no memory, and moves that start beyond most builds.
        s_ballast = GC.AllocateUninitializedArray<byte>((int)Math.Min(MaxBallastBytes, reserved / 64));
        if (HugePages.AreWorthIt && HugePages.Open(start, length) && HugePages.Use(start, length))
            new Thread(() => PopulateAhead(start, start + length)) { IsBackground = true }.UnsafeStart();
    }

    private static nuint PageAfter(nuint address) => (address + HugePages.Size) & ~(nuint)(HugePages.Size - 1);

    /// <summary>Gets the pages that the heap is about to grow into, so that a phase that runs on one core does not wait for them.</summary>
    private static unsafe void PopulateAhead(nuint start, nuint end)
    {
        var (allocated, page, usesHugePages) = (0L, start, true);
        for (var idle = 0; idle < LongestIdleMilliseconds; idle++, Thread.Sleep(1))
        {
            if (GC.GetTotalAllocatedBytes() < allocated + HugePages.Size / 4)
                continue;
            (allocated, idle) = (GC.GetTotalAllocatedBytes(), 0);
            // Too large for this thread's allocation buffer, so it lands where the heap ends.
            var next = PageAfter((nuint)Unsafe.AsPointer(ref GC.AllocateUninitializedArray<byte>(ProbeBytes)[0]));
            for (page = Math.Max(page, next); page < next + PagesAhead * HugePages.Size; page += HugePages.Size)
            {
                if (page >= end || !HugePages.Populate(page))
                    return;
                if (usesHugePages && !(usesHugePages = HugePages.AreWorthIt))
                    HugePages.Avoid(start, end - start);
            }
        }
    }
}
