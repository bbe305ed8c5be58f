using System.Runtime.CompilerServices;

namespace Furl.Text;

/// <summary>
/// <see cref="DeepStack.IsLow"/> for a walk that asks at every node. It asks the runtime again only when the stack has
/// moved some way from the last place that had room.
/// </summary>
internal unsafe struct StackGuard
{
    // Well inside the margin that the runtime vouches for.
    private const nuint Leeway = 16 << 10;

    private nuint _lowestSafe;

    public bool IsLow
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            // In the browser, locals are not on the stack that runs out.
            if (OperatingSystem.IsBrowser())
                return DeepStack.IsLow;
            Unsafe.SkipInit(out int here);
            return (nuint)(&here) - _lowestSafe > 2 * Leeway && IsLowAt((nuint)(&here));
        }
    }

    /// <exception cref="InsufficientExecutionStackException">The stack is low.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Ensure()
    {
        if (IsLow)
            RuntimeHelpers.EnsureSufficientExecutionStack();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool IsLowAt(nuint address)
    {
        if (DeepStack.IsLow)
            return true;
        _lowestSafe = address - Leeway;
        return false;
    }
}
