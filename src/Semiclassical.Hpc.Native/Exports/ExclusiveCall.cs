namespace Semiclassical.Hpc.Native;

/// <summary>A hold, until disposed, on the calls of a handle that run one at a time.</summary>
internal readonly ref struct ExclusiveCall(Handle handle)
{
    /// <summary>False if another thread has the handle.</summary>
    public bool IsGranted { get; } = handle.Guard.TryEnter();

    public void Dispose()
    {
        if (IsGranted)
        {
            handle.Guard.Leave();
        }
    }
}
