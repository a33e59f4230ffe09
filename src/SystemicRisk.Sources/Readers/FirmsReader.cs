using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>The list of firms that links their ids and says what no other input does.</summary>
internal sealed class FirmsReader : ILayout
{
    public bool Matches(Header header) => !header.Holds(Role.Date) && FirmColumns.AreIn(header)
        && (FirmColumns.CountIn(header) > 1 || FirmColumns.HasName(header) || header.Has("sector", "country", "foreignowned", "bankruptcydate"))
        && !QuoteColumns.AreIn(header);

    public IReadOnlyList<Panel> Read(Table table)
    {
        var header = table.Header;
        var firms = new FirmColumns(table);
        int sector = header.Find("sector"), country = header.Column(Role.Country), sic = header.Column(Role.Sic);
        int foreign = header.Find("foreignowned"), bankruptcy = header.Find("bankruptcydate");
        int rssd = header.Column(Label.Rssd), from = -1, to = -1;
        if (FirmColumns.CountIn(header) > 1)
        {
            (from, to) = (table.Take(header.Column(Role.From), Role.From), table.Take(header.Column(Role.To), Role.To));
        }

        var linkTypes = new PreferredRows(table);
        table.StartAtText(mayStopEarly: true);
        var panel = new PanelBuilder(table, InputKind.Firms);
        for (int row = 0; table.Next(); row++)
        {
            if (!linkTypes.RowIsAccepted)
            {
                table.Warn("Rows of a type that their vendor does not count as a sure link are left out.");
                continue;
            }

            var (first, last) = (table.OpenDate(from), table.OpenDate(to));
            if (last < first)
            {
                throw table.RefuseValue(to, $"is before the link's first day, {first:O}.");
            }

            // A firm may have several rows, one for each id it has had, so rows are kept apart and in order.
            firms.Key();
            firms.Describe(panel[$"{row:D7}"])
                .With(Label.Sector, table.OptionalText(sector) is { } text ? Sectors.FromText(text) ?? throw table.Refuse(sector, Spelling.Unknown("sector", text, Sectors.All)) : null)
                .With(Label.From, first?.ToString("O"))
                .With(Label.To, last?.ToString("O"))
                .With(Label.NoRssd, table.Text(rssd) is "none" or "NONE" ? Label.NoRssd : null)
                .With(Label.Country, Countries.Code(table.OptionalText(country)))
                .With(Label.Sic, Sic(table, sic))
                .With(Label.ForeignOwned, YesOrNo(table, foreign)?.ToString())
                .With(Label.BankruptcyDate, table.IsEmpty(bankruptcy) ? null : table.Date(bankruptcy).ToString("O"));
        }

        return [panel.Build()];
    }

    internal static string? Sic(Table table, int column) => table.WholeId(column) is var code && code is { Length: > 4 } ? throw table.RefuseValue(column, "is not a SIC code of four digits.") : code;

    private static bool? YesOrNo(Table table, int column) => table.OptionalText(column)?.ToLowerInvariant() switch
    {
        null => null,
        "true" or "yes" or "y" or "1" or "1.0" or "x" => true,
        "false" or "no" or "n" or "0" or "0.0" => false,
        _ => throw table.RefuseValue(column, "is neither true nor false."),
    };
}
