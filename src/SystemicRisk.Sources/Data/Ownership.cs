using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources;

/// <summary>Who controls whom on any day, and each entity's name and country, from the structure files of the National Information Center.</summary>
public sealed class Ownership
{
    private const string UnitedStates = "USA";

    /// <summary>NIC lists these beside countries.</summary>
    private static readonly string[] Domestic = [UnitedStates, "PUERTO RICO", "GUAM", "AMERICAN SAMOA", "VIRGIN ISLANDS OF THE U.S.", "U.S. VIRGIN ISLANDS", "NORTHERN MARIANA ISLANDS"];

    private readonly ILookup<string, Holding> _byHeld;
    private readonly HashSet<string> _holders;
    private readonly Dictionary<string, Track> _entities = [];

    /// <param name="tables">The tracks of each of NIC's files, earliest first. A later file replaces all that an earlier one says of who holds an entity.</param>
    internal Ownership(IEnumerable<IReadOnlyList<Track>> tables)
    {
        var holdings = new Dictionary<string, List<Holding>>();
        foreach (var tracks in tables)
        {
            foreach (var entity in tracks.Where(track => track.Count == 0))
            {
                _entities[entity.Id] = entity;
            }

            foreach (var held in tracks.Where(track => track.Count > 0).Select(Holding.From).GroupBy(holding => holding.Held))
            {
                holdings[held.Key] = [.. held];
            }
        }

        _byHeld = holdings.Values.SelectMany(held => held).ToLookup(holding => holding.Held);
        _holders = [.. holdings.Values.SelectMany(held => held).Select(holding => holding.Holder)];
    }

    public bool IsEmpty => _byHeld.Count + _entities.Count == 0;

    public string? NameOf(string? rssd) => _entities.GetValueOrDefault(rssd ?? "")?.Label(Label.Name);

    public string? CountryOf(string? rssd) => _entities.GetValueOrDefault(rssd ?? "")?.Label(Label.Country);

    /// <summary>Those who control an entity at a quarter's end, from its direct holder up. Of several at one step, the one with the most equity.</summary>
    public IReadOnlyList<string> Holders(string rssd, Quarter quarter)
    {
        if (!_byHeld.Contains(rssd))
        {
            return [];
        }

        var chain = new List<string> { rssd };
        int day = quarter.LastDay.DayNumber;

        // Some entities hold each other.
        while (_byHeld[chain[^1]].Where(holding => holding.First <= day && day <= holding.Last && !chain.Contains(holding.Holder)).MaxBy(holding => holding.Equity) is { } direct)
        {
            chain.Add(direct.Holder);
        }

        return chain[1..];
    }

    /// <summary>Whether an entity, or any that controls it at a quarter's end, is abroad; null where the files do not settle it.</summary>
    public bool? IsForeignOwned(string rssd, Quarter quarter)
    {
        var countries = Holders(rssd, quarter).Prepend(rssd).Select(CountryOf).ToList();
        return countries.Exists(country => country is not null && !Domestic.Contains(country)) ? true
            : countries[^1] is not null && (_byHeld.Contains(rssd) || _holders.Contains(rssd)) ? false
            : null;
    }

    /// <summary>A bank's holders. The FDIC names only the top one, which may be a foreign parent or none; the filer is then lower in NIC's chain. An id of zero or NaN is unknown.</summary>
    internal IReadOnlyList<string> HoldersOfBank(double rssd, double topHolder, Quarter quarter)
    {
        var chain = !IsEmpty && rssd > 0 ? Holders(IdOf(rssd), quarter) : [];
        return topHolder > 0 && IdOf(topHolder) is var top && !chain.Contains(top) ? [.. chain, top] : chain;
    }

    /// <summary>An RSSD id, which a track holds as a whole number, as text.</summary>
    internal static string IdOf(double rssd) => $"{(long)rssd}";

    private sealed record Holding(string Held, string Holder, int First, int Last, double Equity)
    {
        public static Holding From(Track link) => new(
            link.Id[..link.Id.IndexOf(Track.Separator)],
            $"{link[Field.Holder][0]:0}",
            (int)link[Field.From][0],
            (int)link[Field.To][0],
            link[Field.EquityShare][0] is >= 0 and var share ? share : 0);
    }
}
