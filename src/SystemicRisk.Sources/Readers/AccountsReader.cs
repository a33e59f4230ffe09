using System.Text.RegularExpressions;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>A series of the Financial Accounts, from a name such as <c>FL794090005.Q</c> or FRED's <c>BOGZ1FL794090005Q</c>.</summary>
internal sealed partial record AccountsSeries(string Prefix, string Digits, bool IsQuarterly)
{
    public const string NoLevels = "it has only flows or annual series of the Financial Accounts; quarterly levels (FL or LM, ending in Q) are needed.";

    public const string NoValues = "its series of the Financial Accounts have no values.";

    public const string Dictionary = "it is a data dictionary of the Financial Accounts.";

    /// <summary>Other prefixes are flows, revaluations and indexes, which share their digits with the level.</summary>
    public bool IsLevel => IsQuarterly && Prefix is "fl" or "lm";

    /// <summary>Gross domestic product at an annual rate, the one flow that a measure uses.</summary>
    public bool IsGdp => IsQuarterly && (Prefix, Digits) is ("fa", "086902005");

    public static AccountsSeries? From(string key) =>
        Name().Match(key) is { Success: true } match ? new(match.Groups[1].Value, match.Groups[2].Value, match.Groups[3].Value != "a") : null;

    /// <summary>The Data Download Program states each series' multiplier; the usual one is a million.</summary>
    public static int? ShiftFor(string? multiplier) =>
        NumberText.TryParse(System.Text.Encoding.UTF8.GetBytes(multiplier ?? ""), NumberText.Point, 0, out double factor) && factor >= 1 ? (int)Math.Round(Math.Log10(factor)) - 6 : null;

    [GeneratedRegex("^(?:bogz1|z1z1)?([a-z]{2})([0-9]{9})([qa])?$")]
    private static partial Regex Name();
}

/// <summary>The Financial Accounts with a column for each series: the release's tables, FRED, and the Data Download Program.</summary>
internal sealed class AccountsReader : ILayout
{
    public bool Matches(Header header) => header.HasDate && header.Keys.Any(key => AccountsSeries.From(key) is not null);

    public IReadOnlyList<Panel> Read(Table table)
    {
        var named = table.Header.Keys.Select((key, column) => (Series: AccountsSeries.From(key), Column: column)).ToList();
        var wanted = named.Where(entry => entry.Series is { IsLevel: true } or { IsGdp: true }).ToList();
        int date = wanted.Count > 0 ? table.Header.DateColumn : throw new NothingToReadException(AccountsSeries.NoLevels);
        table.StartAtDates(date, wholeAmounts: true);

        string[]? multipliers = table.Preamble.Rows.FirstOrDefault(row => row.Length > 0 && Header.KeyOf(row[0]) == "multiplier");
        NumberColumn Amounts(int column) => AccountsSeries.ShiftFor(multipliers?.ElementAtOrDefault(column)) is { } shift ? new(column, shift) : table.Money(column);
        var series = wanted.GroupBy(entry => (entry.Series!.IsLevel, entry.Series.Digits), entry => Amounts(entry.Column)).ToList();
        table.UnitsUsed.Add(Units.Describe(MoneyUnit.Millions));

        // A FRED download may mix these with other series.
        var others = named.Where(entry => entry.Series is null && entry.Column != date && table.Header.Keys[entry.Column] is [>= 'a' and <= 'z', ..]).ToList();
        var accounts = new AccountsLevels(table);
        while (table.Next())
        {
            var day = table.Date(date);
            foreach (var same in series)
            {
                if (Agreed(table, same, Quarter.Of(day)) is var value && double.IsFinite(value))
                {
                    accounts.Add(same.Key.IsLevel, same.Key.Digits, day, value);
                }
            }

            foreach (var (_, column) in others.Where(other => table.IsNumber(other.Column)))
            {
                SeriesReader.Add(accounts.Flows, table, column, day);
            }
        }

        var (levels, flows) = accounts.IsEmpty ? throw new NothingToReadException(AccountsSeries.NoValues) : accounts.Build();
        return [levels, flows];
    }

    /// <summary>A table repeats a series wherever it is a subtotal. Where the copies differ, the later one is taken.</summary>
    private static double Agreed(Table table, IGrouping<(bool IsLevel, string Digits), NumberColumn> copies, Quarter quarter)
    {
        double agreed = double.NaN;
        foreach (double value in copies.Select(table.Number).Where(double.IsFinite))
        {
            if (double.IsFinite(agreed) && agreed != value)
            {
                table.Warn($"Series {copies.Key.Digits} stands in several columns with different values; the last is used.", quarter);
            }

            agreed = value;
        }

        return agreed;
    }
}

/// <summary>The Data Download Program's other layout, with a row for each series and a column for each quarter.</summary>
internal sealed class AccountsByRowReader : ILayout
{
    public bool Matches(Header header) => header.Has("seriesname") && header.Has("multiplier");

    public IReadOnlyList<Panel> Read(Table table)
    {
        int name = table.Header.Require("Series Name"), multiplier = table.Header.Require("Multiplier");
        var quarters = table.Header.Names.Select((heading, column) => (Day: DateText.Read(heading).MonthFirst, Column: column)).Where(entry => entry.Day is not null).ToList();
        table.StartAtText(wholeAmounts: true);
        table.UnitsUsed.Add(Units.Describe(MoneyUnit.Millions));
        var levels = new PanelBuilder(table, InputKind.FinancialAccounts, Field.Value);
        while (table.Next())
        {
            if (AccountsSeries.From(Header.KeyOf(table.Text(name) ?? "")) is { IsLevel: true } series)
            {
                int shift = AccountsSeries.ShiftFor(table.Text(multiplier)) ?? throw table.RefuseValue(multiplier, "is not a multiplier.");
                foreach (var (day, column) in quarters.Where(quarter => !table.IsEmpty(quarter.Column)))
                {
                    levels[series.Digits].Add(Quarter.Of(day!.Value).LastDay, table.Number(new NumberColumn(column, shift)));
                }
            }
        }

        return levels.IsEmpty ? throw new NothingToReadException(AccountsSeries.NoLevels) : [levels.Build()];
    }
}
