using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Linking;

/// <summary>Exchanges issue a ticker again, and a subsidiary may file under its parent's CIK, so firms that share such an id are not one firm.</summary>
internal static class SharedIds
{
    /// <summary>Two vendors' firms whose data lie this far apart are not taken for one on the strength of a ticker.</summary>
    private const int LongestSilenceYears = 2;

    /// <summary>The ids that are not to link their firms. Each links only the firm that has it last.</summary>
    public static HashSet<(FirmKey Firm, FirmKey Id)> Former(IEnumerable<Track> described, List<Notice> notices)
    {
        var former = new HashSet<(FirmKey Firm, FirmKey Id)>();
        var holders =
            from track in described
            from key in FirmKey.All(track)
            where key.Scheme is Label.Ticker or Label.Cusip or Label.Cik && key != FirmKey.Own(track)
            group track by key;
        foreach (var id in holders)
        {
            var latest = id.MaxBy(track => track.Dates[^1])!;
            foreach (var same in id.GroupBy(track => track.Labels[Label.Scheme]))
            {
                var last = same.MaxBy(track => track.Dates[^1])!;
                bool isLongGone = same.Key is Label.Permno or Label.Permco or Label.Gvkey && last.Dates[^1].AddYears(LongestSilenceYears) < id.Where(track => FirmKey.Own(track) == FirmKey.Own(latest)).Min(track => track.Dates[0]);
                former.UnionWith(same.Select(FirmKey.Own).Where(firm => isLongGone || firm != FirmKey.Own(last)).Select(firm => (firm, id.Key)));
            }
        }

        if (former.Where(pair => pair.Id.Scheme == Label.Ticker).Select(pair => pair.Id.Id).Distinct().Order(StringComparer.Ordinal).ToList() is [_, ..] tickers)
        {
            notices.Add(new(NoticeKind.Assumption, $"Firms with different ids share a ticker, which is taken to mean the one with the latest data: {Spelling.Clip(string.Join(", ", tickers), 120)}."));
        }

        return former;
    }
}
