using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Linking;

/// <summary>Makes the directory of firms: first from the links that the inputs give, and then with those that the evidence leaves no doubt of.</summary>
internal static class FirmLinker
{
    private const int MostNamed = 8;

    /// <param name="described">The firms' histories, earliest file first.</param>
    /// <param name="tables">The rows of each firms file, earliest first.</param>
    /// <param name="filings">The FR Y-9C filings, earliest file first.</param>
    /// <param name="ownership">NIC's structure.</param>
    /// <param name="lastDay">Links that begin later are left out.</param>
    /// <param name="automatic">Whether strong matches are linked, or only suggested.</param>
    /// <param name="notices">Takes what was linked and what is suggested.</param>
    public static FirmDirectory Link(
        List<DescribedTrack> described, List<IReadOnlyList<Track>> tables, IEnumerable<Track> filings, Ownership ownership, DateOnly lastDay, bool automatic, List<Notice> notices)
    {
        var declared = tables.SelectMany(rows => rows).Where(row => !DatedRow.IsOne(row)).ToList();
        var dated = tables.SelectMany(rows => DatedLinks.Read(rows, lastDay)).ToList();
        var given = new FirmDirectory(described, declared, dated, ownership, notices);
        if (!filings.Any() || given.All.All(firm => firm.Links.Count > 0 || firm.IsNoFiler))
        {
            return given;
        }

        var filers = new FilerBooks(filings);
        var matches = new LinkMatcher(given, filers).Find().ConvertAll(match => automatic ? match : match with { Doubt = match.Doubt ?? "automatic links are turned off" });
        var sure = matches.Where(match => match.Doubt is null).ToList();
        foreach (var ofFirm in sure.GroupBy(match => match.Firm))
        {
            var inTurn = ofFirm.OrderBy(match => match.Books!.Quarters[0]).ToList();
            if (inTurn is [var only])
            {
                declared.Add(Row(given, only));
            }
            else
            {
                dated.AddRange(inTurn.Select((match, turn) => new DatedRow(
                    Row(given, match), turn == 0 ? null : match.Books!.Quarters[0].FirstDay, turn == inTurn.Count - 1 ? null : inTurn[turn + 1].Books!.Quarters[0].FirstDay.AddDays(-1))));
            }
        }

        var firms = sure.Count == 0 ? given : new FirmDirectory(described, declared, dated, ownership, []);
        Firm Now(LinkMatch match) => firms.Of(Row(given, match));
        string FilerName(LinkMatch match) => filers.NamesOf(match.Rssd) is [.., var latest] ? latest : match.Rssd;
        firms.Suggestions = [.. matches.Except(sure).Select(match => new SuggestedLink(Now(match), match.Rssd, FilerName(match), $"{match.Evidence}, but {match.Doubt}"))];

        void Report(List<LinkMatch> found, NoticeKind kind, NoticeTopic topic, string what, string advice)
        {
            if (found.Count > 0)
            {
                var named = found.OrderByDescending(match => filers[match.Rssd].Values.Last().Assets).Take(MostNamed);
                string pairs = string.Join("; ", named.Select(match => $"{Spelling.Clip(match.Firm.Name, 40)} to {Spelling.Clip(FilerName(match), 50)} ({match.Rssd})"));
                string more = found.Count > MostNamed ? $" and {found.Count - MostNamed} more" : "";
                notices.Add(new Notice(kind, $"{what}: {pairs}{more}. {advice}") { Topic = topic, Firms = [.. found.Select(match => new NoticeFirm(match.Rssd, FilerName(match))).Distinct()] });
            }
        }

        Report(sure, NoticeKind.Assumption, NoticeTopic.AutomaticLink, "Firms are linked to the FR Y-9C filers whose total assets they share", "sysrisk link lists them with the evidence.");
        Report(
            [.. matches.Except(sure)], NoticeKind.DataQuality, NoticeTopic.SuggestedLink, "These links to FR Y-9C filers are likely, but are not made", "Confirm them in the firms file that sysrisk link prints.");
        return firms;
    }

    /// <summary>A match as the row of a firms file that would give it.</summary>
    private static Track Row(FirmDirectory firms, LinkMatch match)
    {
        var own = firms.MembersOf(match.Firm).Keys[0];
        string written = match.Firm.IdsByScheme[own.Scheme].FirstOrDefault(id => FirmKey.Of(own.Scheme, id) == own) ?? own.Id;
        var labels = new Dictionary<string, string> { [Label.Scheme] = own.Scheme, [own.Scheme] = written, [Label.Rssd] = match.Rssd, [Label.Evidence] = match.Evidence };
        return new Track("", new FieldList([]), [], [], labels);
    }
}
