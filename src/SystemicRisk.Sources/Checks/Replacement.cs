using SystemicRisk.Sources.Checks;
using SystemicRisk.Sources.Data;
using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources;

/// <summary>Holds a file against the one that it supersedes, which no <see cref="Dataset"/> ever has beside it.</summary>
public static class Replacement
{
    /// <summary>Each new download loses a few rows, as small firms withdraw a filing and series are discontinued.</summary>
    private const double MostLostRows = 0.05;

    /// <summary>The share of the latest quarter from which the firms that are lost can move a headline.</summary>
    private const double MostLostWeight = 0.005;

    /// <summary>The doubts about the later file. It is never blamed for differing from a file that is itself the wrong one.</summary>
    /// <param name="earlier">The file that is superseded, under another name than its successor.</param>
    /// <param name="later">Its successor.</param>
    /// <param name="options">Its <see cref="CheckOptions.Trusted"/> says whether a report has relied on the earlier file.</param>
    /// <exception cref="InputException">The later file is a unit apart from a sound one, or has lost much of one that a report relied on.</exception>
    public static IReadOnlyList<Notice> Check(ParsedDrop earlier, ParsedDrop later, CheckOptions options)
    {
        var merge = new DatasetMerge([earlier, later], null);
        var units = new UnitChecks(merge, options);
        var laterFiles = later.Tables.Select(table => table.Name).ToHashSet();
        bool IsBetween(Comparison comparison) => comparison.IsLikeForLike && laterFiles.Contains(comparison.Subject.File) != laterFiles.Contains(comparison.Other.File);

        List<Slip> slips = [.. units.Slips.Where(slip => IsBetween(slip.Conflict) && laterFiles.Contains(slip.Culprit.File))];
        if (slips.Find(slip => slip.IsRefused && slip.Verdict.Grounds is not null) is { } refused)
        {
            throw refused.ToRefusal();
        }

        return
        [
            .. slips.Take(1).Select(slip => slip.ToDoubt()),
            .. units.ConflictsIn(IsBetween).Where(jump => jump.IsDoubt),
            .. earlier.Kinds.SelectMany(kind => Losses(kind, merge, units.Sizes, (earlier.Name, later.Name), laterFiles, options)),
        ];
    }

    /// <summary>Whether a file says the same as another up to a quarter's end and ends no sooner, as a history does after it has only been added to.</summary>
    public static bool AgreeThrough(ParsedDrop earlier, ParsedDrop later, Quarter quarter)
    {
        static DateOnly? End(ParsedDrop drop) => RowsThrough(drop, DateOnly.MaxValue).Max(rows => (DateOnly?)rows.Track.Dates[^1]);

        var (before, after) = (RowsThrough(earlier, quarter.LastDay), RowsThrough(later, quarter.LastDay));
        return before.Count == after.Count && End(later) >= End(earlier)
            && before.Zip(after).All(pair => pair.First.Kind == pair.Second.Kind && AreAlike(pair.First.Track, pair.Second.Track));
    }

    /// <summary>Whether neither file can overrule the other up to a quarter's end. A series is known by its name, but a firm may go by different ids.</summary>
    public static bool AreApartThrough(ParsedDrop one, ParsedDrop other, Quarter quarter)
    {
        static (InputKind, string) Subject((InputKind Kind, Track Track) rows) =>
            (rows.Kind, rows.Kind is InputKind.Series or InputKind.Market or InputKind.FinancialAccounts ? rows.Track.Id : "");

        return !RowsThrough(one, quarter.LastDay).Select(Subject).Intersect(RowsThrough(other, quarter.LastDay).Select(Subject)).Any();
    }

    private static List<(InputKind Kind, Track Track)> RowsThrough(ParsedDrop drop, DateOnly last) =>
    [
        .. from table in drop.Tables
           from panel in table.Panels
           from track in panel.Tracks
           let kept = track.Through(last)
           where kept.Count > 0
           select (panel.Kind, kept),
    ];

    private static bool AreAlike(Track one, Track other)
    {
        static IEnumerable<KeyValuePair<string, string>> Labels(Track track) =>
            track.Labels.Where(label => label.Key != Label.Line).OrderBy(label => label.Key, StringComparer.Ordinal);

        return one.Id == other.Id
            && one.Dates.SequenceEqual(other.Dates)
            && Labels(one).SequenceEqual(Labels(other))
            && one.Fields.Names.Union(other.Fields.Names).All(field => one[field].SequenceEqual(other[field]));
    }

    /// <summary>Rows dated over a year after all of the later file, which is hardly shorter without them, had a wrong date and are no loss.</summary>
    private static void ForgetMisdated(HashSet<(Party Party, Quarter Quarter)> had, HashSet<(Party Party, Quarter Quarter)> has)
    {
        if (has.Count > 0 && had.Count - has.Count <= Math.Max(1, MostLostRows * had.Count))
        {
            var last = has.Max(cell => cell.Quarter);
            had.RemoveWhere(cell => cell.Quarter - last > Completeness.Reach);
        }
    }

    private static IEnumerable<Notice> Losses(InputKind kind, DatasetMerge merge, Sizes sizes, (string Earlier, string Later) names, HashSet<string> laterFiles, CheckOptions options)
    {
        var sides = merge.Sources(kind).ToLookup(source => laterFiles.Contains(source.File), source => source.Track);
        var (had, has) = (QuartersOf(kind, sides[false], merge.Firms), QuartersOf(kind, sides[true], merge.Firms));
        ForgetMisdated(had, has);
        var lost = had.Except(has).ToList();
        if (lost.Count == 0)
        {
            return [];
        }

        var latest = had.Max(cell => cell.Quarter);
        var (weights, measure) = sizes.Weigh([.. had.Where(cell => cell.Quarter == latest).Select(cell => cell.Party)], latest);
        List<Party> gone = [.. lost.Where(cell => cell.Quarter == latest).Select(cell => cell.Party).OrderByDescending(party => weights[party])];
        double share = gone.Sum(party => weights[party]) / weights.Values.Sum();
        string finding = gone.Count == 0
            ? $"it lacks {Figures.Percent((double)lost.Count / had.Count)} of the history in {names.Earlier}, which it replaces."
            : $"it lacks {gone.Count:N0} of the {weights.Count:N0} {Entries(kind)} in {names.Earlier}, which it replaces"
                + $"{(measure is null ? "" : $", with {Figures.Percent(share)} of the {measure}")}: {Figures.Some(gone, 3)}.";

        bool canBeGap = kind is InputKind.Y9c or InputKind.Nodes or InputKind.Holdings or InputKind.Edf or InputKind.Equity;
        if (canBeGap && share > options.MissingShare && options.Trusted.Contains(names.Earlier) && !options.CompleteQuarters.Contains(latest))
        {
            throw new InputException(names.Later, $"{finding} It is incomplete.");
        }

        // One of some dozens of firms of unknown size may be a large one. Of thousands of banks or series, each download loses a few.
        bool matters = lost.Count > MostLostRows * had.Count || share >= (canBeGap ? MostLostWeight : MostLostRows);
        return matters ? [new(NoticeKind.DataQuality, $"{names.Later}: {finding} It may be cut short.") { Topic = NoticeTopic.LostData }] : [];
    }

    private static string Entries(InputKind kind) => kind switch
    {
        InputKind.Repo or InputKind.Exposures => "positions",
        InputKind.InsuredDeposits or InputKind.CallReport or InputKind.BankLinks or InputKind.InsuredBanks or InputKind.Failures => "banks",
        _ => Doubts.Parties(kind),
    };

    private static HashSet<(Party Party, Quarter Quarter)> QuartersOf(InputKind kind, IEnumerable<Track> tracks, FirmDirectory firms)
    {
        var cells = new HashSet<(Party, Quarter)>();
        foreach (var track in tracks)
        {
            if (kind == InputKind.InsuredBanks)
            {
                cells.UnionWith(track[Fdic.BankSheet.Cert].Select(cert => (Party.Of($"bank:{cert}"), Quarter.Of(track.Dates[0]))));
                continue;
            }

            var party = Party.Of(kind, track, firms);
            for (int row = 0; row < track.Count; row = track.CountThrough(Quarter.Of(track.Dates[row]).LastDay))
            {
                cells.Add((party, Quarter.Of(track.Dates[row])));
            }
        }

        return cells;
    }
}
