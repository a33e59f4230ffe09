using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Data;

/// <summary>Chooses the quarter to report on where the user names none.</summary>
internal static class ReportQuarter
{
    /// <summary>A quarter's last trading day can fall this many days before its end: a holiday on the Friday, then a weekend.</summary>
    private const int LongWeekend = 3;

    /// <summary>Data on firms comes before macro series, which usually run years further and feed no measure by themselves.</summary>
    public static Quarter? Choose(Dataset data, List<Track> repo)
    {
        var gaps = data.Incomplete.Select(gap => gap.Quarter).ToHashSet();
        if (data.QuartersWithBooks.Except(gaps).Select(quarter => (Quarter?)quarter).Max() is { } filed)
        {
            return filed;
        }

        var ended = LastEnded(data.Edf.Concat<FirmHistory>(data.Equity).Select(firm => firm.Dates).Concat(repo.Select(track => track.Dates)))
            ?? LastEnded(data.Series.Select(series => series.Dates).Concat(data.BalanceSheets.Select(firm => firm.Dates)));
        while (ended is { } quarter && gaps.Contains(quarter))
        {
            ended = quarter - 1;
        }

        return ended;
    }

    private static Quarter? LastEnded(IEnumerable<ArraySegment<DateOnly>> histories)
    {
        Quarter? complete = null, earliest = null;
        foreach (var dates in histories)
        {
            var quarter = Quarter.Of(dates[^1]);
            int daysLeft = quarter.LastDay.DayNumber - dates[^1].DayNumber;
            bool reachesEnd = TimeSeries.FrequencyOf(dates[^Math.Min(dates.Count, 12)..]) switch
            {
                Frequency.Daily => daysLeft <= LongWeekend,
                Frequency.Weekly => daysLeft < 7,
                Frequency.Monthly => Month.Of(dates[^1]) == quarter.LastMonth,
                _ => true,
            };
            complete = new[] { complete, reachesEnd ? quarter : quarter - 1 }.Max();
            earliest = new[] { earliest, Quarter.Of(dates[0]) }.Min();
        }

        // Data that lies within one unfinished quarter has no other quarter to offer.
        return new[] { complete, earliest }.Max();
    }
}
