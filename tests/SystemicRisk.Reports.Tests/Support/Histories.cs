using SystemicRisk.Analysis;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Tests;

/// <summary>Invented histories of headline figures, which end in 2019Q4, as a whole run in which all else was skipped.</summary>
internal static class Histories
{
    public static readonly Quarter Last = new(2019, 4);

    /// <summary>Values that wander by a tenth around a level, and then the last ones as multiples of it.</summary>
    public static double[] Around(double level, int quarters, params double[] last) =>
        [.. Enumerable.Range(0, quarters - last.Length).Select(index => level * (1 + (0.1 * Math.Sin(2.4 * index)))), .. last.Select(multiple => level * multiple)];

    public static VariantResult Recession(double[] values, int lag = 0) => Of("stress", "benchmark", "capital_gap", values, lag);

    public static VariantResult FireSales(double[] values) => Of("fire-sale", "benchmark", "av", values);

    public static VariantResult Contagion(double[] values) => Of("contagion", "benchmark", "largest_index_to_net_worth", values);

    public static VariantResult Shares(double[] values) => Of("merton", "model-c", "score", values);

    /// <summary>Filers with tier 1 capital of 1,000 in all, of which one large firm has this capital ratio and all lack this much.</summary>
    public static VariantResult FairValue(params (double Ratio, double Shortfall)[] quarters) =>
        Of("fair-value", "benchmark", "loss_share", [.. quarters.Select(_ => 0.15)], more: (writer, quarter, index) =>
        {
            var (ratio, shortfall) = quarters[index];
            writer.Firm("A", "Alder", "A");
            (string Entity, string Metric, double Value)[] rows =
            [
                ("system", "tier_1_capital", 1000), ("system", "capital_shortfall", shortfall), ("system", "large_firms_below_minimum", ratio < 0.04 ? 1 : 0),
                ("A", "capital_ratio", ratio), ("A", "reported_capital_ratio", 0.08), ("A", "loss_share", 0.5),
                .. ratio < 0.04 ? [("A", "large_firms_below_minimum", 1)] : Array.Empty<(string, string, double)>(),
            ];
            Array.ForEach(rows, row => writer.Add(quarter, row.Entity, row.Metric, row.Value));
        });

    public static VariantResult Of(string measure, string variant, string metric, double[] values, int lag = 0, Action<ResultWriter, Quarter, int>? more = null)
    {
        var writer = new ResultWriter(measure, variant);
        foreach (var (index, value) in values.Index())
        {
            var quarter = Last - lag - (values.Length - 1 - index);
            writer.Add(quarter, metric, value);
            more?.Invoke(writer, quarter, index);
        }

        if (values.Length > 1)
        {
            writer.Add(Last - lag, $"{metric}_like_for_like_change", values[^1] - values[^2]);
        }

        return writer.Finish();
    }

    public static RunRecord Run(params VariantResult[] results) => new("test", Last, [], Settings.Default, [], IsSynthetic: true, new(
        Catalog.Variants.Select(variant => results.FirstOrDefault(result => result.Key == variant.Key) ?? VariantResult.Skipped(variant.Measure, variant.Name, "Supply more."))));
}
