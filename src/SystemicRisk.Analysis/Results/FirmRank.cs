namespace SystemicRisk.Analysis;

/// <summary>A firm's place among those that have a metric in a period. The riskiest is first, or the highest where neither direction is riskier.</summary>
/// <param name="Best">One more than the number of firms ahead of it.</param>
/// <param name="Worst">The last place that it shares with firms of the same value.</param>
/// <param name="Among">The number of firms.</param>
public readonly record struct FirmRank(int Best, int Worst, int Among)
{
    /// <param name="values">Each firm's.</param>
    /// <param name="riskier">The metric's direction.</param>
    /// <returns>The rank of each distinct value.</returns>
    public static IReadOnlyDictionary<double, FirmRank> Of(IReadOnlyCollection<double> values, Riskier riskier)
    {
        Dictionary<double, FirmRank> ranks = [];
        int ahead = 0;
        foreach (var (value, count) in values.CountBy(value => value).OrderBy(tied => riskier == Riskier.Lower ? tied.Key : -tied.Key))
        {
            ranks[value] = new(ahead + 1, ahead + count, values.Count);
            ahead += count;
        }

        return ranks;
    }
}
