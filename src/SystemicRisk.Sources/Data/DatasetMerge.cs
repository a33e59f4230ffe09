using SystemicRisk.Sources.Checks;
using SystemicRisk.Sources.Linking;
using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Data;

/// <summary>Turns the panels of many drops into the typed parts of one <see cref="Dataset"/>.</summary>
internal sealed class DatasetMerge
{
    private readonly ILookup<InputKind, ParsedTable> _tables;
    private readonly DateOnly _lastDay;
    private readonly Dictionary<string, int> _order = [];
    private ILookup<InputKind, Quarter> _gaps = Array.Empty<Quarter>().ToLookup(_ => default(InputKind));

    public DatasetMerge(IReadOnlyList<ParsedDrop> drops, Quarter? last, bool linksByEvidence = true)
    {
        var tables = drops.SelectMany(drop => drop.Tables).ToList();
        (Tables, Last) = (tables, last);
        _tables = tables.ToLookup(table => table.Kind);
        tables.ForEach(table => _order.TryAdd(table.Name, _order.Count));
        _lastDay = last?.LastDay ?? DateOnly.MaxValue;
        Notices.AddRange(tables.SelectMany(table => table.Notices
            .Where(notice => notice.Periods.Count == 0 || notice.Periods[0].LastDay <= _lastDay)
            .Select(notice => notice with { Text = $"{table.Name}: {notice.Text}", Periods = [.. notice.Periods.Where(period => period.LastDay <= _lastDay)] })));

        InputKind[] withFirms = [InputKind.Nodes, InputKind.Holdings, InputKind.BalanceSheets, InputKind.Equity, InputKind.Edf];
        List<DescribedTrack> described = [.. withFirms.SelectMany(Sources, (kind, source) => new DescribedTrack(kind, source.Track))];
        Ownership = new Ownership(Undated(InputKind.Structure));
        Firms = FirmLinker.Link(described, Undated(InputKind.Firms), Sources(InputKind.Y9c).Select(source => source.Track), Ownership, _lastDay, linksByEvidence, Notices);
        KindsWithData.UnionWith(new[] { InputKind.Firms, InputKind.Structure }.Where(_tables.Contains));
    }

    /// <summary>In order of arrival, and not cut.</summary>
    public IReadOnlyList<ParsedTable> Tables { get; }

    /// <summary>The quarter that the merge is cut at.</summary>
    public Quarter? Last { get; }

    public FirmDirectory Firms { get; }

    public Ownership Ownership { get; }

    public List<Notice> Notices { get; } = [];

    public HashSet<InputKind> KindsWithData { get; } = [];

    public static IReadOnlyList<RepoPosition> RepoPositions(List<Track> tracks) =>
    [
        .. tracks
            .Select(track => (Track: track, Ids: track.Id.Split(Track.Separator), Collateral: track[Field.Collateral], Loan: track[Field.Loan]))
            .SelectMany(book => book.Track.Dates.Select((date, row) => new RepoPosition(date, book.Ids[0], book.Ids[1], book.Collateral[row], book.Loan[row])))
            .OrderBy(position => position.Date),
    ];

    /// <summary>Each file's tracks of a kind, earliest file first, cut at the last day. Links hold on both sides of their date, and are not cut.</summary>
    public IEnumerable<SourcedTrack> Sources(InputKind kind) =>
        from table in _tables[kind]
        from panel in table.Panels
        from track in panel.Tracks
        let kept = kind == InputKind.BankLinks ? track : WithoutGaps(kind, track.Through(_lastDay))
        where kept.Count > 0
        select new SourcedTrack(kept, table.Name);

    /// <summary>A table's place in the order of arrival.</summary>
    public int OrderOf(string file) => _order[file];

    public ParsedTable Table(string file, InputKind kind) => _tables[kind].First(table => table.Name == file);

    /// <summary>The table that a merged row came from: the last that has the party's fields on that date, else the last that has its quarter.</summary>
    public ParsedTable Origin(InputKind kind, Party party, DateOnly date, string[] fields)
    {
        bool HasRow(Track track) => track.Between(Month.Of(date).FirstDay, date).Count > 0 && Party.Of(kind, track, Firms) == party
            && (fields.Length == 0 || fields.Any(field => track.Id == field || track[field].HasValues));

        var tables = _tables[kind].Where(table => table.Quarters.Contains(Quarter.Of(date))).ToList();
        return tables.FindLast(table => table.Panels.Any(panel => panel.Tracks.Any(HasRow))) ?? tables.LastOrDefault() ?? _tables[kind].Last();
    }

    /// <summary>From now on, no source has rows in its incomplete quarters.</summary>
    public void LeaveOut(IEnumerable<IncompleteQuarter> gaps) => _gaps = gaps.ToLookup(gap => gap.Kind, gap => gap.Quarter);

    public List<Track> Tracks(InputKind kind) => Merged(kind, Sources(kind));

    public SortedDictionary<Quarter, FilingQuarter> Filings(InputKind kind) => ByQuarter(kind, (quarter, tracks) =>
    {
        var filings = tracks.Select(track => new Filing(track)).OrderBy(filing => filing.Rssd.Length).ToList();
        return new FilingQuarter(quarter, kind == InputKind.Y9c ? NestedFilers.KeepTop(filings, quarter, Notices) : filings);
    });

    public SortedDictionary<Quarter, IReadOnlyList<Node>> Nodes() => ByQuarter<IReadOnlyList<Node>>(InputKind.Nodes, (_, tracks) =>
    [
        .. tracks.Select(track => new Node(
            track.Id,
            Firms.Of(track),
            track[Field.TotalAssets][^1],
            track[Field.OutsideAssets][^1],
            track[Field.NetWorth][^1],
            track[Field.Connectivity][^1],
            track[Field.Pd][^1] is >= 0 and var probability ? probability : null)),
    ]);

    /// <summary>A later file's row replaces a bank's whole portfolio, or classes that it no longer has would count twice.</summary>
    public SortedDictionary<Quarter, IReadOnlyList<Portfolio>> Holdings()
    {
        Portfolio Read(Track track) => new(
            track.Id,
            Firms.Of(track),
            track[Field.NetWorth][^1],
            track.Fields.Names.Except([Field.TotalAssets, Field.NetWorth]).ToDictionary(name => name, name => track[name][^1]));

        SortedDictionary<Quarter, IReadOnlyList<Portfolio>> quarters = [];
        foreach (var sources in ByFirm(InputKind.Holdings).GroupBy(source => Quarter.Of(source.Track.Dates[0])))
        {
            var byId = sources.ToLookup(source => source.Track.Id, source => source.Track);
            quarters[sources.Key] = [.. Merged(InputKind.Holdings, sources).Select(merged => Read(byId[merged.Id].Last(track => track.Dates[^1] == merged.Dates[^1])))];
        }

        return quarters;
    }

    public SortedDictionary<Quarter, IReadOnlyList<Exposure>> Exposures() => ByQuarter<IReadOnlyList<Exposure>>(InputKind.Exposures, (_, tracks) =>
    {
        var lastDate = tracks.Max(track => track.Dates[^1]);
        return
        [
            .. from track in tracks
               where track.Dates[^1] == lastDate
               let ids = track.Id.Split(Track.Separator)
               select new Exposure(ids[0], ids[1], track[Field.Amount][^1], track.Labels[Label.File], long.Parse(track.Labels[Label.Line])),
        ];
    });

    public (List<EdfHistory> Newest, List<EdfHistory> Prior) Edf()
    {
        var (newest, prior) = EdfVersions.Split([.. ByFirm(InputKind.Edf)], Notices);
        List<EdfHistory> Histories(List<SourcedTrack> sources) => [.. Alive(Merged(InputKind.Edf, sources)).Select(track => new EdfHistory(track, Firms.Of(track)))];
        var histories = Histories(newest);
        Notices.AddRange(RiskNeutralEdfs.Notices(histories, Sources(InputKind.Edf).Select(source => source.Track).Where(RiskNeutralEdfs.IsOne).DistinctBy(Firms.Of).Count()));
        return (histories, Histories(prior));
    }

    /// <summary>A zero in either column means that the firm did not trade, even where the other comes from another file.</summary>
    public List<EquityHistory> Equity() =>
    [
        .. from track in Alive(Merged(InputKind.Equity, ByFirm(InputKind.Equity))).Select(VendorReturns.Joined)
           let price = track[Field.Price]
           let value = track[Field.MarketCap]
           let traded = track.Where(row => price[row] != 0 && value[row] != 0 && (price[row] > 0 || value[row] > 0))
           where traded.Count > 0
           select new EquityHistory(traded, Firms.Of(traded)),
    ];

    /// <summary>A firm's two totals may come from different files, and a date counts where it has both.</summary>
    public List<BalanceSheetHistory> BalanceSheets()
    {
        var tracks = Merged(InputKind.BalanceSheets, ByFirm(InputKind.BalanceSheets))
            .ConvertAll(track => track.Where(row => track[Field.TotalAssets][row] > 0 && track[Field.TotalLiabilities][row] >= 0));
        if (tracks.FindAll(track => track.Count == 0) is [_, ..] halves)
        {
            string firms = Spelling.Clip(string.Join(", ", halves.Select(track => track.Id)), 120);
            Notices.Add(new(NoticeKind.DataQuality, $"These firms have no date with both total assets and total liabilities, and so no balance sheet: {firms}."));
        }

        return [.. tracks.Where(track => track.Count > 0).Select(track => new BalanceSheetHistory(track, Firms.Of(track)))];
    }

    /// <summary>Gives all tracks of one firm the id that its first file used, and keeps apart two firms whose ids read alike.</summary>
    public IEnumerable<SourcedTrack> ByFirm(InputKind kind)
    {
        var ids = new Dictionary<Firm, string>();
        var taken = new HashSet<string>();
        foreach (var (track, file) in kind == InputKind.Edf ? RiskNeutralEdfs.WhereNoOthers([.. Sources(kind)], Firms) : Sources(kind))
        {
            var firm = Firms.Of(track);
            if (!ids.TryGetValue(firm, out string? id))
            {
                var (scheme, shown) = Firms.Shown(track);
                ids[firm] = id = taken.Add(shown) ? shown : $"{shown} ({scheme})";
            }

            yield return new SourcedTrack(track.Renamed(id), file);
        }
    }

    /// <summary>The tracks of each table of a kind that has no dated rows.</summary>
    private List<IReadOnlyList<Track>> Undated(InputKind kind) => [.. _tables[kind].SelectMany(table => table.Panels).Select(panel => panel.Tracks)];

    private Track WithoutGaps(InputKind kind, Track track) =>
        _gaps.Contains(kind) ? track.Where(row => !_gaps[kind].Contains(Quarter.Of(track.Dates[row]))) : track;

    private IEnumerable<Track> Alive(List<Track> tracks) =>
        tracks.Select(track => track.Through(Firms.Of(track).BankruptcyDate ?? DateOnly.MaxValue)).Where(track => track.Count > 0);

    private List<Track> Merged(InputKind kind, IEnumerable<SourcedTrack> sources)
    {
        var merger = new PanelMerger(kind);
        var tracks = merger.MergeById(sources);
        Notices.AddRange(merger.Notices);
        if (tracks.Count > 0)
        {
            KindsWithData.Add(kind);
        }

        return tracks;
    }

    private SortedDictionary<Quarter, T> ByQuarter<T>(InputKind kind, Func<Quarter, List<Track>, T> view) => new(
        (kind == InputKind.Nodes ? ByFirm(kind) : Sources(kind))
            .GroupBy(source => Quarter.Of(source.Track.Dates[0]))
            .ToDictionary(same => same.Key, same => view(same.Key, Merged(kind, same))));
}
