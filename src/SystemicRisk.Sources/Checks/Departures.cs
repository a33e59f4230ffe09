namespace SystemicRisk.Sources.Checks;

/// <summary>The check that Duarte and Jones make by hand each quarter: is every large firm still there, with its probability?</summary>
internal sealed class Departures(IReadOnlyList<Roster> rosters, IReadOnlyDictionary<Quarter, IReadOnlyList<Node>> nodes, Exits exits, CheckOptions options)
{
    /// <summary>The NVI takes its connectivity from this many firms, so losing one of them moves it.</summary>
    public const int LargeFirms = 20;

    /// <summary>Among a few dozen listed firms or dealers, some of the 20 largest are small.</summary>
    private const double LeastLargeShare = 0.01;

    /// <summary>The rises of the threshold for filing took out less than 4% of the assets. A vendor's list turns over faster.</summary>
    private static readonly (double Books, double Vendors) MostSmallExits = (0.05, 0.1);

    private readonly Dictionary<(InputKind, Quarter), Roster> _rosters = rosters.ToDictionary(roster => (roster.Kind, roster.Quarter));
    private readonly HashSet<(Party, Quarter)> _named = [];
    private readonly List<Notice> _notices = [];

    public List<Notice> Notices()
    {
        foreach (var source in rosters.GroupBy(roster => roster.Kind).OrderBy(source => !source.First().IsOfBooks))
        {
            foreach (var (before, now) in source.Zip(source.Skip(1)))
            {
                Compare(before, now);
            }

            NoteEarlyEnd(source.Last());
        }

        return _notices;
    }

    /// <summary>Whether so many of the last firms in a file are gone, against the rate among the others, that chance is no explanation.</summary>
    private static bool LacksItsEnd(Roster before, HashSet<Party> gone, out int lost)
    {
        const double Chance = 1e-4;
        lost = before.Firms.Reverse().TakeWhile(gone.Contains).Count();
        double rate = (gone.Count - lost + 1.0) / (before.Firms.Count - lost + 1);
        return lost >= Slip.FewestFirms && Math.Pow(rate, lost) < Chance;
    }

    private void Compare(Roster before, Roster now)
    {
        var quarter = now.Quarter;
        bool isRecent = quarter - before.Quarter <= Completeness.Reach;
        List<Party> large = before.Measure is null ? []
            : [.. before.BySize(before.Firms).Take(LargeFirms).Where(firm => before.IsOfBooks || before.ShareOf([firm]) >= LeastLargeShare)];

        void Report(NoticeTopic topic, IEnumerable<Party> firms, InputKind source, string what)
        {
            if (firms.Where(firm => _named.Add((firm, quarter))).ToList() is [_, ..] lost)
            {
                string names = string.Join("; ", lost.Select(firm => exits.Explain(firm, quarter) is { } why ? $"{firm.Title}, {why}" : firm.Title));
                string silence = topic == NoticeTopic.UnexplainedExit ? " No input says why." : "";
                _notices.Add(Doubts.In(quarter, topic, $"Among the {LargeFirms} largest firms of {before.Quarter}, {what}: {names}.{silence}", lost, source));
            }
        }

        bool IsThere(Party firm) => now.Has(firm) || (now.IsOfBooks && (Has(InputKind.Y9c, quarter, firm) || Has(InputKind.Nodes, quarter, firm)));
        var gone = before.Firms.Where(firm => !IsThere(firm)).ToHashSet();
        var unexplained = gone.Where(firm => isRecent && exits.Explain(firm, quarter) is null).ToHashSet();
        Report(NoticeTopic.UnexplainedExit, large.Where(unexplained.Contains), now.Kind, $"gone from the {now.Kind.Title()}");
        Report(NoticeTopic.FirmExit, large.Where(gone.Contains), now.Kind, $"gone from the {now.Kind.Title()}");
        if (now.IsOfBooks)
        {
            // Where a quarter has no probabilities at all, the measures that need them say so.
            bool hasAny = _rosters.ContainsKey((InputKind.Edf, quarter)) || now.Firms.Any(firm => HasProbability(firm, quarter));
            var lost = large.Where(firm => hasAny && HasProbability(firm, before.Quarter) && !HasProbability(firm, quarter)).ToList();
            Report(NoticeTopic.LostProbability, lost.Where(firm => isRecent && exits.Explain(firm, quarter) is null), InputKind.Edf, "no longer linked to an EDF");
            Report(NoticeTopic.FirmExit, lost, InputKind.Edf, "no longer linked to an EDF");
        }

        if (!options.CompleteQuarters.Contains(quarter))
        {
            NoteSmallExits(before, quarter, unexplained, large);
            NoteShrinking(before, now, isRecent);
        }
    }

    private void NoteSmallExits(Roster before, Quarter quarter, HashSet<Party> gone, List<Party> large)
    {
        var small = before.BySize(before.Firms.Where(gone.Contains).Except(large));
        string source = $"The {before.Kind.Title()} of {quarter}";
        if (LacksItsEnd(before, gone, out int lost))
        {
            string text = $"{source} lack the last {lost:N0} firms of {before.Quarter}, as a file that was cut short would.";
            _notices.Add(Doubts.In(quarter, NoticeTopic.LostData, text, small.Take(LargeFirms), before.Kind));
        }
        else if (small.Count >= Slip.FewestFirms && before.ShareOf(small) is var share && share > (before.IsOfBooks ? MostSmallExits.Books : MostSmallExits.Vendors))
        {
            string text = $"{source} lack {small.Count:N0} smaller firms of {before.Quarter}, {Figures.Percent(share)} of the {before.Measure ?? "firms"}. Mergers seldom take so many.";
            _notices.Add(Doubts.In(quarter, NoticeTopic.LostData, text, small.Take(LargeFirms), before.Kind));
        }
    }

    /// <summary>Over more than a year firms come and go, so none is missing. But no system loses half its assets.</summary>
    private void NoteShrinking(Roster before, Roster now, bool isRecent)
    {
        if (!isRecent && now.IsOfBooks && now.Total * 2 < before.Total)
        {
            string text = $"The {now.Kind.Title()} of {now.Quarter} have {now.Firms.Count:N0} firms, with {Figures.Percent(now.Total / before.Total)} of the assets "
                + $"that the {before.Firms.Count:N0} of {before.Quarter} had. They may be incomplete.";
            _notices.Add(Doubts.In(now.Quarter, NoticeTopic.LostData, text, [], now.Kind));
        }
    }

    /// <summary>Data that stops in an earlier month shows as that month's. Data that stops in the last one would pass for the quarter's end.</summary>
    private void NoteEarlyEnd(Roster last)
    {
        const int Week = 7;
        if (last.LastDailyDate is { } end && Month.Of(end) == last.Quarter.LastMonth && end.AddDays(Week) < last.Quarter.LastDay)
        {
            _notices.Add(Doubts.In(last.Quarter, NoticeTopic.LostData, $"The {last.Kind.Title()} stop on {end:yyyy-MM-dd}, before the quarter's end.", [], last.Kind));
        }
    }

    private bool Has(InputKind kind, Quarter quarter, Party firm) => _rosters.TryGetValue((kind, quarter), out var roster) && roster.Has(firm);

    private bool HasProbability(Party firm, Quarter quarter) =>
        Has(InputKind.Edf, quarter, firm) || nodes.GetValueOrDefault(quarter, []).Any(node => node.Firm == firm.Firm && node.DefaultProbability is not null);
}
