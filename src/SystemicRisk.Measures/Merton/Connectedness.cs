using SystemicRisk.Measures.Econometrics;

namespace SystemicRisk.Measures.Merton;

/// <summary>The matrix M of each of Das, Kim and Ostrov's four models. Element (i, j) is the link from firm i to firm j.</summary>
public static class Connectedness
{
    /// <summary>The correlations of daily asset returns. A firm whose assets never move is uncorrelated with the rest.</summary>
    public static double[,] Correlations(IReadOnlyList<ReadOnlyMemory<double>> assetReturns)
    {
        double[]?[] centered = [.. assetReturns.Select(returns => Moments.Varies(returns.Span) ? Moments.Centered(returns.Span) : null)];
        double[] lengths = Array.ConvertAll(centered, column => Spans.Length(column));
        return Symmetric(centered.Length, (i, j) => i == j ? 1
            : centered[i] is { } x && centered[j] is { } y ? Math.Clamp(Spans.Dot(x, y) / (lengths[i] * lengths[j]), -1, 1)
            : 0);
    }

    /// <summary>Model C, section 3.1: (ρ + 1) / 2.</summary>
    public static double[,] FromCorrelations(double[,] correlations) =>
        Symmetric(correlations.GetLength(0), (i, j) => (correlations[i, j] + 1) / 2);

    /// <summary>Model D, sections 3.1 and 5.2: the probability that j defaults given that i does.</summary>
    public static double[,] ConditionalDefault(IReadOnlyList<double> distancesToDefault, double[,] correlations)
    {
        // Dividing in logarithms keeps the ratio right even where both probabilities underflow.
        double[,] logJoint = LogJointDefault(distancesToDefault, correlations);
        return Directed(distancesToDefault.Count, (i, j) => Math.Min(1, Math.Exp(logJoint[i, j] - logJoint[i, i])));
    }

    /// <summary>Model G, section 3.1: one less the p-value of i's lagged return in j's regression. An undefined test is no link.</summary>
    public static double[,] FromGrangerTests(double?[,] pValues) =>
        Directed(pValues.GetLength(0), (i, j) => i == j ? 1 : 1 - (pValues[i, j] ?? 1));

    /// <summary>Model R, sections 4.1 and 5.2: the probability that both default, with each firm's own on the diagonal.</summary>
    public static double[,] JointDefault(IReadOnlyList<double> distancesToDefault, double[,] correlations)
    {
        double[,] logJoint = LogJointDefault(distancesToDefault, correlations);
        return Symmetric(distancesToDefault.Count, (i, j) => Math.Exp(logJoint[i, j]));
    }

    /// <summary>Every correlation between two firms moved by the same amount and kept within [-1, 1], as in Table 5.</summary>
    public static double[,] Shift(double[,] correlations, double shift) =>
        Symmetric(correlations.GetLength(0), (i, j) => i == j ? 1 : Math.Clamp(correlations[i, j] + shift, -1, 1));

    private static double[,] LogJointDefault(IReadOnlyList<double> distances, double[,] correlations) =>
        Symmetric(distances.Count, (i, j) => BivariateNormal.LogCdf(-distances[i], -distances[j], i == j ? 1 : correlations[i, j]));

    private static double[,] Symmetric(int count, Func<int, int, double> element)
    {
        var matrix = new double[count, count];
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                matrix[i, j] = matrix[j, i] = element(i, j);
            }
        }

        return matrix;
    }

    private static double[,] Directed(int count, Func<int, int, double> element)
    {
        var matrix = new double[count, count];
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < count; j++)
            {
                matrix[i, j] = element(i, j);
            }
        }

        return matrix;
    }
}
