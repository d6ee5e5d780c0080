using Microsoft.Extensions.ObjectPool;

namespace Semiclassical.Hpc;

/// <summary>A pool's policy that makes objects on demand and keeps all that come back.</summary>
internal sealed class Factory<T>(Func<T> create) : PooledObjectPolicy<T>
    where T : notnull
{
    public override T Create() => create();

    public override bool Return(T obj) => true;
}
