using System.Text.RegularExpressions;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>
/// FR Y-15 systemic risk reports. An item's prefix says who filed it: RISK a domestic holding company, RISI a foreign
/// bank's intermediate holding company, RISO its combined U.S. operations. A row fills one, and items are kept without it.
/// </summary>
internal sealed partial class Y15Reader : ILayout
{
    public static readonly string[] Prefixes = ["risk", "risi", "riso"];

    public static bool IsAmount(string code) => Amount().IsMatch(code.ToLowerInvariant());

    public bool Matches(Header header) => header.Keys.Any(key => Amount().IsMatch(key));

    public IReadOnlyList<Panel> Read(Table table)
    {
        var header = table.Header;
        int rssd = header.Require("ID_RSSD", "rssd9001", "rssd", "rssdid"), date = header.RequireDate(), name = header.Find("name", "rssd9017");
        table.StartAtDates(date, wholeAmounts: true);
        table.Take(rssd, Label.Rssd);
        string[] items = [.. header.Keys.Where(key => Amount().IsMatch(key)).Select(key => key[4..]).Distinct().Order(StringComparer.Ordinal)];
        NumberColumn[][] columns = [.. items.Select(item => Prefixes.Select(prefix => table.Money(header.Find(prefix + item), MoneyUnit.Thousands)).ToArray())];
        var panels = new QuarterlyPanels(table, InputKind.Y15, new FieldList(items.Select(item => item.ToUpperInvariant())));
        while (table.Next())
        {
            double[] values = [.. columns.Select(filers => filers.Select(table.Number).FirstOrDefault(double.IsFinite, double.NaN))];
            if (values.Any(double.IsFinite))
            {
                panels.Add(table.WholeId(rssd) ?? throw table.Refuse(rssd, "the value is missing."), table.QuarterEnd(date), values).With(Label.Name, table.OptionalText(name));
            }
        }

        return panels.Build();
    }

    /// <summary>Schedule B, interconnectedness (M351 to M376), and total exposures.</summary>
    [GeneratedRegex("^ris[kio](m3[5-7][0-9]|y83[23])$")]
    private static partial Regex Amount();
}
