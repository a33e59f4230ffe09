namespace SystemicRisk.Analysis.Samples;

/// <summary>Which firms of a sample are worth naming when they come or go.</summary>
internal static class LargeFirms
{
    public const double LeastShare = 0.005;

    private const int Most = 20;

    /// <summary>Those among the 20 largest that hold half a percent of its assets. Where no size is known, all of a small sample and none of a big one.</summary>
    public static HashSet<string> In(IReadOnlyList<SampleFirm> sample)
    {
        double total = Assets(sample);
        var large = total > 0
            ? sample.Where(firm => firm.Size >= LeastShare * total).OrderByDescending(firm => firm.Size).Take(Most)
            : sample.Where(_ => sample.Count <= Most);
        return [.. large.Select(firm => firm.Id)];
    }

    public static double Assets(IEnumerable<SampleFirm> firms) => firms.Sum(firm => double.IsNaN(firm.Size) ? 0 : firm.Size);
}
