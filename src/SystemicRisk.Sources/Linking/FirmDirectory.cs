using SystemicRisk.Sources.Linking;
using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources;

/// <summary>
/// Links the ids of all inputs into firms. Ids that share a row are one firm. A column called <c>id</c> says nothing
/// of its scheme, so it also matches the same text under another scheme, where only one firm has that text.
/// </summary>
public sealed class FirmDirectory
{
    private readonly Dictionary<FirmKey, Firm> _firms = [];
    private readonly Dictionary<Firm, FirmSets.Members> _members = [];
    private readonly ILookup<string, Firm> _byText;
    private readonly ILookup<string, (Firm Firm, FirmLink Link)> _byFiler;

    /// <param name="described">Tracks of EDFs, nodes, equity and balance sheets, earliest file first.</param>
    /// <param name="declared">Rows of firms files that have no dates, earliest first. They overrule the others.</param>
    /// <param name="dated">Rows that have.</param>
    /// <param name="ownership">Gives the names and countries that no other input does.</param>
    /// <param name="notices">Takes a notice where firms share a ticker, or links contradict each other.</param>
    internal FirmDirectory(IReadOnlyList<DescribedTrack> described, IReadOnlyList<Track> declared, IReadOnlyList<DatedRow> dated, Ownership ownership, List<Notice> notices)
    {
        var sets = JoinUndated(described, declared, notices);
        var datedLinks = new DatedLinks(sets, dated, notices);
        var declarations = declared.ToLookup(track => sets[FirmKey.Own(track)]);
        var descriptions = described.ToLookup(history => sets[FirmKey.Own(history.Track)], history => history.Track);
        var datedRows = datedLinks.ToFilers.ToLookup(row => datedLinks.FirmOf(row)!);
        var lastRows = datedLinks.ToFilers.DistinctBy(row => row.Rssd).ToHashSet();
        foreach (var set in sets.All)
        {
            // A filer's id is the key of one firm only, the last to have it.
            string? lastRssd = datedRows[set].FirstOrDefault() is { } last && lastRows.Contains(last) && sets.Find(new FirmKey(Label.Rssd, last.Rssd!)) is null ? last.Rssd : null;
            var firm = FirmDescription.Of(set, [.. descriptions[set]], [.. declarations[set]], [.. datedRows[set]], lastRssd, ownership);
            _members[firm] = set;
            set.Keys.ForEach(key => _firms[key] = firm);
            if (lastRssd is not null)
            {
                _firms[new FirmKey(Label.Rssd, lastRssd)] = firm;
            }
        }

        All = [.. _members.Keys];
        _byText = _firms.ToLookup(pair => pair.Key.Id, pair => pair.Value);
        _byFiler = All.SelectMany(firm => firm.Links, (firm, link) => (Firm: firm, Link: link)).OrderByDescending(pair => pair.Link.To ?? DateOnly.MaxValue).ToLookup(pair => pair.Link.Rssd);
    }

    /// <summary>Every firm of the firms, EDF, nodes, equity and balance-sheet inputs. An FR Y-9C filer is among them only if it is linked to one of those.</summary>
    public IReadOnlyList<Firm> All { get; }

    /// <summary>Filers that unlinked firms may be, on evidence too weak to link them or with automatic links turned off.</summary>
    public IReadOnlyList<SuggestedLink> Suggestions { get; internal set; } = [];

    /// <summary>The firm behind an FR Y-9C or FR Y-15 filer, if another input names it; of several in turn, the last.</summary>
    public Firm? ByRssd(string rssd) => _byFiler.Contains(rssd) ? _byFiler[rssd].First().Firm : Unlabelled(rssd);

    /// <summary>The firm behind a filer in one quarter.</summary>
    public Firm? ByRssd(string rssd, Quarter quarter) =>
        _byFiler.Contains(rssd) ? _byFiler[rssd].Where(pair => pair.Link.HoldsIn(quarter)).Select(pair => pair.Firm).FirstOrDefault() : Unlabelled(rssd);

    /// <summary>The day on which a filer's last link ended, where that is before the quarter's end and none holds then.</summary>
    public DateOnly? LinkEnd(string rssd, Quarter quarter) =>
        ByRssd(rssd, quarter) is null ? _byFiler[rssd].Select(pair => pair.Link.To).Where(end => end < quarter.LastDay).Max() : null;

    /// <summary>The one firm that goes by <paramref name="id"/> under any scheme, in any letter case; null where none or several do.</summary>
    public Firm? Find(string id) => _byText[id.ToUpperInvariant()].Union(_byText[FirmKey.Plain(id)]).ToList() is [var only] ? only : null;

    internal Firm Of(Track track) => _firms[FirmKey.Own(track)];

    /// <summary>Each id under its scheme, with its firm's place in <see cref="All"/>.</summary>
    internal IEnumerable<string> Keys()
    {
        var places = All.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return _firms.Select(pair => $"{places[pair.Value]} {pair.Key.Scheme} {pair.Key.Id}");
    }

    internal FirmSets.Members MembersOf(Firm firm) => _members[firm];

    /// <summary>The scheme and id that name a track's firm in results: the likeliest of its file's ids that is this firm's and no other's.</summary>
    internal (string Scheme, string Id) Shown(Track track)
    {
        string own = track.Labels[Label.Scheme];
        bool IsThisFirms(string scheme) => track.Label(scheme) is { } id && _firms.GetValueOrDefault(FirmKey.Of(scheme, id)) == Of(track);
        string shown = own is Label.Permno or Label.Permco or Label.Gvkey ? Label.ShownSchemes.First(IsThisFirms) : own;
        return (shown, track.Labels[shown]);
    }

    private static FirmSets JoinUndated(IReadOnlyList<DescribedTrack> described, IReadOnlyList<Track> declared, List<Notice> notices)
    {
        var former = SharedIds.Former(described.Select(history => history.Track), notices);
        var sets = new FirmSets();
        foreach (var track in declared.Concat(described.Select(history => history.Track)))
        {
            var own = FirmKey.Own(track);
            var keys = FirmKey.All(track).Where(key => !former.Contains((own, key))).ToList();
            keys.ForEach(key => sets.Join(keys[0], key));
        }

        // A CIK is as long as an RSSD id, and would match one by chance.
        foreach (var same in sets.Keys.Where(key => key.Scheme != Label.Cik).GroupBy(key => key.Id).ToList())
        {
            var named = same.Where(key => key.Scheme != Label.AnyId).DistinctBy(key => sets[key]).ToList();
            if (named.Count == 1 && same.Any(key => key.Scheme == Label.AnyId))
            {
                sets.Join(named[0], new FirmKey(Label.AnyId, same.Key));
            }
        }

        foreach (var history in described)
        {
            sets[FirmKey.Own(history.Track)].Histories.Add(history);
        }

        return sets;
    }

    private Firm? Unlabelled(string rssd) => _firms.GetValueOrDefault(new FirmKey(Label.AnyId, rssd)) is { Links.Count: 0 } firm ? firm : null;
}
