using SystemicRisk.Measures.Econometrics;

namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>Duarte and Eisenbach's section 5.1: each measure's correlation with every other series, and which leads which.</summary>
internal static class Comparison
{
    public static void Compute(RunContext context, ResultWriter writer)
    {
        var settings = context.Settings.Get<EarlyWarningSettings>();
        var panel = SeriesPanel.For(context, writer);
        var tests = new PairTests(writer, context.Quarter, settings, panel.Months);

        // The measures stay in levels, as in their Tables 4 and 5. A price index would correlate with anything that trends.
        var all = panel.Series.Select(series => series.IsLogLevel ? series.Differenced() : series).ToList();
        var amongMeasures = new List<double>();
        foreach (var (index, first) in all.Index().Where(entry => entry.Item.IsMeasure))
        {
            foreach (var second in all.Skip(index + 1))
            {
                bool monthly = TestedSeries.AreMonthly(first, second);
                double[] x = first.At(monthly), y = second.At(monthly);
                int[] common = Lags.CompleteRows(0, x, y);
                tests.Test(first, second, x, y, settings.Comparison.Lags);
                if (common.Length >= settings.DegreesOfFreedom + 2 && Moments.Correlation(Lags.Column(x, common, 0).Span, Lags.Column(y, common, 0).Span) is { } correlation)
                {
                    writer.Add(context.Quarter, Entities.Link(first.Entity, second.Entity), EarlyWarningMetrics.Correlation, correlation);
                    writer.Add(context.Quarter, Entities.Link(second.Entity, first.Entity), EarlyWarningMetrics.Correlation, correlation);
                    if (second.IsMeasure)
                    {
                        amongMeasures.Add(correlation);
                    }
                }
            }
        }

        if (amongMeasures.Count > 0)
        {
            writer.Add(context.Quarter, EarlyWarningMetrics.MeanCorrelation, amongMeasures.Average());
        }

        var tooShort = new ShortSamples();
        if (tests.Finish(tooShort) is { } reason && amongMeasures.Count == 0)
        {
            throw new VariantSkippedException(reason);
        }

        tooShort.Write(writer);
    }
}
