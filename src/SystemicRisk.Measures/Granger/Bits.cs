using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SystemicRisk.Measures.Granger;

/// <summary>Sets of firms as bits. The sets in one call are equally long, and a whole number of vectors.</summary>
internal static class Bits
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Count(ReadOnlySpan<ulong> set)
    {
        int count = 0;
        foreach (ulong word in set)
        {
            count += BitOperations.PopCount(word);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountCommon(ReadOnlySpan<ulong> left, ReadOnlySpan<ulong> right)
    {
        int count = 0;
        for (int word = 0; word < left.Length; word++)
        {
            count += BitOperations.PopCount(left[word] & right[word]);
        }

        return count;
    }

    /// <summary>The sum of the values of the firms that are in both sets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SumCommon(ReadOnlySpan<ulong> left, ReadOnlySpan<ulong> right, ReadOnlySpan<double> values)
    {
        double sum = 0;
        for (int word = 0; word < left.Length; word++)
        {
            double part = 0;
            for (ulong common = left[word] & right[word]; common != 0; common &= common - 1)
            {
                part += values[(word << 6) + BitOperations.TrailingZeroCount(common)];
            }

            sum += part;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Overlap(ReadOnlySpan<ulong> left, ReadOnlySpan<ulong> right)
    {
        ReadOnlySpan<Vector<ulong>> first = MemoryMarshal.Cast<ulong, Vector<ulong>>(left), second = MemoryMarshal.Cast<ulong, Vector<ulong>>(right);
        for (int part = 0; part < first.Length; part++)
        {
            if ((first[part] & second[part]) != Vector<ulong>.Zero)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Remove(Span<ulong> set, ReadOnlySpan<ulong> removed)
    {
        var kept = MemoryMarshal.Cast<ulong, Vector<ulong>>(set);
        var gone = MemoryMarshal.Cast<ulong, Vector<ulong>>(removed);
        for (int part = 0; part < kept.Length; part++)
        {
            kept[part] = Vector.AndNot(kept[part], gone[part]);
        }
    }

    /// <summary>Transposes 64 rows of 64 bits in place, by swapping ever smaller off-diagonal blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose(Span<ulong> rows)
    {
        ulong mask = uint.MaxValue;
        for (int size = 32; size > 0; size >>= 1, mask ^= mask << size)
        {
            if (size >= Vector<ulong>.Count)
            {
                var parts = MemoryMarshal.Cast<ulong, Vector<ulong>>(rows);
                for (int part = 0, apart = size / Vector<ulong>.Count; part < parts.Length; part = (part + apart + 1) & ~apart)
                {
                    var differing = ((parts[part] >>> size) ^ parts[part + apart]) & new Vector<ulong>(mask);
                    parts[part] ^= differing << size;
                    parts[part + apart] ^= differing;
                }

                continue;
            }

            for (int row = 0; row < rows.Length; row = (row + size + 1) & ~size)
            {
                ulong differing = ((rows[row] >> size) ^ rows[row + size]) & mask;
                rows[row] ^= differing << size;
                rows[row + size] ^= differing;
            }
        }
    }

    /// <summary>The firms of a set, in order. Each word is read once, so the current firm may be removed on the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Members Of(ReadOnlySpan<ulong> set) => new(set);

    public ref struct Members(ReadOnlySpan<ulong> set)
    {
        private readonly ReadOnlySpan<ulong> _words = set;
        private int _word = -1;
        private ulong _left;

        public int Current { get; private set; }

        public readonly Members GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (_left == 0)
            {
                if (++_word >= _words.Length)
                {
                    return false;
                }

                _left = _words[_word];
            }

            Current = (_word << 6) + BitOperations.TrailingZeroCount(_left);
            _left &= _left - 1;
            return true;
        }
    }

    /// <summary>The bits under a mask, moved together at the low end.</summary>
    public static ulong Extract(ulong bits, ulong mask)
    {
        ulong extracted = 0;
        for (int place = 0; mask != 0; mask &= mask - 1, place++)
        {
            extracted |= ((bits >> BitOperations.TrailingZeroCount(mask)) & 1) << place;
        }

        return extracted;
    }
}
