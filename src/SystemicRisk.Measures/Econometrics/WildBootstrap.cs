using System.Numerics.Tensors;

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

    private readonly double[][] _signs;

    /// <param name="mostRows">Of any regression that will be tested.</param>
    /// <param name="replications">No p-value is below one over this number plus one.</param>
    /// <param name="seed">With a row's place and the replication's number, it fixes that sign.</param>
    public WildBootstrap(int mostRows, int replications, int seed)
    {
        var seeds = new Random(seed);
        _signs = [.. Enumerable.Range(0, replications).Select(_ => Signs(new Random(seeds.Next()), mostRows))];
    }

    /// <summary>Independent draws of -1 and 1.</summary>
    public static double[] Signs(Random random, int count) => random.GetItems([-1.0, 1.0], count);

    /// <summary>The share of replications, the sample among them, whose F for the last coefficients reaches the sample's.</summary>
    public double PValueOfLast(LinearFit fit, int count)
    {
        var design = fit.Design;
        int kept = design.Parameters - count;
        double[] errors = ErrorsUnderNull(fit, kept);
        double total = TensorPrimitives.SumOfSquares<double>(errors);

        // The regressors are orthonormal, so a replication's sums of squares are those of its products with them.
        var weighted = new double[design.Parameters][];
        for (int j = 0; j < weighted.Length; j++)
        {
            weighted[j] = new double[design.Rows];
            TensorPrimitives.Multiply(design.Orthonormal(j), errors, weighted[j]);
        }

        double observed = (fit.ResidualSumOfSquaresWith(kept) / fit.ResidualSumOfSquares) - 1;
        int reached = 1;
        foreach (double[] signs in _signs)
        {
            double explained = SumOfSquaredProducts(weighted.AsSpan(kept), signs);
            double unexplained = total - SumOfSquaredProducts(weighted.AsSpan(0, kept), signs) - explained;
            reached += explained >= (1 - Tie) * observed * unexplained ? 1 : 0;
        }

        return reached / (_signs.Length + 1.0);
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
            TensorPrimitives.MultiplyAdd(fit.Design.Orthonormal(j), fit.Design.Orthonormal(j), leverage, leverage);
        }

        for (int row = 0; row < errors.Length; row++)
        {
            // A row that the fit passes through has a residual of rounding alone.
            errors[row] = leverage[row] < 1 - Tie ? errors[row] / (1 - leverage[row]) : 0;
        }

        return errors;
    }

    private static double SumOfSquaredProducts(ReadOnlySpan<double[]> columns, double[] signs)
    {
        double sum = 0;
        foreach (double[] column in columns)
        {
            double product = TensorPrimitives.Dot<double>(column, signs.AsSpan(0, column.Length));
            sum += product * product;
        }

        return sum;
    }
}
