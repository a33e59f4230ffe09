using SystemicRisk.Analysis.Samples;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Stress;

/// <summary>The rows that <c>stress</c> and <c>runs</c> share. Thirty years of every bank would be a million rows for each metric, so few banks have a history.</summary>
internal static class CapitalRows
{
    /// <param name="quarters">In order.</param>
    /// <param name="headline">The measure's.</param>
    /// <param name="followsWeakBanks">Whether banks below the minimum have a history, besides the large ones.</param>
    /// <param name="results">Takes the rows.</param>
    public static void Write(IReadOnlyList<StressedQuarter> quarters, HeadlineMetrics headline, bool followsWeakBanks, ResultWriter results)
    {
        // From the last quarter back, so that a bank goes by its latest name and holder.
        foreach (var stressed in quarters.Reverse())
        {
            WriteTotals(stressed, Entities.System, results);
            foreach (int firm in stressed == quarters[^1] && followsWeakBanks ? stressed.Firms : Detailed(stressed, followsWeakBanks))
            {
                results.Add(stressed.Quarter, Introduce(stressed, firm, results), CapitalMetrics.CapitalRatio, stressed.Ratio(firm));
            }
        }

        var last = quarters[^1];
        foreach (int firm in Detailed(last, followsWeakBanks))
        {
            WriteFirm(last, firm, last.Entity(firm), results);
            results.Add(last.Quarter, last.Entity(firm), CapitalMetrics.TotalAssets, last.Assets(firm));
            results.Add(last.Quarter, last.Entity(firm), CapitalMetrics.ReportedCapitalRatio, last.Tier1(firm) / last.Assets(firm));
        }

        last.Large.ForEach(firm => results.Add(last.Quarter, last.Entity(firm), CapitalMetrics.LargeBanks, 1));

        // Large banks merge in most years, and their assets stay in the sample, so that is no break in the history.
        new SampleEffects(new CapitalFigure(quarters, headline), results).WriteWithBreaks(wholeHistory: false);
    }

    /// <summary>The firms that have a history, and more than a capital ratio in the last quarter.</summary>
    public static IEnumerable<int> Detailed(StressedQuarter stressed, bool followsWeakBanks) => followsWeakBanks ? stressed.Large.Union(stressed.Below) : stressed.Large;

    /// <summary>Names a firm, unless it has a name already.</summary>
    /// <returns>Its entity.</returns>
    public static string Introduce(StressedQuarter stressed, int firm, ResultWriter results)
    {
        string entity = stressed.Entity(firm);
        if (!results.IsNamed(entity) && stressed.Firm(firm) is var (_, name, key))
        {
            results.Firm(entity, name, key);
        }

        return entity;
    }

    public static void WriteTotals(StressedQuarter stressed, string entity, ResultWriter results)
    {
        void Add(Metric metric, double value) => results.Add(stressed.Quarter, entity, metric, value);

        Add(CapitalMetrics.CapitalGap, stressed.TotalShortfall / stressed.TotalAssets);
        Add(CapitalMetrics.CapitalShortfall, stressed.TotalShortfall);
        Add(CapitalMetrics.CapitalRatio, (stressed.TotalTier1 - stressed.TotalLoss) / stressed.TotalAssets);
        Add(CapitalMetrics.ReportedCapitalRatio, stressed.TotalTier1 / stressed.TotalAssets);
        Add(CapitalMetrics.Losses, stressed.TotalLoss);
        Add(CapitalMetrics.LossShare, stressed.TotalTier1 > 0 ? stressed.TotalLoss / stressed.TotalTier1 : double.NaN);
        Add(CapitalMetrics.BanksBelowMinimum, stressed.Below.Count);
        Add(CapitalMetrics.AssetsBelowMinimum, stressed.Below.Sum(stressed.Assets) / stressed.TotalAssets);
        Add(CapitalMetrics.InsolventBanks, stressed.Below.Count(firm => stressed.Capital(firm) <= 0));
        Add(CapitalMetrics.LargeBanks, stressed.Large.Count);
        Add(CapitalMetrics.LargeBanksBelowMinimum, stressed.Large.Count(stressed.IsBelowMinimum));
        Add(CapitalMetrics.TotalAssets, stressed.TotalAssets);
        Add(CapitalMetrics.Banks, stressed.Rows.Length);
    }

    public static void WriteFirm(StressedQuarter stressed, int firm, string entity, ResultWriter results)
    {
        results.Add(stressed.Quarter, entity, CapitalMetrics.Losses, stressed.Loss(firm));
        if (stressed.IsBelowMinimum(firm))
        {
            results.Add(stressed.Quarter, entity, CapitalMetrics.CapitalShortfall, stressed.Shortfall(firm));
        }
    }

    /// <summary>Leaves the row out, without a notice, where the value is null or not finite.</summary>
    public static void AddIfAny(this ResultWriter results, Period period, string entity, Metric metric, double? value)
    {
        if (value is { } known && double.IsFinite(known))
        {
            results.Add(period, entity, metric, known);
        }
    }
}
