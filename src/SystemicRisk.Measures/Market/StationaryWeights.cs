using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace SystemicRisk.Measures.Market;

/// <summary>Searches among positive weights that add up to less than one, as those of a process that reverts to its mean must.</summary>
internal static class StationaryWeights
{
    private const double MostPersistence = 0.999;
    private const double Tolerance = 1e-4;
    private const int MostSteps = 400;

    /// <summary>The best weights that Nelder and Mead's search meets, whether or not it settles.</summary>
    /// <param name="start">Usual values.</param>
    /// <param name="deviance">Minus twice the log likelihood, up to a constant.</param>
    public static double[] Minimizing(double[] start, Func<double[], double> deviance)
    {
        double atStart = deviance(start);
        (double[] Weights, double Deviance) best = (start, atStart);
        var objective = ObjectiveFunction.Value(point =>
        {
            double[] weights = ToWeights(point);
            double value = deviance(weights);
            best = value < best.Deviance ? (weights, value) : best;

            // The search's tolerance is relative. On this scale it is about a hundredth of a unit of deviance.
            return value - atStart + 100;
        });

        double rest = MostPersistence - start.Sum();
        var origin = Vector<double>.Build.Dense(start.Length, index => Math.Log(start[index] / rest));
        try
        {
            NelderMeadSimplex.Minimum(objective, origin, Vector<double>.Build.Dense(start.Length, 0.7), Tolerance, MostSteps);
        }
        catch (MaximumIterationsException)
        {
            // The likelihood is flat where a weight nears zero, so the best point so far is as good as any.
        }

        return best.Weights;
    }

    private static double[] ToWeights(Vector<double> point)
    {
        double[] odds = [.. point.Select(logOdds => Math.Exp(Math.Clamp(logOdds, -30, 30)))];
        double total = 1 + odds.Sum();
        return Array.ConvertAll(odds, one => MostPersistence * one / total);
    }
}
