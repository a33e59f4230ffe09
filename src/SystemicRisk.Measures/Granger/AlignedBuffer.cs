using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SystemicRisk.Measures.Granger;

/// <summary>Zeroed numbers that start on a cache line, so that no vector of them straddles two.</summary>
internal readonly struct AlignedBuffer<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly T[] _pinned;
    private readonly int _offset;

    public AlignedBuffer(int length)
    {
        _pinned = GC.AllocateArray<T>(length + CacheLine, pinned: true);
        _offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_pinned, 0) & (CacheLine - 1)) / Unsafe.SizeOf<T>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Slice(int start, int length) => _pinned.AsSpan(_offset + start, length);
}
