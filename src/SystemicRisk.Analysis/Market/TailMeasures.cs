using SystemicRisk.Analysis.Trading;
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

        var index = IndexReturns(month);
        if (index is null)
        {
            month.Note(NoticeKind.Assumption, "Without a daily market index, the firms' own value-weighted return stands in for the market in MES, beta and SRISK.");
        }

        var market = index ?? system;
        double[] systemReturns = MarketPanel.SimpleReturns(system.Span);
        int[] worstDays = Shortfall.WorstDays(market, month.Settings.Tail);
        var estimates = (
            from firm in firms
            let returns = MarketPanel.SimpleReturns(firm.Returns.Span)
            select (firm.Firm, CoVaR: CoVaR.Estimate(returns, systemReturns, month.Settings.Tail), Mes: Shortfall.Marginal(returns, worstDays))).ToList();
        month.AddWithMean(MarketMetrics.ValueAtRisk, estimates.Select(one => (one.Firm, one.CoVaR?.ValueAtRisk)));
        month.AddWithMean(MarketMetrics.Covar, estimates.Select(one => (one.Firm, one.CoVaR?.Value)));
        month.AddWithMean(MarketMetrics.DeltaCovar, estimates.Select(one => (one.Firm, one.CoVaR?.Delta)));
        month.AddWithMean(MarketMetrics.Mes, estimates.Select(one => (one.Firm, (double?)one.Mes)));
        AddSrisk(month, market);
    }

    /// <summary>The month's window of the market index; null where there is none that moves.</summary>
    public static ReadOnlyMemory<double>? IndexReturns(MarketMonth month) =>
        month.Panel.Trading.IndexReturns?.Window(month.Day, month.Settings.WindowDays) is { } index && Moments.Varies(index.Span) ? index : (ReadOnlyMemory<double>?)null;

    /// <summary>Each firm that has the window of returns, largest first.</summary>
    public static List<CrashExposure> Exposures(MarketMonth month, ReadOnlyMemory<double> market)
    {
        var settings = month.Settings.Srisk;
        var exposures = new List<CrashExposure>();
        foreach (var (firm, returns) in MarketPanel.WithReturns(month.Firms, month.Day, market.Length))
        {
            if (Moments.Beta(returns.Span, market.Span) is { } beta)
            {
                double loss = Shortfall.LongRun(beta, settings.MarketDecline);
                var books = firm.BooksOn(month.Day);
                double? srisk = books is null ? null : Shortfall.Capital(books.Value.Liabilities, firm.MarketValue[month.Day], loss, settings.CapitalRatio);
                exposures.Add(new CrashExposure(firm, beta, loss, books, srisk));
            }
        }

        return exposures;
    }

    private static void AddSrisk(MarketMonth month, ReadOnlyMemory<double> market)
    {
        var firms = Exposures(month, market);
        month.AddWithMean(MarketMetrics.Beta, firms.Select(one => (one.Firm, (double?)one.Beta)));
        month.AddWithMean(MarketMetrics.Lrmes, firms.Select(one => (one.Firm, (double?)one.Loss)));

        var withBooks = firms.FindAll(one => one.Books is not null);
        if (withBooks.Count == 0)
        {
            return;
        }

        double srisk = withBooks.Sum(one => one.Shortfall);
        withBooks.ForEach(one => month.Add(one.Firm, MarketMetrics.Srisk, one.Srisk));
        month.Add(MarketMetrics.Srisk, srisk);
        month.Add(MarketMetrics.SriskToAssets, srisk / withBooks.Sum(one => one.Books!.Value.Assets));
        month.Note(
            NoticeKind.DataQuality,
            NoticeTopic.FirmsLeftOut,
            $"Among the largest firms, but left out of SRISK for want of a balance sheet or {market.Length} daily returns",
            month.Firms.Take(month.Settings.Firms).Except(withBooks.Select(one => one.Firm)));
    }
}

/// <summary>What a fall of the market does to a firm. Its SRISK is null without a balance sheet.</summary>
internal sealed record CrashExposure(ListedFirm Firm, double Beta, double Loss, BalanceSheet? Books, double? Srisk)
{
    /// <summary>Its part of the system's SRISK. One firm's spare capital does not cover another's shortfall.</summary>
    public double Shortfall => Math.Max(0, Srisk ?? 0);
}
