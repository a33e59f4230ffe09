using System.Runtime.CompilerServices;
using SystemicRisk.Measures.Econometrics;

namespace SystemicRisk.Measures.Granger;

/// <summary>
/// One firm's two lags and its value, made orthonormal over the rows of several months' windows together. Each window's own
/// orthonormal columns are then (B − 1μᵀ)A, with B this basis in its rows, μ the means there and A upper triangular.
/// </summary>
internal sealed class StretchBasis(int rows, int mostMonths)
{
    /// <summary>Beyond this an error in a product is magnified so much that it decides nothing.</summary>
    public const double MostMagnification = 500;

    private readonly double[][] _columns = [new double[rows + mostMonths], new double[rows + mostMonths], new double[rows + mostMonths]];
    private int _length;
    private double _noise;

    public ReadOnlySpan<double> this[int column] => _columns[column].AsSpan(0, _length);

    /// <param name="series">All the windows' months, oldest first.</param>
    public void Load(ReadOnlySpan<double> series)
    {
        (_length, _noise) = (series.Length - 2, 0);
        for (int index = 0; index < _columns.Length; index++)
        {
            var values = series.Slice(index, _length);
            var column = _columns[index].AsSpan(0, _length);
            Spans.Rescale(values, values[0], 1, column);
            Spans.Rescale(column, Moments.Mean(column), 1, column);
            double variation = Spans.Length(column);
            for (int earlier = 0; earlier < index; earlier++)
            {
                Spans.AddScaled(column, this[earlier], -Spans.Dot(column, this[earlier]));
            }

            double left = Spans.Length(column);
            _noise = left > 0 ? Math.Max(_noise, WindowRegressions.NoiseIn(variation, Spans.Length(values)) / left) : double.PositiveInfinity;
            Spans.Rescale(column, 0, left > 0 ? left : 1, column);
        }
    }

    /// <summary>Each window's transform, oldest first, by the Cholesky factor of its centred products.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transforms(Span<WindowTransform> windows)
    {
        ReadOnlySpan<double> x = this[0], y = this[1], z = this[2];
        double sx = 0, sy = 0, sz = 0, xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0, perRoot = 1 / Math.Sqrt(rows);
        for (int row = 0; row < x.Length; row++)
        {
            double a = x[row], b = y[row], c = z[row];
            (sx, sy, sz, xx, xy, xz, yy, yz, zz) = (sx + a, sy + b, sz + c, xx + (a * a), xy + (a * b), xz + (a * c), yy + (b * b), yz + (b * c), zz + (c * c));
            if (row + 1 - rows is >= 0 and var oldest)
            {
                double m0 = sx * perRoot, m1 = sy * perRoot, m2 = sz * perRoot;
                double a00 = 1 / Math.Sqrt(xx - (m0 * m0)), r01 = (xy - (m0 * m1)) * a00, r02 = (xz - (m0 * m2)) * a00;
                double a11 = 1 / Math.Sqrt(yy - (m1 * m1) - (r01 * r01)), r12 = (yz - (m1 * m2) - (r01 * r02)) * a11;
                double a22 = 1 / Math.Sqrt(zz - (m2 * m2) - (r02 * r02) - (r12 * r12));
                double a01 = -a00 * r01 * a11, a12 = -a11 * r12 * a22, a02 = -((a00 * r02) + (a01 * r12)) * a22;
                double magnification = Math.Max(a00, Math.Max(Math.Abs(a01) + a11, Math.Abs(a02) + Math.Abs(a12) + a22));

                // A window keeps at least 1 / magnification of each column, so its full regression would find all of them usable.
                windows[oldest] = magnification < MostMagnification && _noise * magnification < WindowRegressions.LargestNoise / 10
                    ? new((float)m0, (float)m1, (float)m2, (float)a00, (float)a01, (float)a02, (float)a11, (float)a12, (float)a22, (float)magnification)
                    : WindowTransform.None;

                (a, b, c) = (x[oldest], y[oldest], z[oldest]);
                (sx, sy, sz, xx, xy, xz, yy, yz, zz) = (sx - a, sy - b, sz - c, xx - (a * a), xy - (a * b), xz - (a * c), yy - (b * b), yz - (b * c), zz - (c * c));
            }
        }
    }
}

/// <summary>μ times the root of the number of rows, A, and the largest sum of magnitudes in a column of A.</summary>
internal readonly record struct WindowTransform(float M0, float M1, float M2, float A00, float A01, float A02, float A11, float A12, float A22, float Magnification)
{
    public const int Length = 10;

    /// <summary>For a window that the basis cannot give. No pair of it is ever certain.</summary>
    public static WindowTransform None => default(WindowTransform) with { Magnification = float.NaN };

    public bool IsNone => float.IsNaN(Magnification);
}
