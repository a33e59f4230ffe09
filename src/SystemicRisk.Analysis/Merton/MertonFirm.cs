using SystemicRisk.Analysis.Trading;
using SystemicRisk.Measures.Merton;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Merton;

/// <summary>One firm's daily inversion (Das, Kim and Ostrov, section 5.2), reduced to what the variants need of it.</summary>
internal sealed class MertonFirm
{
    private readonly Dictionary<int, MertonState> _monthEnds = [];
    private readonly SortedDictionary<Quarter, double> _meanProbabilities = [];

    public MertonFirm(ListedFirm listed, MertonMarket market, MertonSettings settings)
    {
        Listed = listed;
        int first = listed.MarketValue.First;
        double[] equity = listed.MarketValue.Values, debt = listed.DailyDebt().Values;
        double[] deviation = RollingMoments.StandardDeviation(listed.LogReturns.Values, settings.VolatilityDays);
        double annualize = Math.Sqrt(settings.DaysPerYear);

        int[] days = [.. Enumerable.Range(0, equity.Length).Where(i => debt[i] > 0 && !double.IsNaN(equity[i] + deviation[i] + market.RiskFree[first + i]))];
        var observed = Array.ConvertAll(days, i => new FirmDay(equity[i], deviation[i] * annualize, debt[i], market.RiskFree[first + i]));
        var implied = new ImpliedAssets[days.Length];
        MertonInversion.Solve(observed, settings.MaturityYears, implied);

        var assets = new double[equity.Length];
        Array.Fill(assets, double.NaN);
        for (int k = 0; k < days.Length; k++)
        {
            assets[days[k]] = implied[k].Value;
        }

        AssetReturns = new DailySeries(first, market.Calendar.LogReturns(assets, first));
        double[] covariance = RollingMoments.Covariance(AssetReturns.Values, market.Returns.Values.AsSpan(first, assets.Length), settings.ReturnDays);
        for (int k = 0; k < days.Length;)
        {
            var quarter = market.Quarters[first + days[k]];
            (double sum, int count) = (0, 0);
            for (; k < days.Length && market.Quarters[first + days[k]] == quarter; k++)
            {
                // A price that has not moved in the whole window implies no volatility, and so says nothing about default.
                int day = first + days[k];
                var state = new MertonState(observed[k], implied[k], covariance[days[k]] / market.Variance[day]);
                if (double.IsFinite(state.Beta) && implied[k].Volatility > 0)
                {
                    (sum, count) = (sum + MertonModel.DefaultProbability(state.DistanceToDefault(settings)), count + 1);
                    if (market.EndsMonth(day))
                    {
                        _monthEnds[day] = state;
                    }
                }
            }

            if (count > 0)
            {
                _meanProbabilities[quarter] = sum / count;
            }
        }
    }

    public ListedFirm Listed { get; }

    /// <summary>Daily log returns of the implied asset value.</summary>
    public DailySeries AssetReturns { get; }

    /// <summary>The mean of the daily default probabilities, (15), in each quarter that has any.</summary>
    public IReadOnlyDictionary<Quarter, double> MeanProbabilities => _meanProbabilities;

    /// <summary>The firm on a month's last trading day; null unless it has a default probability then.</summary>
    public MertonState? AtMonthEnd(int day) => _monthEnds.TryGetValue(day, out var state) ? state : null;
}

/// <summary>What is observed and implied of a firm on one day, with its asset beta.</summary>
internal readonly record struct MertonState(FirmDay Observed, ImpliedAssets Implied, double Beta)
{
    public double DistanceToDefault(MertonSettings settings) => MertonModel.DistanceToDefault(
        Implied, Observed.Debt, MertonModel.ExpectedReturn(Beta, settings.MarketReturn, Observed.RiskFree), settings.MaturityYears);
}
