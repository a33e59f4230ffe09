using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SystemicRisk.Measures.Econometrics;

/// <summary>
/// p-values for an F test that hold when the errors' variance differs between observations: the fixed-design wild bootstrap.
/// Each replication keeps the regressors, and gives each residual of the model without the tested terms a random sign.
/// One instance serves any number of tests, from any thread, with the same signs.
/// </summary>
public sealed class WildBootstrap
{
    // A replication that repeats the sample must count as reaching it, whatever the rounding.
    private const double Tie = 1e-9;

    // Two vectors of replications by four regressors make eight independent sums, which keeps a core's multipliers busy.
    private const int Together = 4;
    private static readonly int Batch = 2 * Vector<double>.Count;

    // [batch of replications][row][replication in the batch]
    private readonly double[][] _signs;
    private readonly int _replications;

    /// <param name="mostRows">Of any regression that will be tested.</param>
    /// <param name="replications">No p-value is below one over this number plus one.</param>
    /// <param name="seed">With a row's place and the replication's number, it fixes that sign.</param>
    public WildBootstrap(int mostRows, int replications, int seed)
    {
        var seeds = new Random(seed);
        _replications = replications;
        _signs = [.. Enumerable.Range(0, (replications + Batch - 1) / Batch).Select(_ => new double[mostRows * Batch])];
        for (int replication = 0; replication < replications; replication++)
        {
            double[] signs = Signs(new Random(seeds.Next()), mostRows);
            for (int row = 0; row < mostRows; row++)
            {
                _signs[replication / Batch][(row * Batch) + (replication % Batch)] = signs[row];
            }
        }
    }

    /// <summary>Independent draws of -1 and 1.</summary>
    public static double[] Signs(Random random, int count) => random.GetItems([-1.0, 1.0], count);

    /// <summary>The share of replications, the sample among them, whose F for the last coefficients reaches the sample's.</summary>
    public double PValueOfLast(LinearFit fit, int count)
    {
        var design = fit.Design;
        int kept = design.Parameters - count;
        double[] errors = ErrorsUnderNull(fit, kept);
        double total = Spans.Dot(errors, errors);

        // The regressors are orthonormal, so a replication's sums of squares are those of its products with them.
        // They are held as [group of regressors][row][regressor in the group].
        int groups = (design.Parameters + Together - 1) / Together, groupLength = design.Rows * Together;
        var weighted = new double[groups * groupLength];
        for (int j = 0; j < design.Parameters; j++)
        {
            var column = design.Orthonormal(j);
            for (int row = 0; row < column.Length; row++)
            {
                weighted[(j / Together * groupLength) + (row * Together) + (j % Together)] = column[row] * errors[row];
            }
        }

        double observed = (fit.ResidualSumOfSquaresWith(kept) / fit.ResidualSumOfSquares) - 1;
        var products = new Vector<double>[2 * groups * Together];
        int reached = 1;
        for (int batch = 0; batch < _signs.Length; batch++)
        {
            for (int group = 0; group < groups; group++)
            {
                Multiply(weighted.AsSpan(group * groupLength, groupLength), _signs[batch], products.AsSpan(2 * group * Together));
            }

            for (int half = 0; half < 2; half++)
            {
                var explained = SumOfSquares(products, half, kept, design.Parameters);
                var unexplained = new Vector<double>(total) - SumOfSquares(products, half, 0, kept) - explained;
                var isDrawn = Vector.LessThan(Vector<long>.Indices, new Vector<long>(_replications - (batch * Batch) - (half * Vector<double>.Count)));
                reached -= (int)Vector.Sum(Vector.GreaterThanOrEqual(explained, (1 - Tie) * observed * unexplained) & isDrawn);
            }
        }

        return reached / (_replications + 1.0);
    }

    /// <summary>
    /// The residuals without the tested terms, each as if its row had been left out of the fit. A crisis month draws the fit
    /// towards itself, and with its plain residual the test would still reject far too often.
    /// </summary>
    private static double[] ErrorsUnderNull(LinearFit fit, int kept)
    {
        double[] errors = fit.ResidualsWith(kept);
        var leverage = new double[errors.Length];
        for (int j = 0; j < kept; j++)
        {
            var column = fit.Design.Orthonormal(j);
            for (int row = 0; row < column.Length; row++)
            {
                leverage[row] += column[row] * column[row];
            }
        }

        for (int row = 0; row < errors.Length; row++)
        {
            // A row that the fit passes through has a residual of rounding alone.
            errors[row] = leverage[row] < 1 - Tie ? errors[row] / (1 - leverage[row]) : 0;
        }

        return errors;
    }

    /// <summary>The products of a group's regressors with a batch's signs: two vectors for each regressor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(ReadOnlySpan<double> group, ReadOnlySpan<double> batch, Span<Vector<double>> products)
    {
        int rows = group.Length / Together;
        ref double weights = ref MemoryMarshal.GetReference(group);
        ref var signs = ref MemoryMarshal.GetReference(MemoryMarshal.Cast<double, Vector<double>>(batch)[..(2 * rows)]);
        Vector<double> a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default, d0 = default, d1 = default;
        for (; rows > 0; rows--)
        {
            // A product with a sign is exact, so fusing it changes no bit.
            Vector<double> low = signs, high = Unsafe.Add(ref signs, 1), weight = new(weights);
            (a0, a1) = (Vector.MultiplyAddEstimate(weight, low, a0), Vector.MultiplyAddEstimate(weight, high, a1));
            weight = new(Unsafe.Add(ref weights, 1));
            (b0, b1) = (Vector.MultiplyAddEstimate(weight, low, b0), Vector.MultiplyAddEstimate(weight, high, b1));
            weight = new(Unsafe.Add(ref weights, 2));
            (c0, c1) = (Vector.MultiplyAddEstimate(weight, low, c0), Vector.MultiplyAddEstimate(weight, high, c1));
            weight = new(Unsafe.Add(ref weights, 3));
            (d0, d1) = (Vector.MultiplyAddEstimate(weight, low, d0), Vector.MultiplyAddEstimate(weight, high, d1));
            weights = ref Unsafe.Add(ref weights, Together);
            signs = ref Unsafe.Add(ref signs, 2);
        }

        (products[0], products[1], products[2], products[3]) = (a0, a1, b0, b1);
        (products[4], products[5], products[6], products[7]) = (c0, c1, d0, d1);
    }

    private static Vector<double> SumOfSquares(Vector<double>[] products, int half, int firstRegressor, int end)
    {
        var sum = Vector<double>.Zero;
        for (int j = firstRegressor; j < end; j++)
        {
            sum += products[(2 * j) + half] * products[(2 * j) + half];
        }

        return sum;
    }
}
