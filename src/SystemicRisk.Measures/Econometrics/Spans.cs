using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SystemicRisk.Measures.Econometrics;

/// <summary>
/// The inner loops of the regressions, which clearing shares. A column has tens or hundreds of rows, and at that length <c>TensorPrimitives</c>
/// spends longer on checks and alignment than on arithmetic. Rounding does not depend on where a column lies in memory.
/// </summary>
internal static class Spans
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref double x = ref MemoryMarshal.GetReference(left), y = ref MemoryMarshal.GetReference(right[..left.Length]);
        nuint row = 0, rows = (nuint)left.Length, width = (nuint)Vector<double>.Count;
        Vector<double> first = default, second = default, third = default, fourth = default;
        for (; row + (4 * width) <= rows; row += 4 * width)
        {
            first += Vector.LoadUnsafe(ref x, row) * Vector.LoadUnsafe(ref y, row);
            second += Vector.LoadUnsafe(ref x, row + width) * Vector.LoadUnsafe(ref y, row + width);
            third += Vector.LoadUnsafe(ref x, row + (2 * width)) * Vector.LoadUnsafe(ref y, row + (2 * width));
            fourth += Vector.LoadUnsafe(ref x, row + (3 * width)) * Vector.LoadUnsafe(ref y, row + (3 * width));
        }

        for (; row + width <= rows; row += width)
        {
            first += Vector.LoadUnsafe(ref x, row) * Vector.LoadUnsafe(ref y, row);
        }

        double sum = Vector.Sum(first + second + (third + fourth));
        for (; row < rows; row++)
        {
            sum += Unsafe.Add(ref x, row) * Unsafe.Add(ref y, row);
        }

        return sum;
    }

    public static double Length(ReadOnlySpan<double> column) => Math.Sqrt(Dot(column, column));

    /// <summary>target += factor × source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        ref double to = ref MemoryMarshal.GetReference(target), from = ref MemoryMarshal.GetReference(source[..target.Length]);
        nuint row = 0, rows = (nuint)target.Length, width = (nuint)Vector<double>.Count;
        for (var factors = new Vector<double>(factor); row + width <= rows; row += width)
        {
            (Vector.LoadUnsafe(ref to, row) + (Vector.LoadUnsafe(ref from, row) * factors)).StoreUnsafe(ref to, row);
        }

        for (; row < rows; row++)
        {
            Unsafe.Add(ref to, row) += Unsafe.Add(ref from, row) * factor;
        }
    }

    /// <summary>target = (source − shift) / divisor. The two may be the same column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rescale(ReadOnlySpan<double> source, double shift, double divisor, Span<double> target)
    {
        var from = MemoryMarshal.Cast<double, Vector<double>>(source);
        var to = MemoryMarshal.Cast<double, Vector<double>>(target);
        Vector<double> shifts = new(shift), divisors = new(divisor);
        for (int part = 0; part < from.Length; part++)
        {
            to[part] = (from[part] - shifts) / divisors;
        }

        for (int row = from.Length * Vector<double>.Count; row < source.Length; row++)
        {
            target[row] = (source[row] - shift) / divisor;
        }
    }

    /// <summary>The least and the greatest value, both NaN where any is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Least, double Greatest) Range(ReadOnlySpan<double> column)
    {
        var parts = MemoryMarshal.Cast<double, Vector<double>>(column);
        Vector<double> lows = new(column[0]), highs = lows;
        var known = Vector<long>.AllBitsSet;
        foreach (var part in parts)
        {
            (lows, highs) = (Vector.MinNative(lows, part), Vector.MaxNative(highs, part));
            known &= Vector.Equals(part, part);
        }

        double least = known == Vector<long>.AllBitsSet ? column[0] : double.NaN, greatest = least;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            (least, greatest) = (Math.Min(least, lows[lane]), Math.Max(greatest, highs[lane]));
        }

        foreach (double value in column[(parts.Length * Vector<double>.Count)..])
        {
            (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        }

        return (least, greatest);
    }

    public static double LargestMagnitude(ReadOnlySpan<double> column)
    {
        var (least, greatest) = Range(column);
        return Math.Max(-least, greatest);
    }
}
