using System.Numerics.Tensors;
using SystemicRisk.Analysis.Trading;
using SystemicRisk.Measures.Econometrics;
using SystemicRisk.Measures.Market;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Market;

/// <summary>The daily series that the monthly market measures are taken from.</summary>
internal sealed class MarketPanel
{
    public MarketPanel(TradingPanel trading, MarketSettings settings)
    {
        (Trading, Settings) = (trading, settings);
        int days = trading.Calendar.Dates.Length;
        SystemReturns = ReturnsOf(trading.Firms, lastDay: days - 1, days);

        AbsorptionEstimator = new AbsorptionRatio(settings.Absorption.WindowDays, settings.Absorption.HalfLifeDays, settings.Absorption.EigenvectorShare);
        double AbsorptionOn(int day) =>
            Largest(BySize(day), day, settings.Absorption.WindowDays) is { Count: > 1 } sample ? AbsorptionEstimator.Of([.. sample.Select(firm => firm.Returns)]) ?? double.NaN : double.NaN;
        Absorption = new DailySeries(0, Cores.Map(Enumerable.Range(0, days).ToArray(), AbsorptionOn));
    }

    public TradingPanel Trading { get; }

    public MarketSettings Settings { get; }

    /// <summary>Log returns of all the firms together, each weighted by its market value the day before.</summary>
    public DailySeries SystemReturns { get; }

    public AbsorptionRatio AbsorptionEstimator { get; }

    /// <summary>Each day's absorption ratio, among that day's largest firms.</summary>
    public DailySeries Absorption { get; }

    /// <summary>Log returns of some firms together over a window, each weighted by its market value the day before.</summary>
    public static DailySeries ReturnsOf(IEnumerable<ListedFirm> firms, int lastDay, int days)
    {
        int first = Math.Max(0, lastDay - days + 1);
        double[] gains = new double[lastDay + 1 - first], stakes = new double[gains.Length];
        foreach (var firm in firms)
        {
            var returns = firm.LogReturns with { Values = SimpleReturns(firm.LogReturns.Values) };
            for (int day = Math.Max(first, returns.First); day < Math.Min(lastDay + 1, returns.End); day++)
            {
                double stake = firm.MarketValue[day - 1];
                if (!double.IsNaN(stake * returns[day]))
                {
                    gains[day - first] += stake * returns[day];
                    stakes[day - first] += stake;
                }
            }
        }

        return new DailySeries(first, [.. gains.Zip(stakes, (gain, stake) => Math.Log(1 + (gain / stake)))]);
    }

    public static double[] SimpleReturns(ReadOnlySpan<double> logReturns)
    {
        var simple = new double[logReturns.Length];
        TensorPrimitives.ExpM1(logReturns, simple);
        return simple;
    }

    /// <summary>The firms that have the whole window of returns and whose price moves in it, in the order given.</summary>
    public static IEnumerable<FirmReturns> WithReturns(IEnumerable<ListedFirm> firms, int lastDay, int days) =>
        from firm in firms
        let returns = firm.LogReturns.Window(lastDay, days)
        where returns is not null && Moments.Varies(returns.Value.Span)
        select new FirmReturns(firm, returns.Value);

    /// <summary>The firms that trade on a day, largest first by market value.</summary>
    public List<ListedFirm> BySize(int day) => [.. Trading.Firms.Where(firm => firm.MarketValue[day] > 0).OrderByDescending(firm => firm.MarketValue[day])];

    /// <summary>The sample of a system measure: the first firms <see cref="WithReturns"/>.</summary>
    public List<FirmReturns> Largest(IEnumerable<ListedFirm> bySize, int lastDay, int days) => [.. WithReturns(bySize, lastDay, days).Take(Settings.Firms)];
}

/// <summary>A firm with a window of its daily log returns.</summary>
internal readonly record struct FirmReturns(ListedFirm Firm, ReadOnlyMemory<double> Returns);
