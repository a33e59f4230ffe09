using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SystemicRisk.Measures.Granger;

/// <summary>Zeroed numbers that start on a cache line, so that no vector of them straddles two.</summary>
internal readonly struct AlignedBuffer<T>
    where T : unmanaged
{
    private const int CacheLine = 64, LongestUnpinned = 10_000;

    private readonly T[] _numbers;
    private readonly int _offset;

    public AlignedBuffer(int length)
    {
        // Only a full collection frees a pinned array, so small ones are left to move. If one does, that costs only speed.
        _numbers = GC.AllocateArray<T>(length + CacheLine, pinned: length > LongestUnpinned);
        _offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_numbers, 0) & (CacheLine - 1)) / Unsafe.SizeOf<T>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Slice(int start, int length) => _numbers.AsSpan(_offset + start, length);
}
