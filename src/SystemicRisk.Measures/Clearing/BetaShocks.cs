using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace SystemicRisk.Measures.Clearing;

/// <summary>
/// Each firm loses a Beta(1, q) share of its outside assets, equation (18) of Glasserman and Young (2013), and the
/// shares are tied by a one-factor Gaussian copula. For q ≥ 1 this meets the conditions of their Theorem 3.
/// </summary>
public sealed class BetaShocks
{
    // The map from a normal variate to a share costs an error function, a logarithm and an exponential. It is smooth,
    // so cubics on this grid give it to 1e-10, far below any sampling error, at a fraction of the cost.
    private const double GridLimit = 8;
    private const int CellsPerUnit = 64;
    private const int Cells = (int)(2 * GridLimit * CellsPerUnit);

    private readonly Cubic[] _cubics = new Cubic[Cells];
    private readonly double _commonLoading;
    private readonly double _ownLoading;
    private readonly ulong _seed;

    /// <param name="shape">q. The mean share lost is 1 / (1 + q).</param>
    /// <param name="correlation">The copula's correlation between any two firms, from 0 to 1.</param>
    /// <param name="seed">With a draw's number, it fixes that draw.</param>
    public BetaShocks(double shape, double correlation, int seed)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(shape, 1);
        ArgumentOutOfRangeException.ThrowIfNegative(correlation);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(correlation, 1);
        Shape = shape;
        _commonLoading = Math.Sqrt(correlation);
        _ownLoading = Math.Sqrt(1 - correlation);
        _seed = (ulong)seed;
        for (int cell = 0; cell < Cells; cell++)
        {
            var (y0, d0) = ShareAndSlope(((double)cell / CellsPerUnit) - GridLimit);
            var (y1, d1) = ShareAndSlope(((double)(cell + 1) / CellsPerUnit) - GridLimit);
            _cubics[cell] = new Cubic(y0, d0, (3 * (y1 - y0)) - (2 * d0) - d1, (2 * (y0 - y1)) + d0 + d1);
        }
    }

    public double Shape { get; }

    /// <summary>Σδc / Σc, where δ = (1 - w/c)^q is the chance that a firm's own shock exceeds its net worth.</summary>
    public static double WeightedDefaultProbability(IReadOnlyList<BalanceSheet> firms, double shape) =>
        firms.Where(firm => firm.NetWorth < firm.OutsideAssets)
            .Sum(firm => firm.OutsideAssets * Math.Pow(1 - (firm.NetWorth / firm.OutsideAssets), shape))
        / firms.Sum(firm => firm.OutsideAssets);

    /// <summary>The q that gives this weighted default probability, or null where no q ≥ 1 does.</summary>
    public static double? ShapeFor(IReadOnlyList<BalanceSheet> firms, double weightedDefaultProbability)
    {
        const double LargestLogShape = 25;
        double Excess(double logShape) => (WeightedDefaultProbability(firms, Math.Exp(logShape)) / weightedDefaultProbability) - 1;
        return weightedDefaultProbability > 0 && Excess(0) >= 0 && Excess(LargestLogShape) < 0
            && Brent.TryFindRoot(Excess, 0, LargestLogShape, 1e-12, 500, out double root) ? Math.Exp(root) : null;
    }

    /// <summary>Fills in one draw of every firm's loss. It depends on no other draw, so threads may share the work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(int draw, ReadOnlySpan<double> outsideAssets, Span<double> shocks)
    {
        var normals = new NormalStream(_seed, (ulong)draw);
        double common = _commonLoading * normals.Next();
        normals.Fill(shocks);
        for (int i = 0; i < shocks.Length; i++)
        {
            i = Avx.IsSupported ? SharesByFours(common, outsideAssets, shocks, i) : i;
            if (i < shocks.Length)
            {
                shocks[i] = outsideAssets[i] * Share(common + (_ownLoading * shocks[i]));
            }
        }
    }

    internal double Share(double normal)
    {
        double position = (normal + GridLimit) * CellsPerUnit;
        if (position is < 0 or >= Cells)
        {
            return ShareAndSlope(normal).Share;
        }

        int cell = double.ConvertToIntegerNative<int>(position);
        double t = position - cell;
        ref readonly var cubic = ref _cubics[cell];
        return cubic.Constant + (t * (cubic.Linear + (t * (cubic.Square + (t * cubic.Cube)))));
    }

    /// <summary>Turns firms' own variates into losses four at a time, to the same bits as <see cref="Share"/>.</summary>
    /// <returns>The first firm that is left: among the last three, or near one that is off the grid.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SharesByFours(double common, ReadOnlySpan<double> outsideAssets, Span<double> shocks, int first)
    {
        var cubics = MemoryMarshal.Cast<Cubic, Vector256<double>>(_cubics.AsSpan());
        Vector256<double> commons = Vector256.Create(common), loadings = Vector256.Create(_ownLoading);
        for (; first + 4 <= shocks.Length; first += 4)
        {
            var four = shocks.Slice(first, 4);
            var position = (commons + (loadings * Vector256.Create<double>(four)) + Vector256.Create(GridLimit)) * CellsPerUnit;
            if (Vector256.LessThanAny(position, Vector256<double>.Zero) || Vector256.GreaterThanOrEqualAny(position, Vector256.Create((double)Cells)))
            {
                break;
            }

            // Four cubics are transposed into one vector for each power.
            var cells = Avx.ConvertToVector128Int32WithTruncation(position);
            Vector256<double> a = cubics[cells[0]], b = cubics[cells[1]], c = cubics[cells[2]], d = cubics[cells[3]];
            Vector256<double> evenAb = Avx.UnpackLow(a, b), oddAb = Avx.UnpackHigh(a, b), evenCd = Avx.UnpackLow(c, d), oddCd = Avx.UnpackHigh(c, d);
            Vector256<double> constant = Avx.Permute2x128(evenAb, evenCd, 0x20), square = Avx.Permute2x128(evenAb, evenCd, 0x31);
            Vector256<double> linear = Avx.Permute2x128(oddAb, oddCd, 0x20), cube = Avx.Permute2x128(oddAb, oddCd, 0x31);
            var t = position - Avx.ConvertToVector256Double(cells);
            (Vector256.Create(outsideAssets.Slice(first, 4)) * (constant + (t * (linear + (t * (square + (t * cube))))))).CopyTo(four);
        }

        return first;
    }

    // The Beta(1, q) quantile at Φ(z) is 1 - Φ(-z)^(1/q). The slope is per cell of the grid.
    private (double Share, double Slope) ShareAndSlope(double normal)
    {
        double tail = SpecialFunctions.Erfc(normal / Constants.Sqrt2) / 2;
        double kept = Math.Pow(tail, 1 / Shape);
        double density = Math.Exp(-normal * normal / 2) / Constants.Sqrt2Pi;
        return (1 - kept, kept * density / (Shape * tail * CellsPerUnit));
    }

    private readonly record struct Cubic(double Constant, double Linear, double Square, double Cube);
}
