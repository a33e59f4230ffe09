using SystemicRisk.Sources.Checks;
using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Corroboration;

/// <summary>New data is real: it is not dated after today, and invented files do not lie among true ones. Rows beyond the report quarter count too.</summary>
internal static class Authenticity
{
    private const int MostNamed = 3;

    /// <param name="tables">Every table of the drops.</param>
    /// <param name="today">By universal time.</param>
    public static IEnumerable<Notice> Notices(IReadOnlyList<ParsedTable> tables, DateOnly today) =>
        tables.Select(table => OfFuture(table, today)).Append(OfMixture(tables)).OfType<Notice>();

    /// <summary>The tracks that go on after tomorrow, which it already is in some places. A link between firms may well be known to end on a later day.</summary>
    public static List<Track> Early(ParsedTable table, DateOnly today) => table.Kind is InputKind.Firms or InputKind.Structure or InputKind.BankLinks
        ? []
        : [.. TracksOf(table).Where(track => track.Count > 0 && track.Dates[^1] > today.AddDays(1))];

    private static IEnumerable<Track> TracksOf(ParsedTable table) => table.Panels.SelectMany(panel => panel.Tracks);

    private static Notice? OfFuture(ParsedTable table, DateOnly today)
    {
        List<Track> early = Early(table, today);
        if (early.Count == 0)
        {
            return null;
        }

        List<Party> whose = [.. early.Select(track => Party.Of(track.Id.Replace(Track.Separator, '/'), track.Label(Label.Name))).Distinct()];
        string column = table.HeadingOf(Vendors.Role.Date) is { } heading ? $", column {Spelling.Clip(heading)}" : "";
        string text = $"{table.Name}{column}: it has rows dated after today, as late as {early.Max(track => track.Dates[^1]):yyyy-MM-dd}, "
            + $"for {Figures.Some(whose, MostNamed)}. Correct their dates, or remove them if they are forecasts.";
        return new(NoticeKind.DataQuality, text) { Topic = NoticeTopic.FutureDate, Tables = [table.Name] };
    }

    /// <summary>A table that has no mark and names no firm could be either.</summary>
    private static Notice? OfMixture(IReadOnlyList<ParsedTable> tables)
    {
        static IEnumerable<string> Names(ParsedTable table) =>
            table.Kind == InputKind.Series ? [] : TracksOf(table).Select(track => table.Kind == InputKind.Repo ? track.Id : track.Label(Label.Name)).OfType<string>();

        static bool IsSynthetic(ParsedTable table) => Dataset.IsMarkedFile(table.Name) || Names(table).Any(Dataset.IsMarkedName);
        static bool IsReal(ParsedTable table) =>
            !Dataset.IsMarkedFile(table.Name) && Names(table).Sum(name => Dataset.IsMarkedName(name) ? -1 : 1) > 0;

        if (tables.Where(IsSynthetic).ToList() is not [var synthetic, ..] invented || tables.FirstOrDefault(IsReal) is not { } real)
        {
            return null;
        }

        string others = invented.Count > 1 ? $", as {(invented.Count == 2 ? "does one more file" : $"do {invented.Count - 1:N0} more files")}" : "";
        string text = $"{synthetic.Name}: it holds synthetic data{others}, while {(real == synthetic ? "its other firms are real" : $"{real.Name} names real firms")}. "
            + "Take out the one or the other.";
        return new(NoticeKind.DataQuality, text) { Topic = NoticeTopic.MixedWithSynthetic, Tables = [.. invented.Append(real).Select(table => table.Name).Distinct()] };
    }
}
