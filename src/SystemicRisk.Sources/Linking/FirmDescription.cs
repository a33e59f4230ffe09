using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Linking;

/// <summary>Puts together what all inputs say of one firm. The later input wins, and a firms file over all others.</summary>
internal static class FirmDescription
{
    /// <param name="set">Its ids.</param>
    /// <param name="described">Its histories, earliest file first.</param>
    /// <param name="declared">Its rows in firms files that have no dates.</param>
    /// <param name="dated">Its dated links to filers, the latest first.</param>
    /// <param name="lastRssd">The filer that a dated link leaves it with.</param>
    /// <param name="ownership">NIC's names and countries.</param>
    public static Firm Of(FirmSets.Members set, List<Track> described, List<Track> declared, List<DatedRow> dated, string? lastRssd, Ownership ownership)
    {
        List<Track> datedRows = [.. dated.Select(row => row.Row).Reverse()], stated = [.. datedRows, .. declared], tracks = [.. described, .. declared];
        static string? Latest(List<Track> from, string label) => from.Select(track => track.Label(label)).LastOrDefault(text => text is not null);
        string? Any(string label) => Latest(tracks, label) ?? Latest(datedRows, label);

        string? rssd = Latest(tracks, Label.Rssd) ?? lastRssd;
        var ids = Label.ShownSchemes
            .SelectMany(scheme => tracks.Select(track => track.Label(scheme)).Append(scheme == Label.Rssd ? rssd : null).OfType<string>(), (scheme, id) => (Scheme: scheme, Id: id))
            .Distinct()
            .ToList();

        // A ticker that has passed to another firm is not this one's key, though it may still be its best name.
        var own = ids.FindAll(id => id.Id == rssd || set.Keys.Contains(FirmKey.Of(id.Scheme, id.Id)));
        int? sic = Any(Label.Sic) is { } code ? int.Parse(code) : null;
        string? industry = Latest(tracks, Label.Industry), declaredSector = Latest(stated, Label.Sector);
        return new Firm
        {
            Name = Any(Label.Name) ?? ownership.NameOf(rssd) ?? ids[0].Id,
            Ids = [.. own.Concat(ids).Select(id => id.Id).Distinct()],
            IdsByScheme = own.ToLookup(id => id.Scheme, id => id.Id),
            Rssd = rssd,
            Links = Links(set, tracks, dated),
            IsNoFiler = Latest(declared, Label.NoRssd) is not null,
            DeclaredSector = declaredSector,
            Sector = declaredSector ?? (industry is null ? Sectors.FromSic(sic) : Sectors.FromText(industry)),
            Sic = sic,
            Country = Any(Label.Country) ?? ownership.CountryOf(rssd),
            ForeignOwned = Latest(stated, Label.ForeignOwned) == bool.TrueString,
            BankruptcyDate = Latest(stated, Label.BankruptcyDate) is { } date ? DateOnly.ParseExact(date, "O") : null,
        };
    }

    private static List<FirmLink> Links(FirmSets.Members set, List<Track> tracks, List<DatedRow> dated)
    {
        string? EvidenceFor(string rssd) => tracks.Where(track => track.Label(Label.Rssd) == rssd).Select(track => track.Label(Label.Evidence)).LastOrDefault(evidence => evidence is not null);
        var undated = set.Keys.Where(key => key.Scheme == Label.Rssd).Select(key => new FirmLink(key.Id, null, null, EvidenceFor(key.Id))).ToList();
        var inTurn = dated.Where(row => !undated.Exists(link => link.Rssd == row.Rssd)).Select(row => new FirmLink(row.Rssd!, row.From, row.To, row.Row.Label(Label.Evidence)));
        return [.. inTurn.Reverse().Distinct(), .. undated];
    }
}
