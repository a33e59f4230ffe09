using SystemicRisk.Analysis.Samples;
using SystemicRisk.Measures.Merton;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Merton;

/// <summary>One model's score on part of its sample.</summary>
/// <param name="scored">The quarters that have a score, in order.</param>
/// <param name="model">The network of some of a quarter's members; null where they give none.</param>
internal sealed class MertonFigure(
    IReadOnlyList<(MertonSample Sample, MertonNetwork Network)> scored, Func<MertonSample, IReadOnlyList<MertonSample.Member>, MertonNetwork?> model) : ISampledFigure
{
    private readonly Dictionary<Period, (MertonSample Sample, MertonNetwork Network)> _quarters = scored.ToDictionary(quarter => (Period)quarter.Sample.Quarter);

    public HeadlineMetrics Metrics => MertonMetrics.Headline;

    public IReadOnlyList<Period> Periods { get; } = [.. scored.Select(quarter => (Period)quarter.Sample.Quarter)];

    public string BooksNoun => "liabilities";

    public IReadOnlyList<SampleFirm> SampleIn(Period period) => [.. _quarters[period].Sample.Members.Select(member => member.Firm.Listed.InSample(member.Books))];

    public double? ValueIn(Period period) => _quarters[period].Network.Result.Score;

    public double? ValueOn(Period period, IReadOnlySet<string> ids)
    {
        var sample = _quarters[period].Sample;
        return model(sample, [.. sample.Members.Where(member => ids.Contains(member.Id))])?.Result.Score;
    }

    public IEnumerable<(string Id, double Part)> PartsIn(Period period) =>
        _quarters[period].Sample.Members.Zip(_quarters[period].Network.Result.InstitutionRisk, (member, risk) => (member.Id, risk));
}
