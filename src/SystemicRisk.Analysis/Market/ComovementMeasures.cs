using System.Numerics.Tensors;
using SystemicRisk.Analysis.Trading;
using SystemicRisk.Measures.Market;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Market;

/// <summary>The measures of how the largest firms' returns move together: absorption, turbulence, spillover and causality.</summary>
internal static class ComovementMeasures
{
    // The absorption ratio is suspect where unequal variances alone would give this much of it.
    private const double DominantShare = 0.75;

    public static void Add(MarketMonth month)
    {
        AddAbsorption(month);
        AddTurbulence(month);
        AddSpillover(month);
        AddCausality(month);
    }

    private static void AddAbsorption(MarketMonth month)
    {
        var (ratios, settings) = (month.Panel.Absorption, month.Settings.Absorption);
        month.Add(MarketMetrics.AbsorptionRatio, double.IsNaN(ratios[month.Day]) ? null : ratios[month.Day]);
        if (month.Largest(settings.WindowDays) is { Count: > 1 } sample)
        {
            ReadOnlyMemory<double>[] returns = [.. sample.Select(firm => firm.Returns)];
            month.Add(MarketMetrics.AbsorptionRatioCorrelation, month.Panel.AbsorptionEstimator.OfCorrelations(returns));
            if (month.Panel.AbsorptionEstimator.WithoutComovement(returns) > DominantShare * ratios[month.Day])
            {
                month.Note(NoticeKind.DataQuality, "A few very volatile firms, more than common movement, make the absorption ratio high. Its correlation form is free of that.");
            }
        }

        if (ratios.Window(month.Day, settings.BaselineDays) is { } baseline)
        {
            month.Add(MarketMetrics.AbsorptionShift, AbsorptionRatio.Shift(baseline.Span, settings.RecentDays));
        }
    }

    private static void AddTurbulence(MarketMonth month)
    {
        if (month.Largest(month.Settings.Turbulence.WindowDays + month.Calendar.Days) is [_, ..] sample)
        {
            month.Add(MarketMetrics.Turbulence, Turbulence.Of([.. sample.Select(firm => firm.Returns)], month.Calendar.Days));
        }
    }

    private static void AddSpillover(MarketMonth month)
    {
        var settings = month.Settings.Spillover;
        if (month.Largest(settings.WindowDays) is not { Count: > 1 } sample
            || Spillover.Estimate([.. sample.Select(firm => firm.Returns)], settings.Lags, settings.HorizonDays) is not { } spillover)
        {
            return;
        }

        month.Add(MarketMetrics.Spillover, spillover.Total);
        foreach (var (i, (firm, _)) in sample.Index())
        {
            month.Add(firm, MarketMetrics.SpilloverTo, spillover.To[i]);
            month.Add(firm, MarketMetrics.SpilloverFrom, spillover.From[i]);
        }
    }

    private static void AddCausality(MarketMonth month)
    {
        // The lag takes one month more than there are regression rows.
        var settings = month.Settings.Causality;
        Month first = month.Calendar.Month - settings.WindowMonths;
        TradingMonth[] months = [.. month.Panel.Trading.Calendar.Months.Where(one => one.Month >= first && one.Month <= month.Calendar.Month)];
        if (months.Length <= settings.WindowMonths || month.Largest(month.Day - months[0].FirstDay + 1) is not { Count: > 1 } sample)
        {
            return;
        }

        ReadOnlyMemory<double> Monthly(FirmReturns firm) =>
            Array.ConvertAll(months, one => TensorPrimitives.Sum(firm.Returns.Span.Slice(one.FirstDay - months[0].FirstDay, one.Days)));
        var network = DynamicCausality.Estimate([.. sample.Select(Monthly)], settings.Significance);
        month.Add(MarketMetrics.Dci, network.Index);
        foreach (var (i, (firm, _)) in sample.Index())
        {
            month.Add(firm, MarketMetrics.DciOut, network.Out[i]);
            month.Add(firm, MarketMetrics.DciIn, network.In[i]);
        }
    }
}
