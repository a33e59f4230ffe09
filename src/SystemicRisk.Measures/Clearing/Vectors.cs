using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SystemicRisk.Measures.Econometrics;

namespace SystemicRisk.Measures.Clearing;

/// <summary>The inner loops of clearing. Their rounding does not depend on where an array lies in memory, so runs repeat to the bit.</summary>
internal static class Vectors
{
    public const int RowsAtOnce = 4;

    /// <summary>The numbers in a 512-bit vector. Where the hardware has none, the runtime uses narrower ones.</summary>
    public const int Lanes = 8;

    /// <summary>How many such vectors hold this many numbers.</summary>
    public static int BlocksFor(int count) => (count + Lanes - 1) / Lanes;

    /// <summary>The least multiple of the vector width that holds this many numbers.</summary>
    public static int Padded(int count) => (count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    public static double Sum(ReadOnlySpan<double> values)
    {
        var blocks = MemoryMarshal.Cast<double, Vector<double>>(values);
        var sums = Vector<double>.Zero;
        foreach (var block in blocks)
        {
            sums += block;
        }

        double sum = Vector.Sum(sums);
        foreach (double value in values[(blocks.Length * Vector<double>.Count)..])
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>Adds the rows of a matrix as wide as the target, each times its factor.</summary>
    public static void AddCombination(Span<double> target, ReadOnlySpan<double> matrix, ReadOnlySpan<int> rows, ReadOnlySpan<double> factors)
    {
        int row = 0;
        for (; row + RowsAtOnce <= rows.Length; row += RowsAtOnce)
        {
            AddScaledRows(target, matrix, rows.Slice(row, RowsAtOnce), factors.Slice(row, RowsAtOnce));
        }

        for (; row < rows.Length; row++)
        {
            Spans.AddScaled(target, matrix.Slice(rows[row] * target.Length, target.Length), factors[row]);
        }
    }

    /// <summary>Adds four rows of a matrix, each times its factor, with one pass over the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaledRows(Span<double> target, ReadOnlySpan<double> matrix, ReadOnlySpan<int> rows, ReadOnlySpan<double> factors)
    {
        int width = target.Length;
        var targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        ReadOnlySpan<double> a = matrix.Slice(rows[0] * width, width), b = matrix.Slice(rows[1] * width, width);
        ReadOnlySpan<double> c = matrix.Slice(rows[2] * width, width), d = matrix.Slice(rows[3] * width, width);
        ReadOnlySpan<Vector<double>> va = Blocks(a, targets.Length), vb = Blocks(b, targets.Length), vc = Blocks(c, targets.Length), vd = Blocks(d, targets.Length);
        Vector<double> fa = new(factors[0]), fb = new(factors[1]), fc = new(factors[2]), fd = new(factors[3]);
        for (int v = 0; v < targets.Length; v++)
        {
            targets[v] += (va[v] * fa) + (vb[v] * fb) + ((vc[v] * fc) + (vd[v] * fd));
        }

        for (int i = targets.Length * Vector<double>.Count; i < width; i++)
        {
            target[i] += (a[i] * factors[0]) + (b[i] * factors[1]) + ((c[i] * factors[2]) + (d[i] * factors[3]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector<double>> Blocks(ReadOnlySpan<double> values, int count) => MemoryMarshal.Cast<double, Vector<double>>(values)[..count];
}
