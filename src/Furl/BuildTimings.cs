using System.Diagnostics;
using Furl.Memory;

namespace Furl;

/// <summary>A phase's duration, and the bytes that the whole process allocated during it.</summary>
internal readonly record struct PhaseTiming(string Name, TimeSpan Elapsed, long AllocatedBytes);

/// <summary>The phases of a build and of its outputs, in the order in which they ended.</summary>
internal sealed class BuildTimings
{
    private readonly List<PhaseTiming> _phases = [];

    public IReadOnlyList<PhaseTiming> Phases
    {
        get
        {
            lock (_phases)
                return [.. _phases];
        }
    }

    /// <summary>The phase lasts until the result is disposed.</summary>
    public Measurement Measure(string name) => new(this, name);

    public readonly struct Measurement(BuildTimings timings, string name) : IDisposable
    {
        private readonly long _start = Stopwatch.GetTimestamp();
        private readonly long _allocated = NativeHeap.AllocatedBytes;

        public void Dispose()
        {
            var phase = new PhaseTiming(name, Stopwatch.GetElapsedTime(_start), NativeHeap.AllocatedBytes - _allocated);
            lock (timings._phases)
                timings._phases.Add(phase);
        }
    }
}
