using SystemicRisk.Analysis.Samples;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>Aggregate vulnerability on part of its sample.</summary>
/// <param name="sales">In order.</param>
/// <param name="among">A period's fire sale among some of its firms; null where they give none.</param>
internal sealed class SaleFigure(IReadOnlyList<Sale> sales, Func<Period, IReadOnlySet<string>, Sale?> among) : ISampledFigure
{
    private readonly Dictionary<Period, Sale> _sales = sales.ToDictionary(sale => sale.Period);

    public HeadlineMetrics Metrics => SaleMetrics.Headline;

    public IReadOnlyList<Period> Periods { get; } = [.. sales.Select(sale => sale.Period)];

    public void Write(bool wholeHistory, ResultWriter results)
    {
        if (new SampleEffects(this, results).WriteWithBreaks(wholeHistory) is not var (before, now, firms))
        {
            return;
        }

        var (size, leverage, illiquidity) = SaleRows.Split(among(before, firms)!.Outcome, among(now, firms)!.Outcome);
        results.Add(now, SaleMetrics.LikeForLikeSize, size);
        results.Add(now, SaleMetrics.LikeForLikeLeverage, leverage);
        results.Add(now, SaleMetrics.LikeForLikeIlliquidity, illiquidity);
    }

    public IReadOnlyList<SampleFirm> SampleIn(Period period) =>
        [.. _sales[period].Sellers.Select(seller => new SampleFirm(seller.Id, new(seller.Key, seller.Name), seller.Bank.Assets))];

    public double? ValueIn(Period period) => _sales[period].Outcome.AggregateVulnerability;

    public double? ValueOn(Period period, IReadOnlySet<string> ids) => among(period, ids)?.Outcome.AggregateVulnerability;

    public IEnumerable<(string Id, double Part)> PartsIn(Period period) =>
        _sales[period].Sellers.Zip(_sales[period].Outcome.Banks, (seller, part) => (seller.Id, part.Systemicness));
}
