using System.Text;
using SystemicRisk.Sources.Fdic;
using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources;

/// <summary>
/// What a drop was understood to hold, for a person to check against the file. It depends on the data alone:
/// not on the file's name, encoding, packing, or order of rows and columns.
/// </summary>
public static class DropDescription
{
    private const int MostListed = 10;

    private static readonly string[] Y9cTotals = ["BHCK2170", "BHCK2948", "BHCK3210"];

    /// <summary>The fields whose sum means nothing.</summary>
    private static readonly string[] Averaged = [Field.Pd, Field.AssetVolatility, Field.Connectivity, Field.Price, BankSheet.InsuredPercent];

    public static string Of(ParsedDrop drop) => string.Join("\n", drop.Tables.Select(Describe));

    private static string Describe(ParsedTable table)
    {
        var tracks = table.Panels.SelectMany(panel => panel.Tracks).ToList();
        var text = new StringBuilder($"kind: {table.Kind.Title()}{(tracks.Exists(IsRiskNeutral) ? " (risk-neutral)" : "")}\n");
        if (table.Kind == InputKind.Structure)
        {
            return text.Append(Structure(tracks)).ToString();
        }

        if (table.Quarters.Count > 0)
        {
            text.Append($"periods: {Period.Describe(table.Quarters.Select(quarter => (Period)quarter))}\n");
            text.Append($"dates: {tracks.Min(track => track.Dates[0]):yyyy-MM-dd} to {tracks.Max(track => track.Dates[^1]):yyyy-MM-dd}\n");
        }

        if (table.Kind == InputKind.InsuredBanks)
        {
            tracks = [.. tracks.OrderBy(sheet => sheet.Dates[0])];
            text.Append($"banks: {tracks.SelectMany(sheet => sheet[BankSheet.Cert]).Distinct().Count()}\n");
            text.AppendJoin("", tracks[^1][BankSheet.Cert].Zip(BankSheet.Texts(tracks[^1], BankSheet.Names), (cert, name) => $"  {cert}{(name.Length > 0 ? ": " : "")}{name}\n").Take(MostListed));
        }
        else
        {
            AppendEntities(text, table, tracks);
        }

        text.Append(table.Kind == InputKind.Firms ? "" : $"rows: {tracks.Sum(track => (long)track.Count)}\n");
        text.Append(table.Units.Length > 0 ? $"units in the file: {table.Units}\n" : "");

        var fields = table.Panels.SelectMany(panel => panel.Fields.Names).Distinct().Where(field => field is not (Field.Holder or Field.FirstReturn or Field.Rssd or BankSheet.Cert or BankSheet.Class)).Order(StringComparer.Ordinal).ToList();
        text.Append(fields.Count == 0 ? "" : $"totals{(table.Kind is InputKind.Series or InputKind.Market ? "" : " (USD millions, fractions)")}:\n");
        foreach (string field in table.Kind == InputKind.Y9c ? Y9cTotals.Intersect(fields) : fields)
        {
            text.Append(Total(field, tracks.SelectMany(track => track[field])));
        }

        if (table.Kind == InputKind.Y9c)
        {
            text.Append(Total("all kept items", tracks.SelectMany(track => track.Fields.Names.Where(Readers.Y9cItems.IsAmount).Select(code => track[code][0]))));
        }

        return text.ToString();
    }

    private static void AppendEntities(StringBuilder text, ParsedTable table, List<Track> tracks)
    {
        var entities = tracks.GroupBy(track => IdOf(track).TrimEnd('.'), StringComparer.OrdinalIgnoreCase).OrderBy(same => same.Key, StringComparer.Ordinal).ToList();
        text.Append($"{Noun(table.Kind)}: {entities.Count}\n");
        text.AppendJoin("", entities.Take(MostListed).Select(same => $"  {IdOf(same.First())}{string.Join(";", (table.Kind == InputKind.Firms ? same : same.TakeLast(1)).Select(Labels).Distinct().Order(StringComparer.Ordinal))}{Range(table.Kind, same.Last())}\n"));
        text.Append(entities.Count > MostListed ? $"  and {entities.Count - MostListed} more\n" : "");
    }

    private static bool IsRiskNeutral(Track track) => track.Label(Label.RiskNeutral) is not null;

    private static string Structure(List<Track> tracks)
    {
        static string Day(double number, DateOnly open) => number == open.DayNumber ? "" : $"{DateOnly.FromDayNumber((int)number):O}";
        static string Line(Track track) => track.Count == 0
            ? $"{track.Id}{Labels(track)}"
            : $"{track.Id.Split(Track.Separator)[0]}: holder {track[Field.Holder][0]:0}"
                + (Day(track[Field.From][0], DateOnly.MinValue) is [_, ..] from ? $", from {from}" : "")
                + (Day(track[Field.To][0], DateOnly.MaxValue) is [_, ..] to ? $", to {to}" : "");
        string more = tracks.Count > MostListed ? $"  and {tracks.Count - MostListed} more\n" : "";
        return $"{(tracks[0].Count == 0 ? "entities" : "links")}: {tracks.Count}\n{string.Concat(tracks.Take(MostListed).Select(track => $"  {Line(track)}\n"))}{more}";
    }

    private static string Total(string field, IEnumerable<double> values)
    {
        var (count, sum) = values.Where(double.IsFinite).Aggregate((Count: 0L, Sum: 0.0), (total, value) => (total.Count + 1, total.Sum + value));
        return count == 0 ? "" : $"  {field}: {(Averaged.Contains(field) ? $"mean {sum / count:G10}" : $"sum {sum:G12}")} of {count} values\n";
    }

    private static string IdOf(Track track) => track.Label(Label.Scheme) is { } scheme ? track.Labels[scheme] : track.Id.Replace(Track.Separator, '/');

    private static string Labels(Track track)
    {
        string[] shown = [Label.Name, Label.Rssd, .. HasVendorsId(track) ? new[] { Label.Ticker } : [], Label.From, Label.To, Label.Sector, Label.Industry, Label.Country, Label.Sic, Label.ForeignOwned, Label.BankruptcyDate, Label.Transform];
        var labels = shown.Where(label => track.Label(label) is { } text && !text.Equals(IdOf(track), StringComparison.OrdinalIgnoreCase))
            .Select(label => label == Label.Name ? track.Labels[label] : $"{label} {track.Labels[label]}");
        return string.Join(", ", labels) is [_, ..] list ? $": {list}" : "";
    }

    private static bool HasVendorsId(Track track) => track.Label(Label.Scheme) is Label.Permno or Label.Permco or Label.Gvkey;

    private static string Range(InputKind kind, Track track) =>
        kind is InputKind.Series or InputKind.Market or InputKind.FinancialAccounts ? $" ({track[0][^1]:G10} on {track.Dates[^1]:yyyy-MM-dd})" : "";

    private static string Noun(InputKind kind) => kind switch
    {
        InputKind.FinancialAccounts or InputKind.Series or InputKind.Market => "series",
        InputKind.InsuredDeposits or InputKind.CallReport or InputKind.BankLinks or InputKind.Failures => "banks",
        InputKind.Exposures => "links",
        InputKind.Repo => "books",
        _ => "firms",
    };
}
