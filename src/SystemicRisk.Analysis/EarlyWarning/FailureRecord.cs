using SystemicRisk.Analysis.FairValue;
using SystemicRisk.Analysis.Stress;
using SystemicRisk.Measures.EarlyWarning;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>The record of <c>stress</c>, <c>runs</c> and <c>fair-value</c> against the banks that failed: hits, misses and false alarms.</summary>
internal sealed class FailureRecord(RunContext context, ResultWriter results)
{
    private const int FewestFailures = 10;

    /// <summary>In USD millions.</summary>
    private const double LargeFailure = 10_000;

    /// <summary>A quarter's books are public only some two months after it, and a rank from the eve of a failure is no warning.</summary>
    private const int LeadDays = 90;

    private readonly InsuredBanks _banks = context.Data.Banks;
    private readonly Quarter _first = Quarter.Of(context.Data.Banks.Failures.Values.DefaultIfEmpty(context.Quarter.LastDay).Min());

    public static void Compute(RunContext context, ResultWriter results) => new FailureRecord(context, results).Write();

    /// <summary>Lower is weaker, so this is the Texas ratio negated. A bank without any cushion is weakest.</summary>
    private static double Texas(Books books, int row) => books[Item.Equity, row] - books[Item.Intangibles, row] + books[Item.Reserves, row] is > 0 and var cushion
        ? -(books[Item.NoncurrentLoans, row] + books[Item.ForeclosedProperty, row]) / cushion
        : double.NegativeInfinity;

    /// <summary>Before the list begins, failures would pass for survivors.</summary>
    private bool IsJudged(Quarter quarter) => quarter >= _first && quarter + RankedQuarter.Horizon <= context.Quarter;

    private void Write()
    {
        var (settings, unheard) = (context.Settings.Get<StressSettings>(), ResultWriter.Discarding());
        var stress = StressMeasure.History(context, [.. InsuredBankBooks.Of(context).Where(books => books.Quarter >= _first - RankedQuarter.Horizon)], StressMeasure.Benchmark(context), unheard);
        var ranked = Cores.Map(stress, stressed => RankedQuarter.Of(stressed, _banks));
        var runs = Cores.Map(RunsMeasure.Covered(context, RunsMeasure.Benchmark, unheard), quarter =>
            RankedQuarter.Of(new(quarter.Books, quarter.Rows, new Impact(quarter.Books, RunsMeasure.Benchmark, quarter.Curve).Loss, settings), _banks));
        var atFairValue = FairValuePanel.Of(context).Select(valued => RankedQuarter.Of(valued.Key, valued.Value, context)).OfType<RankedQuarter>().ToList();

        var large = WriteLargeFailures();
        if (large.Count == 0 && !ranked.Any(quarter => IsJudged(quarter.Quarter) && quarter.Failed(_banks).Contains(true)))
        {
            throw new VariantSkippedException($"Supply insured banks' financials from {RankedQuarter.Horizon} quarters or more before the report's, and the failures that followed.");
        }

        var closings = _banks.Failures.Values.CountBy(Quarter.Of).ToDictionary();
        for (var quarter = _first; quarter <= context.Quarter; quarter += 1)
        {
            results.Add(quarter, FailureMetrics.BanksClosed, closings.GetValueOrDefault(quarter));
        }

        WriteQuarters(stress, WriteRecord("stress", ranked, large));
        WriteRecord("runs", runs, large);
        WriteRecord("fair-value", atFairValue, large);
        if (atFairValue.Count == 0 && context.Data.Has(InputKind.Y9c))
        {
            results.Undefined("Capital at fair value has no record, as no input links the banks to FR Y-9C filers of the same quarter.");
        }

        results.Assume($"The list of failures, which runs from {_banks.Failures.Values.Min():O} to {_banks.Failures.Values.Max():O}, is taken to be complete up to the report quarter's end.");
    }

    private void WriteQuarters(List<StressedQuarter> stress, Dictionary<Quarter, (bool[] Failed, FailureRanking Own, FailureRanking ByLeverage)> judged)
    {
        var enough = stress.FindAll(stressed => judged.GetValueOrDefault(stressed.Quarter).Own.Failures >= FewestFailures);
        double?[] texas = Cores.Map(enough, stressed => Coverage.Of(stressed.Books).Needing(stressed.Books, [Item.Equity, Item.Intangibles]).Rows.Length < stressed.Books.Sample.Length
            ? (double?)null
            : FailureRanking.Of(Array.ConvertAll(stressed.Rows, row => Texas(stressed.Books, row)), judged[stressed.Quarter].Failed).Area);
        foreach (var (quarter, byTexas) in enough.Select(stressed => stressed.Quarter).Zip(texas))
        {
            var (_, own, byLeverage) = judged[quarter];
            results.Add(quarter, FailureMetrics.Failures, own.Failures);
            results.Add(quarter, FailureMetrics.AucStress, own.Area);
            results.Add(quarter, FailureMetrics.AucLeverage, byLeverage.Area);
            results.AddIfAny(quarter, Entities.System, FailureMetrics.AucTexas, byTexas);
            results.Add(quarter, FailureMetrics.CaughtByStress, (double)own.Caught / own.Failures);
            results.Add(quarter, FailureMetrics.FlaggedByStress, own.Flagged);
            results.Add(quarter, FailureMetrics.FalseAlarmsOfStress, own.Flagged - own.Caught);
        }
    }

    /// <returns>Each one's entity, by certificate.</returns>
    private Dictionary<int, string> WriteLargeFailures()
    {
        Dictionary<int, string> large = [];
        foreach (var (cert, closed) in _banks.Failures)
        {
            var last = InsuredBankBooks.Of(context).LastOrDefault(books =>
                books.Quarter.LastDay < closed && Quarter.Of(closed) - books.Quarter <= 2 && _banks.Quarters[books.Quarter].RowOf(cert) >= 0);
            if (last is not null && _banks.Quarters[last.Quarter].RowOf(cert) is var row && last[Item.TotalAssets, row] >= LargeFailure)
            {
                var (entity, name, key) = last.FirmAt(row);
                results.Firm(large[cert] = entity, name, key);
                results.Add(context.Quarter, entity, FailureMetrics.FailureMonth, MonthNumber.Of(Month.Of(closed)));
                results.Add(context.Quarter, entity, FailureMetrics.FailedAssets, last[Item.TotalAssets, row]);
            }
        }

        return large;
    }

    /// <returns>The quarters that were judged.</returns>
    private Dictionary<Quarter, (bool[] Failed, FailureRanking Own, FailureRanking ByLeverage)> WriteRecord(string measure, IReadOnlyList<RankedQuarter> quarters, Dictionary<int, string> large)
    {
        string entity = $"record:{measure}";
        var ended = quarters.Where(quarter => IsJudged(quarter.Quarter)).ToList();
        var judged = Cores.Map(ended, quarter => quarter.Judge(_banks));
        var own = judged.Aggregate(default(FailureRanking), (sum, one) => sum + one.Own);
        if (own.Failures > 0)
        {
            void Add(Metric metric, double? value) => results.AddIfAny(context.Quarter, entity, metric, value);

            var named = ended.Zip(judged).SelectMany(quarter => quarter.First.Named, (quarter, firm) => (firm.Entity, Failed: quarter.Second.Failed[firm.Place])).ToLookup(firm => firm.Entity);
            Add(FailureMetrics.QuartersJudged, ended.Count);
            Add(FailureMetrics.Failures, own.Failures);
            Add(FailureMetrics.Auc, own.Area);
            Add(FailureMetrics.AucLeverage, judged.Aggregate(default(FailureRanking), (sum, one) => sum + one.ByLeverage).Area);
            Add(FailureMetrics.Caught, (double)own.Caught / own.Failures);
            Add(FailureMetrics.FalseAlarmShare, 1 - ((double)own.Caught / own.Flagged));
            Add(FailureMetrics.FirmsNamed, named.Count);
            Add(FailureMetrics.NamedAndFailed, named.Count(firm => firm.Any(time => time.Failed)));
        }

        foreach (var (cert, bank) in large)
        {
            WriteFailure(Entities.Link(entity, bank), cert, quarters);
        }

        return ended.Zip(judged).ToDictionary(quarter => quarter.First.Quarter, quarter => quarter.Second);
    }

    private void WriteFailure(string entity, int cert, IReadOnlyList<RankedQuarter> quarters)
    {
        var closed = _banks.Failures[cert];
        var before = quarters.Where(quarter => quarter.Quarter.LastDay < closed && Quarter.Of(closed) - quarter.Quarter <= RankedQuarter.Horizon && quarter.Fates.Contains(cert)).ToList();
        if (before.FindLast(quarter => quarter.Quarter.LastDay.AddDays(LeadDays) <= closed) is not { } last)
        {
            return;
        }

        double own = last.Ratios[Array.IndexOf(last.Fates, cert)];
        results.Add(context.Quarter, entity, FailureMetrics.Rank, 1 + last.Ratios.Count(ratio => ratio < own));
        results.Add(context.Quarter, entity, FailureMetrics.FirmsRanked, last.Ratios.Length);
        if (before.Find(quarter => quarter.Named.Any(firm => quarter.Fates[firm.Place] == cert)) is { } named)
        {
            results.Add(context.Quarter, entity, FailureMetrics.FirstNamed, MonthNumber.Of(named.Quarter.LastMonth));
        }
    }
}
