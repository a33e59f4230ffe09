namespace SystemicRisk.Sources.Corroboration;

/// <summary>New data belongs to its firms: the riskiest, or the most leveraged, are mostly the same as on the row before.</summary>
internal static class Order
{
    /// <summary>Fewer firms than this can change places by chance.</summary>
    private const int FewestFirms = 8;

    /// <summary>The rank correlation that a figure must have had a step earlier, to have an order to lose.</summary>
    private const double Kept = 0.7;

    /// <summary>The rank correlation below which it is lost. That of a shuffled column is about zero.</summary>
    private static readonly ByPace Lost = new(0.7, 0.5, 0.3);

    /// <param name="steps">The firms' steps on one date.</param>
    public static bool IsLost(List<Step> steps)
    {
        List<Step> earlier = [.. steps.Where(step => step.Row > 1).Select(step => step with { Row = step.Row - 1 })];
        bool hadOrder = earlier.Count < FewestFirms || RankCorrelation(earlier) >= Kept;
        return steps.Count >= FewestFirms && hadOrder && RankCorrelation(steps) < Lost.For(steps[0]) / steps[0].Leeway;
    }

    /// <summary>Spearman's, between the values before and after the steps. NaN where either are all alike.</summary>
    private static double RankCorrelation(List<Step> steps)
    {
        double[] before = CentredRanks(steps.ConvertAll(step => step.Before)), after = CentredRanks(steps.ConvertAll(step => step.Value));
        return Dot(before, after) / Math.Sqrt(Dot(before, before) * Dot(after, after));
    }

    /// <summary>Ties share their mean rank.</summary>
    private static double[] CentredRanks(List<double> values)
    {
        double[] sorted = [.. values], ranks = new double[values.Count];
        int[] origins = [.. Enumerable.Range(0, values.Count)];
        Array.Sort(sorted, origins);
        for (int first = 0, end; first < sorted.Length; first = end)
        {
            end = sorted.AsSpan(first).IndexOfAnyExcept(sorted[first]) is >= 0 and var tied ? first + tied : sorted.Length;
            foreach (int origin in origins.AsSpan(first..end))
            {
                ranks[origin] = (first + end - sorted.Length) / 2.0;
            }
        }

        return ranks;
    }

    private static double Dot(double[] one, double[] other)
    {
        double sum = 0;
        for (int index = 0; index < one.Length; index++)
        {
            sum += one[index] * other[index];
        }

        return sum;
    }
}
