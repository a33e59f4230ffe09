using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Linking;

/// <summary>A firm's history in one kind of input.</summary>
internal readonly record struct DescribedTrack(InputKind Kind, Track Track);

/// <summary>Ids in sets, each of which is one firm, and the histories that each set has.</summary>
internal sealed class FirmSets
{
    /// <summary>A firm has one id of each of these for life. Tickers and CUSIPs change, and each class of shares has a PERMNO.</summary>
    private static readonly string[] Permanent = ["mkmv_id", "entityid", "pid", Label.Permco, Label.Gvkey];

    private readonly Dictionary<FirmKey, Members> _sets = [];

    public IEnumerable<FirmKey> Keys => _sets.Keys;

    /// <summary>In the order in which their first ids were met.</summary>
    public IEnumerable<Members> All => _sets.Values.Distinct();

    public Members this[FirmKey key] => _sets[key];

    /// <summary>Two sets cannot be one firm if they differ in a permanent id, or have the same kind of data for the same days.</summary>
    /// <param name="first">One set.</param>
    /// <param name="second">The other.</param>
    /// <param name="alsoBy">Further schemes in which they must not differ.</param>
    public static bool Clash(Members first, Members second, params string[] alsoBy)
    {
        bool Differ(string scheme) => first.Keys.Exists(key => key.Scheme == scheme) && second.Keys.Exists(key => key.Scheme == scheme);
        bool Overlap(DescribedTrack one, DescribedTrack other) =>
            one.Kind == other.Kind && one.Track.Dates[0] <= other.Track.Dates[^1] && other.Track.Dates[0] <= one.Track.Dates[^1]
            && one.Track.Label(Label.RiskNeutral) == other.Track.Label(Label.RiskNeutral);
        return first != second && (Permanent.Concat(alsoBy).Any(Differ) || first.Histories.Exists(one => second.Histories.Exists(other => Overlap(one, other))));
    }

    public Members? Find(FirmKey key) => _sets.GetValueOrDefault(key);

    /// <summary>Either id may be new.</summary>
    public Members Join(FirmKey first, FirmKey second)
    {
        Members kept = SetOf(first), other = SetOf(second);
        if (kept != other)
        {
            kept.Keys.AddRange(other.Keys);
            kept.Histories.AddRange(other.Histories);
            other.Keys.ForEach(key => _sets[key] = kept);
        }

        return kept;
    }

    private Members SetOf(FirmKey key) => _sets.TryGetValue(key, out var known) ? known : _sets[key] = new Members { Keys = { key } };

    internal sealed class Members
    {
        public List<FirmKey> Keys { get; } = [];

        public List<DescribedTrack> Histories { get; } = [];

        /// <summary>Whether its data could be from between two days. A set without data could.</summary>
        public bool Touches(DateOnly? from, DateOnly? to) =>
            Histories.Count == 0 || Histories.Exists(history => !(history.Track.Dates[0] > to) && !(history.Track.Dates[^1] < from));
    }
}
