using SystemicRisk.Analysis.Banking;
using SystemicRisk.Analysis.Samples;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FairValue;

/// <summary>Capital after unrealized losses on securities. It is in none of the papers, and was designed after the bank failures of 2023.</summary>
internal sealed class FairValueMeasure : IMeasure
{
    public string Name => "fair-value";

    public string Title => "Capital at fair value";

    public MetricSet Metrics { get; } = MetricSet.DeclaredIn(typeof(FairValueMetrics));

    public IReadOnlyList<Variant> Variants { get; } =
    [
        new("fair-value", "benchmark", "The largest filers' tier 1 capital, with all securities at market value and loans at cost", [InputKind.Y9c], Compute)
        {
            Uses = FairValuePanel.Uses + InstitutionPanel.Uses + Uses.Section<FairValueSettings>(),
        },
    ];

    private static void Compute(RunContext context, ResultWriter results)
    {
        var settings = context.Settings.Get<FairValueSettings>();
        var rows = new FairValueRows(context, results);
        SortedDictionary<Period, List<ValuedFiler>> samples = [];
        foreach (var (quarter, valued) in FairValuePanel.Of(context))
        {
            if (valued.Fault is { } fault)
            {
                results.Undefined(fault, quarter);
                continue;
            }

            var largest = valued.Filers.Take(settings.LargestFirms).ToList();
            var sample = largest.FindAll(filer => filer.Books is not null);
            FairValuePanel.NoteLacking([.. largest.Where(filer => filer.Books is null).Select(filer => filer.Noticed)], quarter, context, results);
            if (sample.Count == 0)
            {
                results.Undefined("No filer reports both the cost and the fair value of its securities, so there is no figure.", quarter);
                continue;
            }

            if (quarter == context.Quarter)
            {
                NoteWithoutCapital(valued, largest.Count < settings.LargestFirms ? 0 : largest[^1].TotalAssets, quarter, results);
            }

            samples[quarter] = sample;
            rows.Write(quarter, valued, sample);
        }

        if (samples.Count == 0)
        {
            throw results.Skip("Supply whole FR Y-9C filings, with tier 1 capital and Schedule HC-B.");
        }

        new SampleEffects(new FairValueFigure(samples), results).WriteWithBreaks(wholeHistory: true);
    }

    private static void NoteWithoutCapital(ValuedQuarter valued, double smallest, Quarter quarter, ResultWriter results)
    {
        foreach (var firms in valued.WithoutCapital.Where(filer => filer.TotalAssets > smallest).GroupBy(filer => filer.ReportsCapital, filer => filer.Noticed))
        {
            string cause = firms.Key ? "without positive tier 1 capital below their total assets" : "tier 1 capital is not reported";
            results.Note(NoticeKind.DataQuality, NoticeTopic.FirmsLeftOut, $"Large enough for the sample, but {cause}: {Prose.List(firms.Select(firm => firm.Name))}.", quarter, firms);
        }
    }
}
