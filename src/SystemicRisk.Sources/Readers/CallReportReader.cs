using System.Text.RegularExpressions;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>Call Report schedules RC and RC-O, for deposits and their uninsured part. The parts of a quarter are joined when drops are merged.</summary>
internal sealed partial class CallReportReader : ILayout
{
    private static readonly string[] Amounts = ["RCON2200", "RCON2710", "RCON5597", "RCONF047", "RCONF051"];

    /// <summary>Numbers of accounts above the insurance limit.</summary>
    private static readonly string[] Counts = ["RCON2722", "RCONF048", "RCONF052"];

    public bool Matches(Header header) =>
        header.Has("idrssd", "rssd9001") && (header.Has("fdiccertificatenumber") || header.Keys.Any(key => key is ['r', 'c', 'o', 'n', _, _, _, _] or ['r', 'c', 'f', 'd', _, _, _, _]));

    public IReadOnlyList<Panel> Read(Table table)
    {
        var header = table.Header;
        string[] codes = [.. Amounts.Concat(Counts).Where(code => header.Has(code.ToLowerInvariant()))];
        if (codes.Length == 0)
        {
            throw new NothingToReadException("it is a part of the Call Report without deposits; only schedules RC and RC-O are used.");
        }

        int bank = header.Require("IDRSSD", "rssd9001"), date = header.DateColumn;
        DateOnly? named = date < 0 ? DateInName(table) : null;
        table.StartAtNumbers(bank);
        NumberColumn[] columns =
        [
            .. from code in codes
               let column = header.Find(code.ToLowerInvariant())
               select Counts.Contains(code) ? new NumberColumn(column) : table.Money(column, MoneyUnit.Thousands, "deposits"),
        ];
        var panel = new PanelBuilder(table, InputKind.CallReport, codes);
        while (table.Next())
        {
            panel[table.WholeId(bank) ?? throw table.Refuse(bank, "the value is missing.")].Add(named ?? table.QuarterEnd(date), [.. columns.Select(table.Number)]);
        }

        return [panel.Build()];
    }

    /// <summary>The FFIEC writes the date only in the file's name, or that of the archive around it.</summary>
    private static DateOnly DateInName(Table table) =>
        QuarterEndInName().Matches(table.Name).LastOrDefault() is { } match && DateText.Read($"{match.Groups["year"]}{match.Groups["month"]}{match.Groups["day"]}").MonthFirst is { } date
            ? Quarter.Of(date).LastDay
            : throw table.Header.Refuse(null, "a Call Report has its date only in its name, and this name has none. Keep the name's MMDDYYYY, as in 09302011, or add a column called date.");

    [GeneratedRegex(@"(?<![0-9])((?<month>0[369]|12)(?<day>3[01])(?<year>(19|20)[0-9]{2})|(?<year>(19|20)[0-9]{2})-?(?<month>0[369]|12)-?(?<day>3[01]))(?![0-9])")]
    private static partial Regex QuarterEndInName();
}
