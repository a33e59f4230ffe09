using MathNet.Numerics;

namespace SystemicRisk.Measures.Econometrics;

/// <summary>A fitted least-squares regression with classical inference. Coefficient 0 is the constant.</summary>
public sealed class LinearFit
{
    private readonly LeastSquares _design;
    private readonly double[] _effects;

    internal LinearFit(LeastSquares design, double[] coefficients, double[] residuals, double[] effects)
    {
        _design = design;
        _effects = effects;
        Coefficients = coefficients;
        Residuals = residuals;
        ResidualSumOfSquares = Spans.Dot(residuals, residuals);
    }

    public double[] Coefficients { get; }

    public double[] Residuals { get; }

    public double ResidualSumOfSquares { get; }

    public int DegreesOfFreedom => _design.Rows - _design.Parameters;

    /// <summary>Whether the residuals are only rounding, as with a constant outcome. No test is then defined.</summary>
    public bool IsPerfect => ResidualSumOfSquares <= 1e-22 * ResidualSumOfSquaresWith(0);

    public double RSquared => 1 - (ResidualSumOfSquares / ResidualSumOfSquaresWith(1));

    internal LeastSquares Design => _design;

    /// <summary>The residual sum of squares of the regression that keeps only the first coefficients.</summary>
    public double ResidualSumOfSquaresWith(int parameters) => ResidualSumOfSquares + Explained(parameters);

    public double StandardError(int j) => Math.Sqrt(_design.VarianceFactor(j) * ResidualSumOfSquares / DegreesOfFreedom);

    public double TStatistic(int j) => Coefficients[j] / StandardError(j);

    /// <summary>The two-sided p-value of coefficient <paramref name="j"/>.</summary>
    public double PValue(int j) => UpperTailOfF(Math.Pow(TStatistic(j), 2), 1, DegreesOfFreedom);

    /// <summary>The F test that the last <paramref name="count"/> coefficients are all zero.</summary>
    public (double F, double PValue) TestLast(int count)
    {
        double f = Explained(_design.Parameters - count) / count / (ResidualSumOfSquares / DegreesOfFreedom);
        return (f, UpperTailOfF(f, count, DegreesOfFreedom));
    }

    /// <summary>P(F &gt; f), taken directly so that a small p-value keeps its digits.</summary>
    internal static double UpperTailOfF(double f, int numerator, int denominator) =>
        SpecialFunctions.BetaRegularized(denominator / 2.0, numerator / 2.0, denominator / (denominator + (numerator * f)));

    /// <summary>The residuals of the regression that keeps only the first coefficients.</summary>
    internal double[] ResidualsWith(int parameters)
    {
        double[] residuals = [.. Residuals];
        for (int j = parameters; j < _design.Parameters; j++)
        {
            Spans.AddScaled(residuals, _design.Orthonormal(j), _effects[j]);
        }

        return residuals;
    }

    private double Explained(int from) => Spans.Dot(_effects.AsSpan(from), _effects.AsSpan(from));
}
