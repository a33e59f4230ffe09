using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace SystemicRisk.Sources.Panels;

/// <summary>
/// A filing's items in a third of the memory, without loss. They are filed as whole thousands, so each is held as that
/// number, in as many bits as the filing's largest needs. The first byte gives that width.
/// </summary>
internal static class PackedRow
{
    private const double Thousand = 1000;

    // Within this a whole number is exact as a double, and its code can be read with one load of eight bytes.
    private const double Largest = 1L << 52;

    /// <summary>Null where some value is not a whole number of thousands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static byte[]? Of(ReadOnlySpan<double> millions)
    {
        const int MostOnStack = 1024;
        Span<ulong> codes = millions.Length <= MostOnStack ? stackalloc ulong[millions.Length] : new ulong[millions.Length];
        ulong all = 0;
        for (int item = 0; item < millions.Length; item++)
        {
            double value = millions[item], thousands = Math.Round(value * Thousand);
            long whole = double.ConvertToIntegerNative<long>(thousands);
            if (Math.Abs(thousands) < Largest && BitConverter.DoubleToInt64Bits(whole / Thousand) == BitConverter.DoubleToInt64Bits(value))
            {
                // The sign goes in the lowest bit, and zero is left for an empty item.
                all |= codes[item] = (ulong)((whole << 1) ^ (whole >> 63)) + 1;
            }
            else if (!double.IsNaN(value))
            {
                return null;
            }
        }

        int width = 64 - BitOperations.LeadingZeroCount(all);
        byte[] packed = new byte[1 + (width * millions.Length / 8) + sizeof(ulong)];
        packed[0] = (byte)width;
        ulong waiting = 0;
        int bits = 0, place = 1;
        foreach (ulong code in codes)
        {
            (waiting, bits) = (waiting | (code << bits), bits + width);
            BinaryPrimitives.WriteUInt64LittleEndian(packed.AsSpan(place), waiting);
            (waiting, place, bits) = (waiting >> (bits & ~7), place + (bits >> 3), bits & 7);
        }

        return packed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Item(byte[] packed, int item)
    {
        int width = packed[0], start = item * width;
        long code = (long)((BinaryPrimitives.ReadUInt64LittleEndian(packed.AsSpan(1 + (start >> 3))) >> (start & 7)) & ((1UL << width) - 1)) - 1;
        return code < 0 ? double.NaN : ((code >> 1) ^ -(code & 1)) / Thousand;
    }
}
