using SystemicRisk.Analysis.Trading;
using SystemicRisk.Measures.Merton;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Merton;

/// <summary>What every firm's inversion has in common, by trading day.</summary>
internal sealed class MertonMarket
{
    // A monthly rate, as in the paper, is ordinary. A quarterly one is an assumption. An older one is no rate.
    private const int MonthlyRateAge = 35;
    private const int OldestRate = 100;

    public MertonMarket(TradingCalendar calendar, DailySeries indexReturns, TimeSeries riskFree, MertonSettings settings)
    {
        (Calendar, Returns) = (calendar, indexReturns);
        Quarters = Array.ConvertAll(calendar.Dates, Quarter.Of);
        Variance = RollingMoments.Covariance(Returns.Values, Returns.Values, settings.ReturnDays);
        RiskFree = new double[calendar.Dates.Length];
        var notices = new List<Notice>();
        foreach (var (day, date) in calendar.Dates.Index())
        {
            int row = riskFree.LastRowThrough(date);
            int age = row < 0 ? int.MaxValue : date.DayNumber - riskFree.Dates[row].DayNumber;
            RiskFree[day] = age <= OldestRate ? riskFree.Values[row] : double.NaN;
            if (age > MonthlyRateAge && day >= settings.VolatilityDays)
            {
                notices.Add(age <= OldestRate
                    ? new Notice(NoticeKind.Assumption, "A risk-free rate more than a month old stands in for the day's.", [Quarters[day]])
                    : new Notice(NoticeKind.DataQuality, "Days without a risk-free rate have no asset values, so the window of asset returns starts again.", [Quarters[day]]));
            }

            if (double.IsNaN(Returns[day]) && day > settings.VolatilityDays && !calendar.FollowsGap(day))
            {
                notices.Add(new Notice(NoticeKind.DataQuality, "Days without a market index leave no asset beta until a full window has passed.", [Quarters[day]]));
            }
        }

        Notices = Notice.Collapse(notices);
    }

    public TradingCalendar Calendar { get; }

    public Quarter[] Quarters { get; }

    /// <summary>The market index's log returns.</summary>
    public DailySeries Returns { get; }

    /// <summary>Their variance over the window of asset returns.</summary>
    public double[] Variance { get; }

    public double[] RiskFree { get; }

    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>Whether no later day is in the same month.</summary>
    public bool EndsMonth(int day) => day + 1 == Quarters.Length || Month.Of(Calendar.Dates[day + 1]) != Month.Of(Calendar.Dates[day]);
}
