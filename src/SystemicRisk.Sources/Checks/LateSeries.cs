namespace SystemicRisk.Sources.Checks;

/// <summary>Series that stop while the data that they are used with goes on. The measures would carry an old value forward, or do without.</summary>
internal static class LateSeries
{
    public static IEnumerable<Notice> Notices(Dataset data) => new[] { OfAccounts(data), OfIndex(data) }.OfType<Notice>();

    /// <summary>The Financial Accounts come as many tables, and the newest quarter of one must not pass for that of all.</summary>
    private static Notice? OfAccounts(Dataset data)
    {
        var ends = Bounds.SectorTotals.Select(series => (Series: series, End: data.Accounts.Latest(series, new(9998, 4))?.Quarter)).ToList();
        var last = ends.Max(total => total.End);
        string[] late = [.. ends.Where(total => last - total.End is > 0 and <= Completeness.Reach).Select(total => total.Series)];
        string text = $"The Financial Accounts reach {last} in some tables, but not for series {string.Join(", ", late)}.";
        return late.Length == 0 ? null : Doubts.In(last!.Value, NoticeTopic.LostData, text, [], InputKind.FinancialAccounts);
    }

    private static Notice? OfIndex(Dataset data)
    {
        const int Week = 7;
        if (data is not { MarketIndex.Dates: [.., var indexEnd], Equity.Count: > 0 })
        {
            return null;
        }

        var pricesEnd = data.Equity.Max(firm => firm.Dates[^1]);
        bool isLate = indexEnd.AddDays(Week) < pricesEnd && Quarter.Of(pricesEnd) - Quarter.Of(indexEnd) <= Completeness.Reach;
        string text = $"The market index stops on {indexEnd:yyyy-MM-dd}, before the equity prices do.";
        return isLate ? Doubts.In(Quarter.Of(pricesEnd), NoticeTopic.LostData, text, [], InputKind.Market, InputKind.Equity) : null;
    }
}
