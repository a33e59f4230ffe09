using SystemicRisk.Measures.Econometrics;
using SystemicRisk.Measures.Market;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Market;

/// <summary>The measures of how each firm and the whole fall together: CoVaR, MES and SRISK.</summary>
internal static class TailMeasures
{
    public static void Add(MarketMonth month)
    {
        int days = month.Settings.WindowDays;
        if (month.Panel.SystemReturns.Window(month.Day, days) is not { } system || month.Estimated(days) is not [_, ..] firms)
        {
            return;
        }

        var market = month.Panel.Trading.IndexReturns?.Window(month.Day, days);
        if (market is null || !Moments.Varies(market.Value.Span))
        {
            month.Note(NoticeKind.Assumption, "Without a daily market index, the firms' own value-weighted return stands in for the market in MES, beta and SRISK.");
            market = system;
        }

        double[] systemReturns = MarketPanel.SimpleReturns(system.Span);
        int[] worstDays = Shortfall.WorstDays(market.Value, month.Settings.Tail);
        var estimates = (
            from firm in firms
            let returns = MarketPanel.SimpleReturns(firm.Returns.Span)
            select (firm.Firm, CoVaR: CoVaR.Estimate(returns, systemReturns, month.Settings.Tail), Mes: Shortfall.Marginal(returns, worstDays))).ToList();
        month.AddWithMean(MarketMetrics.ValueAtRisk, estimates.Select(one => (one.Firm, one.CoVaR?.ValueAtRisk)));
        month.AddWithMean(MarketMetrics.Covar, estimates.Select(one => (one.Firm, one.CoVaR?.Value)));
        month.AddWithMean(MarketMetrics.DeltaCovar, estimates.Select(one => (one.Firm, one.CoVaR?.Delta)));
        month.AddWithMean(MarketMetrics.Mes, estimates.Select(one => (one.Firm, (double?)one.Mes)));
        AddSrisk(month, market.Value);
    }

    private static void AddSrisk(MarketMonth month, ReadOnlyMemory<double> market)
    {
        var settings = month.Settings.Srisk;
        var firms = (
            from firm in MarketPanel.WithReturns(month.Firms, month.Day, market.Length)
            let beta = Moments.Beta(firm.Returns.Span, market.Span)
            where beta is not null
            select (firm.Firm, Beta: beta, Loss: Shortfall.LongRun(beta.Value, settings.MarketDecline))).ToList();
        month.AddWithMean(MarketMetrics.Beta, firms.Select(one => (one.Firm, one.Beta)));
        month.AddWithMean(MarketMetrics.Lrmes, firms.Select(one => (one.Firm, (double?)one.Loss)));

        var shortfalls = (
            from one in firms
            let books = one.Firm.BooksOn(month.Day)
            where books is not null
            select (one.Firm, Amount: Shortfall.Capital(books.Value.Liabilities, one.Firm.MarketValue[month.Day], one.Loss, settings.CapitalRatio))).ToList();
        if (shortfalls.Count == 0)
        {
            return;
        }

        // One firm's spare capital does not cover another's shortfall, so only shortfalls are summed.
        shortfalls.ForEach(one => month.Add(one.Firm, MarketMetrics.Srisk, one.Amount));
        month.Add(MarketMetrics.Srisk, shortfalls.Sum(one => Math.Max(0, one.Amount)));
        month.Note(
            NoticeKind.DataQuality,
            NoticeTopic.FirmsLeftOut,
            $"Among the largest firms, but left out of SRISK for want of a balance sheet or {market.Length} daily returns",
            month.Firms.Take(month.Settings.Firms).Except(shortfalls.Select(one => one.Firm)));
    }
}
