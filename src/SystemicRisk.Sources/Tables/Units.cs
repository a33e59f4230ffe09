using System.Text;
using System.Text.RegularExpressions;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Tables;

/// <summary>A column of numbers, and the power of ten that brings it to the product's unit.</summary>
/// <param name="Index">-1 for a column that the table lacks, whose cells are all empty.</param>
/// <param name="Shift">The power of ten.</param>
/// <param name="IsRate">Whether a cell may carry a percent sign.</param>
internal readonly record struct NumberColumn(int Index, int Shift = 0, bool IsRate = false)
{
    public bool Exists => Index >= 0;

    /// <summary>Set where the table's rows are in different units.</summary>
    public RowUnits? ByRow { get; init; }
}

/// <summary>A column that gives each row's unit, and the power of ten for each of its texts.</summary>
internal sealed record RowUnits(int Column, IReadOnlyDictionary<string, int?> Shifts);

/// <summary>Units of money, as the power of ten that turns them into millions.</summary>
internal enum MoneyUnit
{
    Dollars = -6,
    Thousands = -3,
    Millions = 0,
    Billions = 3,
}

/// <summary>Units of a rate, as the power of ten that turns them into fractions.</summary>
internal enum RateUnit
{
    BasisPoints = -4,
    Percent = -2,
    Fractions = 0,
}

/// <summary>Reads units from headings, from a row of units below them, from a column of units, from titles, and from what is known of a vendor.</summary>
internal static partial class Units
{
    private const string AsEachRowSays = "as each row says";

    public static string Describe(MoneyUnit unit) => unit == MoneyUnit.Dollars ? "USD" : $"USD {unit.ToString().ToLowerInvariant()}";

    public static string DescribeRate(NumberColumn rate) => rate.ByRow is not null ? AsEachRowSays : (RateUnit)rate.Shift switch
    {
        RateUnit.BasisPoints => "basis points",
        RateUnit.Percent => "percent",
        _ => "fractions",
    };

    /// <summary>A column of money in the unit that it or the user states, else the one usual for its vendor or its kind.</summary>
    /// <param name="table">At its first row of data.</param>
    /// <param name="column">-1 where the table lacks it.</param>
    /// <param name="usual">The unit of this kind of file.</param>
    /// <param name="holds">What the column is taken for; null to leave it out of the record, as for a form's hundreds of items.</param>
    /// <exception cref="InputException">It is in another currency, or a title speaks of another unit, which may or may not be this column's.</exception>
    public static NumberColumn Money(this Table table, int column, MoneyUnit usual = MoneyUnit.Millions, string? holds = null)
    {
        if (column < 0)
        {
            return new NumberColumn(column);
        }

        // A form's description of an item may speak of thousands or of yen, and mean neither as its unit.
        bool isForm = usual != MoneyUnit.Millions;
        var stated = (isForm ? null : StatedMoney(table, column)) ?? MoneyIn(table.Preamble[Statement.Units] ?? "");
        usual = MoneyIn(table.Header.UnitOf(column)) ?? usual;
        var byRow = isForm || stated is not null ? null : UnitsByRow(table, text => (int?)MoneyInCell(text));
        if (stated is null && byRow is null)
        {
            CheckTitles(table, usual);
        }

        var money = WithRows(new NumberColumn(column, (int)(stated ?? usual)), byRow);
        string unit = money.ByRow is null ? Describe((MoneyUnit)money.Shift) : $"USD, {AsEachRowSays}";
        table.UnitsUsed.Add(unit);
        if (holds is not null)
        {
            table.Take(column, holds, unit);
        }

        return money;
    }

    /// <summary>The column that gives each row's unit, or -1.</summary>
    public static int ColumnIn(Table table) => table.Dimensions.Column(Role.Unit, UnitAlone().IsMatch);

    /// <summary>A column of shares, brought to millions so that a price makes them USD millions.</summary>
    public static NumberColumn Shares(this Table table, int column, string holds)
    {
        var unit = column < 0 ? MoneyUnit.Dollars : MoneyIn(table.RemarksOn(column)) ?? MoneyIn(table.Header.UnitOf(column)) ?? MoneyUnit.Dollars;
        table.Take(column, holds, unit == MoneyUnit.Dollars ? "shares" : $"{unit.ToString().ToLowerInvariant()} of shares");
        return new NumberColumn(column, (int)unit);
    }

    /// <summary>A column of fractions, unless its name or its row of units says otherwise.</summary>
    public static NumberColumn Rate(this Table table, int column, bool percent = false) =>
        new(column, (int)(column < 0 ? RateUnit.Fractions : StatedRate(table, column) ?? (percent ? RateUnit.Percent : RateUnit.Fractions)), IsRate: true);

    /// <summary>The rate that a table is about, to which a column of units applies too; null where nothing gives its unit.</summary>
    public static NumberColumn? MainRate(this Table table, int column, RateUnit? usual)
    {
        var stated = StatedRate(table, column);
        var byRow = stated is null ? UnitsByRow(table, text => (int?)RateIn(text)) : null;
        var unit = stated ?? RateIn(table.Header.UnitOf(column)) ?? usual;
        return unit is null && byRow is null ? null : WithRows(new NumberColumn(column, (int)(unit ?? RateUnit.Fractions), IsRate: true), byRow);
    }

    private static RateUnit? StatedRate(Table table, int column) =>
        table.Header.Keys[column].EndsWith("pct", StringComparison.Ordinal) ? RateUnit.Percent : RateIn(table.RemarksOn(column));

    private static MoneyUnit? StatedMoney(Table table, int column)
    {
        string remarks = table.RemarksOn(column);
        string? currency = Currencies.OtherIn(remarks) ?? table.Preamble.Rows.Select(row => Currencies.OtherInTitle(string.Join(' ', row))).FirstOrDefault(found => found is not null);
        if (currency is not null && !table.TakesAnyCurrency)
        {
            throw table.Header.Refuse(table.Header.Names[column], $"its amounts are in {currency.ToUpperInvariant()}, and the measures need dollars. Convert them to USD.");
        }

        if (currency is not null)
        {
            Currencies.WarnOfLabel(table, currency.ToUpperInvariant());
        }

        return MoneyIn(remarks) ?? (table.Header.UnitInName(column) is "usd" or "in usd" ? MoneyUnit.Dollars : null);
    }

    private static void CheckTitles(Table table, MoneyUnit usual)
    {
        foreach (var (index, title) in table.Preamble.Rows.Index())
        {
            if (TitleUnit().Match(string.Join(' ', title)) is { Success: true } said && MoneyIn(said.Value) != usual)
            {
                string doubt = $"the title says '{said.Value}', but amounts in this kind of file are {Describe(usual)}.";
                throw table.Preamble.Ask(doubt, Statement.All(Statement.Units)).At(table.Name, index + 1, null);
            }
        }
    }

    /// <summary>Null where the table has no column of units, or one that is about something else, such as business units.</summary>
    private static RowUnits? UnitsByRow(Table table, Func<string, int?> shiftOf)
    {
        int column = ColumnIn(table);
        var shifts = table.DistinctTexts(column).ToDictionary(text => text, shiftOf);
        if (shifts.Values.Any(shift => shift is not null))
        {
            table.Take(column, Role.Unit);
            return new RowUnits(column, shifts);
        }

        if (shifts.Count > 0 && !shifts.Keys.Any(text => MoneyInCell(text) is not null || RateIn(text) is not null))
        {
            string heading = table.Header.Names[column], text = Spelling.Clip(shifts.Keys.First(), 30);
            table.Warn(table.Header.Keys[column] is "unit" or "units"
                ? $"The column {Spelling.Clip(heading)} holds no known unit, such as '{text}', and is not read."
                : throw table.Header.Refuse(heading, $"'{text}' is not a known unit. Write dollars, thousands, millions or billions; or percent, fraction or bp."));
        }

        return null;
    }

    private static NumberColumn WithRows(NumberColumn column, RowUnits? rows) =>
        rows is null ? column
        : rows.Shifts.Values.Distinct().ToList() is [{ } only] ? column with { Shift = only }
        : column with { ByRow = rows };

    /// <summary>In a column of units, a currency alone or a multiplier is a unit too.</summary>
    private static MoneyUnit? MoneyInCell(string text)
    {
        if (NumberText.TryParse(Encoding.UTF8.GetBytes(text), NumberText.Point, 0, out double multiplier))
        {
            return multiplier switch { 1 => MoneyUnit.Dollars, 1e3 => MoneyUnit.Thousands, 1e6 => MoneyUnit.Millions, 1e9 => MoneyUnit.Billions, _ => null };
        }

        if (text is "B" or "b")
        {
            return MoneyUnit.Billions;
        }

        bool isWhole = Currencies.IsDollar(text) || Currencies.OtherIn(text) is not null || Header.KeyOf(text) is "units" or "ones" or "actual" or "actuals";
        return MoneyIn(text) ?? MoneyIn(Vocabulary.UnitWords(Header.KeyOf(text))) ?? (isWhole ? MoneyUnit.Dollars : null);
    }

    private static MoneyUnit? MoneyIn(string text) => MoneyWord().Match(text) is { Success: true } match
        ? Enum.GetValues<MoneyUnit>().First(unit => match.Groups[unit.ToString()].Success)
        : null;

    private static RateUnit? RateIn(string text) => RateWord().Match(text) is { Success: true } match
        ? Enum.GetValues<RateUnit>().First(unit => match.Groups[unit.ToString()].Success)
        : null;

    [GeneratedRegex(@"\b((?<Thousands>thousands?|000s?|k)|(?<Millions>millions?|mm|mn|mln|m)|(?<Billions>billions?|bn|(?<=(\$|USD) ?)b))\b|^\(?(in )?(?<Dollars>dollars)\)?$", RegexOptions.IgnoreCase)]
    private static partial Regex MoneyWord();

    [GeneratedRegex(@"^(in )?(([A-Z]{3}|\$) ?(thousands?|millions?|billions?|mn|bn)|(thousand|million|billion)s?( (of )?\S+)?|per ?cent|bps?|basis points)$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitAlone();

    [GeneratedRegex(@"\b(thousands|millions|billions)\b|(?<=(USD|\$) ?)(thousand|million|billion|bn|000)", RegexOptions.IgnoreCase)]
    private static partial Regex TitleUnit();

    [GeneratedRegex(@"(?<Percent>%|\b(per ?cent(age)?|pct)\b)|\b(?<BasisPoints>bps?|basis[ _]?points?)\b|\b(?<Fractions>fractions?|decimals?)\b", RegexOptions.IgnoreCase)]
    private static partial Regex RateWord();
}
