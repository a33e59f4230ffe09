using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Linking;

/// <summary>A filer that a firm is, or may be.</summary>
/// <param name="Firm">The firm.</param>
/// <param name="Rssd">The filer.</param>
/// <param name="Books">Null where only their names are alike.</param>
/// <param name="LogOdds">To base ten, with the names' part.</param>
/// <param name="Evidence">For a person to judge.</param>
internal sealed record LinkMatch(Firm Firm, string Rssd, Likeness? Books, double LogOdds, string Evidence)
{
    /// <summary>What keeps it from being linked; null for a strong and unique match.</summary>
    public string? Doubt { get; init; }
}

/// <summary>Finds the filers that unlinked firms are, by their books and names. A wrong link is worse than none, so any doubt leaves a match a suggestion.</summary>
internal sealed class LinkMatcher(FirmDirectory firms, FilerBooks filers)
{
    /// <summary>Odds of 100,000 to one: a thousand firms that file nothing would then give a wrong link in fewer than one run in a hundred.</summary>
    private const double StrongLogOdds = 5;

    private const double LargestMedianGap = 0.005;
    private const double FewestClose = 0.75;

    /// <summary>Beyond this, equal names are two firms, or a firm and its small subsidiary.</summary>
    private const double LargestGapOfNamesakes = 0.05;

    private const double SameNameLogOdds = 3;
    private const double UnlikeNameLogOdds = -2;

    /// <summary>A parent and its one subsidiary both file, with nearly the same books. The nearer is the firm only if it is this much nearer.</summary>
    private const double Nearer = 10;

    /// <summary>A vendor of EDFs shows a balance sheet only once it is published.</summary>
    private const int LongestLag = 2;

    /// <summary>In order of the firms.</summary>
    public List<LinkMatch> Find()
    {
        var matches = firms.All.Where(firm => firm.Links.Count == 0 && !firm.IsNoFiler && !firm.Ids.Any(id => firms.ByRssd(id) == firm && filers.Has(id))).SelectMany(Match).ToList();
        var rivals = matches.Where(match => match.Doubt is null).ToLookup(match => match.Rssd);

        // A filer that is surely one firm is not suggested for another.
        matches.RemoveAll(match => !IsStrong(match) && rivals[match.Rssd].Any(other => Clash(match.Firm, other.Firm)));
        return matches.ConvertAll(match => match.Doubt is null && rivals[match.Rssd].FirstOrDefault(other => Clash(match.Firm, other.Firm)) is { } rival
            ? match with { Doubt = $"{Spelling.Clip(rival.Firm.Name, 40)} matches the same filer" }
            : match);
    }

    private static bool IsStrong(LinkMatch match) => match is { LogOdds: >= StrongLogOdds, Books: { MedianGap: <= LargestMedianGap, CloseShare: >= FewestClose } };

    private static bool Overlap(LinkMatch one, LinkMatch other) => one.Books!.Quarters[0] <= other.Books!.Quarters[^1] && other.Books.Quarters[0] <= one.Books.Quarters[^1];

    private static string Percent(double gap) => gap < 5e-6 ? "0.001%" : $"{gap * 100:0.###}%";

    private bool Clash(Firm one, Firm other) => FirmSets.Clash(firms.MembersOf(one), firms.MembersOf(other), Label.Ticker, Label.AnyId, Label.Permno);

    private IEnumerable<LinkMatch> Match(Firm firm)
    {
        string? name = firm.Ids.Contains(firm.Name) ? null : firm.Name;
        List<string> namesakes = name is null ? [] : [.. filers.ByName[FirmName.Key(name)]];
        var candidates = Likenesses(firm, namesakes).Select(books => Weigh(firm, name, namesakes, books)).OrderByDescending(match => match.LogOdds).ToList();
        bool IsFree(string rssd) => firms.ByRssd(rssd) is not { } holder || !Clash(firm, holder);

        // A firm that changed its RSSD id matches one filer after another.
        var chosen = new List<LinkMatch>();
        foreach (var match in candidates.Where(IsStrong).Where(match => !chosen.Exists(better => Overlap(better, match))))
        {
            var rival = candidates.Find(other => other != match && Overlap(other, match) && other.Books!.MedianGap <= Nearer * match.Books!.MedianGap
                && (IsStrong(other) || other.LogOdds > match.LogOdds - StrongLogOdds));
            chosen.Add(match with
            {
                Doubt = rival is not null ? $"filer {rival.Rssd} is nearly as close"
                    : namesakes.Count > 0 && !namesakes.Contains(match.Rssd) && !chosen.Exists(other => namesakes.Contains(other.Rssd)) ? $"filer {namesakes[0]} has its name"
                    : null,
            });
        }

        if (chosen.Count > 0)
        {
            return chosen.Where(match => IsFree(match.Rssd));
        }

        bool IsLikely(LinkMatch match) => namesakes.Contains(match.Rssd) ? match.Books!.MedianGap <= LargestGapOfNamesakes : match.Books!.MedianGap <= LargestMedianGap && match.LogOdds >= 0;
        var likeliest = candidates.Find(IsLikely)
            ?? (namesakes is [var only] && !candidates.Exists(match => match.Rssd == only) ? new LinkMatch(firm, only, null, 0, "the same name") : null);
        return likeliest is not null && IsFree(likeliest.Rssd)
            ? [likeliest with { Doubt = likeliest.Books is null ? "no total assets to compare" : "too little to rule out a coincidence" }]
            : [];
    }

    private LinkMatch Weigh(Firm firm, string? name, List<string> namesakes, Likeness books)
    {
        bool isSame = namesakes.Contains(books.Rssd);
        bool isUnlike = name is not null && filers.NamesOf(books.Rssd) is [_, ..] names && names.All(other => FirmName.AreUnlike(name, other));
        double ofName = isSame ? SameNameLogOdds - Math.Log10(namesakes.Count) : isUnlike ? UnlikeNameLogOdds : 0;
        string quarters = books.Quarters.Count == 1 ? $"in {books.Quarters[0]}" : $"over {books.Quarters.Count} quarters (median)";
        return new LinkMatch(firm, books.Rssd, books, books.LogOdds + ofName, $"total assets within {Percent(books.MedianGap)} {quarters}{(isSame ? "; the same name" : isUnlike ? "; another name" : "")}");
    }

    /// <summary>For each filer that is close in half the quarters or has the firm's name, the best likeness of any of the firm's sources.</summary>
    private IEnumerable<Likeness> Likenesses(Firm firm, List<string> namesakes) =>
    (
        from source in firms.MembersOf(firm).Histories.Where(history => history.Track[Field.TotalAssets].HasValues).GroupBy(history => history.Kind)
        let byQuarter = QuarterEnds(source)
        from lag in Enumerable.Range(0, source.Key == InputKind.Edf ? LongestLag + 1 : 1)
        let books = byQuarter.ToDictionary(pair => pair.Key - lag, pair => pair.Value)
        from rssd in Close(books).Union(namesakes)
        let likeness = Likeness.Of(books, rssd, filers)
        where likeness is not null
        select source.Key == InputKind.Edf ? likeness with { LogOdds = likeness.LogOdds - Math.Log10(LongestLag + 1) } : likeness
    ).GroupBy(likeness => likeness.Rssd).Select(same => same.MaxBy(likeness => (likeness.LogOdds, -likeness.MedianGap))!);

    private IEnumerable<string> Close(Dictionary<Quarter, Books> books) => books
        .SelectMany(pair => filers.Near(pair.Key, pair.Value.Assets, LargestMedianGap))
        .CountBy(filer => filer.Rssd)
        .Where(filer => !filers[filer.Key].Keys.Where(books.ContainsKey).Skip(filer.Value * 2).Any())
        .Select(filer => filer.Key);

    private static Dictionary<Quarter, Books> QuarterEnds(IEnumerable<DescribedTrack> histories)
    {
        var books = new Dictionary<Quarter, Books>();
        foreach (var track in histories.Select(history => history.Track))
        {
            Column assets = track[Field.TotalAssets], liabilities = track[Field.TotalLiabilities], worth = track[Field.NetWorth];
            for (int start = 0, end; start < track.Count; start = end)
            {
                var quarter = Quarter.Of(track.Dates[start]);
                int row = (end = track.CountThrough(quarter.LastDay)) - 1;
                while (row >= start && !(assets[row] > 0))
                {
                    row--;
                }

                if (row >= start)
                {
                    books[quarter] = new Books(assets[row], double.IsNaN(worth[row]) ? liabilities[row] : assets[row] - worth[row]);
                }
            }
        }

        return books;
    }
}
