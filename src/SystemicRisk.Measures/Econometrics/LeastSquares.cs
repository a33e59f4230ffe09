namespace SystemicRisk.Measures.Econometrics;

/// <summary>
/// Ordinary least squares on a constant and the given regressors, factored once and fitted to any number of outcomes.
/// </summary>
/// <remarks>
/// Modified Gram-Schmidt, with the outcome treated as one more column, is as stable as Householder's QR (Björck, 1967).
/// It works on whole columns, which vectorizes, and yields the residual sum of squares of every leading subset of the
/// regressors: an F test or a choice of lag order costs one fit.
/// </remarks>
public sealed class LeastSquares
{
    // A column that keeps less than this share of its length after projection on those before it is collinear.
    private const double RankTolerance = 1e-10;

    private readonly double[] _orthonormal;
    private readonly double[,] _triangle;

    private LeastSquares(int rows, int parameters)
    {
        Rows = rows;
        Parameters = parameters;
        _orthonormal = GC.AllocateUninitializedArray<double>(rows * parameters);
        _triangle = new double[parameters, parameters];
    }

    public int Rows { get; }

    /// <summary>The number of coefficients, the constant included.</summary>
    public int Parameters { get; }

    /// <summary>Null where the regressors are collinear or leave no degree of freedom.</summary>
    public static LeastSquares? On(int rows, params ReadOnlySpan<ReadOnlyMemory<double>> regressors)
    {
        if (rows <= regressors.Length + 1)
        {
            return null;
        }

        var design = new LeastSquares(rows, regressors.Length + 1);
        design._triangle[0, 0] = Math.Sqrt(rows);
        design.Column(0).Fill(1 / Math.Sqrt(rows));
        for (int j = 1; j < design.Parameters; j++)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(regressors[j - 1].Length, rows);
            var column = design.Column(j);
            regressors[j - 1].Span.CopyTo(column);
            double length = Spans.Length(column);
            for (int i = 0; i < j; i++)
            {
                design._triangle[i, j] = RemoveProjection(column, design.Column(i));
            }

            double remaining = design._triangle[j, j] = Spans.Length(column);
            if (!(remaining > RankTolerance * length))
            {
                return null;
            }

            Spans.Rescale(column, 0, remaining, column);
        }

        return design;
    }

    public LinearFit Fit(ReadOnlySpan<double> outcome)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(outcome.Length, Rows);
        double[] residuals = outcome.ToArray();
        var effects = new double[Parameters];
        for (int j = 0; j < Parameters; j++)
        {
            effects[j] = RemoveProjection(residuals, Column(j));
        }

        var coefficients = new double[Parameters];
        for (int j = Parameters - 1; j >= 0; j--)
        {
            double sum = effects[j];
            for (int k = j + 1; k < Parameters; k++)
            {
                sum -= _triangle[j, k] * coefficients[k];
            }

            coefficients[j] = sum / _triangle[j, j];
        }

        return new LinearFit(this, coefficients, residuals, effects);
    }

    /// <summary>Element (j, j) of (XᵀX)⁻¹: the squared length of row j of the triangle's inverse.</summary>
    internal double VarianceFactor(int j)
    {
        var row = new double[Parameters];
        for (int k = j; k < Parameters; k++)
        {
            double sum = k == j ? 1 : 0;
            for (int i = j; i < k; i++)
            {
                sum -= row[i] * _triangle[i, k];
            }

            row[k] = sum / _triangle[k, k];
        }

        return Spans.Dot(row, row);
    }

    /// <summary>Regressor j less its projection on those before it, at unit length. Column 0 is the constant.</summary>
    internal ReadOnlySpan<double> Orthonormal(int j) => Column(j);

    private static double RemoveProjection(Span<double> vector, ReadOnlySpan<double> unit)
    {
        double projection = Spans.Dot(vector, unit);
        Spans.AddScaled(vector, unit, -projection);
        return projection;
    }

    private Span<double> Column(int j) => _orthonormal.AsSpan(j * Rows, Rows);
}
