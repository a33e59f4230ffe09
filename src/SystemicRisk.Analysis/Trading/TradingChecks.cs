using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Trading;

/// <summary>What a reader should know about the daily equity data: what stood in for it, and what looks wrong.</summary>
internal static class TradingChecks
{
    // A month without a change in price is no longer a run of holidays.
    private const int StaleDays = 20;

    // A three-for-two split moves the log price by 0.41 and leaves the market value alone.
    private const double SplitPriceMove = 0.35;
    private const double SplitValueMove = 0.1;

    // No exchange is open on this many days of a quarter.
    private const int MostDaysInQuarter = 80;

    public static List<Notice> Run(TradingPanel panel, Dataset data, IReadOnlyList<int> indexCarried)
    {
        var calendar = panel.Calendar;
        var notices = new List<Notice>();
        void OnDates(NoticeKind kind, string text, IEnumerable<DateOnly> dates, IEnumerable<Firm>? firms = null)
        {
            if (dates.Select(date => (Period)Quarter.Of(date)).Distinct().Order().ToList() is [_, ..] quarters)
            {
                notices.Add(new Notice(kind, text, quarters) { Firms = [.. (firms ?? []).Select(NoticeFirm.Of)] });
            }
        }

        void OfFirms(NoticeKind kind, Func<ListedFirm, IEnumerable<int>> days, Func<string, string> text)
        {
            var found = Cores.Map(panel.Firms, firm => (firm.Firm, Days: days(firm).ToList())).Where(firm => firm.Days.Count > 0).ToList();
            var dates = found.SelectMany(firm => firm.Days).Select(day => calendar.Dates[day]);
            OnDates(kind, text(Prose.List(found.Select(firm => firm.Firm.Name))), dates, found.Select(firm => firm.Firm));
        }

        var unvalued = data.Equity.Where(firm => !firm.MarketCap.HasValues).Select(firm => firm.Firm);
        notices.AddRange(FirmNotices.LeftOut(unvalued, names => $"Left out for want of market values: {names}."));

        var unpriced = panel.Firms.Where(firm => !firm.Equity.Price.HasValues).Select(firm => firm.Firm);
        notices.AddRange(FirmNotices.On(
            NoticeKind.Assumption, NoticeTopic.General, unpriced, names => $"Changes in market value stand in for returns, so share issues count as gains, for {names}."));

        OfFirms(NoticeKind.Assumption, firm => firm.CarriedDays, names => $"The last price stands in for a few missing days of {names}.");
        OfFirms(NoticeKind.DataQuality, StaleRuns, names => $"The price of {names} is unchanged for {StaleDays} trading days or more, which understates risk.");
        OfFirms(NoticeKind.DataQuality, Splits, names => $"The price of {names} jumps while the market value does not. Supply prices adjusted for splits.");
        OnDates(NoticeKind.Assumption, "The last market index stands in for a few missing days.", indexCarried.Select(day => calendar.Dates[day]));
        OnDates(NoticeKind.Assumption, "Dates on which few firms have a price are taken for holidays and left out.", calendar.ThinDates);
        OnDates(
            NoticeKind.DataQuality,
            "Equity prices resume after a gap. No return spans it, so every estimation window starts again.",
            calendar.Dates.Where((_, day) => calendar.FollowsGap(day)));
        OnDates(
            NoticeKind.DataQuality,
            "The equity prices include weekends, which count as trading days and so understate volatility. Supply trading days only.",
            calendar.Dates.GroupBy(Quarter.Of).Where(quarter => quarter.Count() > MostDaysInQuarter).Select(quarter => quarter.First()));
        return notices;
    }

    private static IEnumerable<int> StaleRuns(ListedFirm firm)
    {
        var (first, returns) = firm.LogReturns;
        for (int i = 0, run = 0; i < returns.Length; i++)
        {
            run = returns[i] == 0 ? run + 1 : 0;
            if (run >= StaleDays)
            {
                yield return first + i;
            }
        }
    }

    private static IEnumerable<int> Splits(ListedFirm firm) =>
        Enumerable.Range(firm.LogReturns.First, firm.LogReturns.Values.Length).Where(day =>
            Math.Abs(firm.LogReturns[day]) > SplitPriceMove && Math.Abs(Math.Log(firm.MarketValue[day] / firm.MarketValue[day - 1])) < SplitValueMove);
}
