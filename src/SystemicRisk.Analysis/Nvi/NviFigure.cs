using SystemicRisk.Analysis.Samples;
using SystemicRisk.Measures;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Nvi;

/// <summary>The index on part of its sample. The sample is the firms that are nodes, and those behind each sector's probability.</summary>
internal sealed class NviFigure(NviBuilder builder, IReadOnlyDictionary<Quarter, NviSystem> systems) : ISampledFigure
{
    public HeadlineMetrics Metrics => NviMetrics.Headline;

    public IReadOnlyList<Period> Periods { get; } = [.. systems.Where(pair => pair.Value.Vulnerability.Index is not null).Select(pair => (Period)pair.Key).Order()];

    public void Write(bool wholeHistory, ResultWriter results)
    {
        if (new SampleEffects(this, results).WriteWithBreaks(wholeHistory) is not var (before, now, firms))
        {
            return;
        }

        (double, double) Factors(Period period)
        {
            var vulnerability = On(period, firms)!.Vulnerability;
            return (vulnerability.WeightedDefaultProbability, vulnerability.Multiplier!.Value);
        }

        var (defaultRisk, connectivity) = ProductChange.Split(Factors(before), Factors(now));
        results.Add(now, NviMetrics.LikeForLikeDefaultRisk, defaultRisk);
        results.Add(now, NviMetrics.LikeForLikeConnectivity, connectivity);
    }

    public IReadOnlyList<SampleFirm> SampleIn(Period period)
    {
        var system = systems[period.Quarter];
        var members =
            from sector in system.Sectors
            from member in sector.Members
            select new SampleFirm(member.Firm.Id, NoticeFirm.Of(member.Firm.Firm), member.Weight * sector.TotalAssets)
            {
                Id = IdOf(member.Firm),
                Books = member.Firm.TotalAssets ?? double.NaN,
                Sector = sector.Name,
            };
        return [.. system.Firms.Select(node => node.Firm.InSample), .. members];
    }

    public double? ValueIn(Period period) => systems[period.Quarter].Vulnerability.Index;

    public double? ValueOn(Period period, IReadOnlySet<string> ids) => On(period, ids)?.Vulnerability.Index;

    public IEnumerable<(string Id, double Part)> PartsIn(Period period)
    {
        var system = systems[period.Quarter];
        var members =
            from sector in system.Sectors
            from member in sector.Members
            select (IdOf(member.Firm), member.Weight * member.Firm.Probability * sector.OutsideAssets);
        return system.Firms.Select(node => (node.Firm.Id, node.Probability * node.OutsideAssets)).Concat(builder.FixesProbabilities ? [] : members);
    }

    /// <summary>A firm that turns from a sector's member into a node is another part of the index, even under the same id.</summary>
    private static string IdOf(RatedFirm member) => $"member\n{member.Id}";

    private NviSystem? On(Period period, IReadOnlySet<string> ids) =>
        builder.Narrow(period.Quarter, systems[period.Quarter], node => ids.Contains(node.Firm.Id), member => ids.Contains(IdOf(member)));
}
