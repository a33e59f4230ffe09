using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>A column that gives each row's horizon or tenor.</summary>
/// <param name="Column">Its place.</param>
/// <param name="Months">What each of its texts comes to.</param>
internal sealed record HorizonColumn(int Column, IReadOnlyDictionary<string, double> Months)
{
    /// <summary>Null where the table has none. A column called term or maturity may hold something else, such as dates.</summary>
    /// <exception cref="InputException">A column that can only be of horizons holds another text.</exception>
    public static HorizonColumn? In(Table table)
    {
        int column = table.Dimensions.Column(Role.Horizon, text => Horizon.Spelt(text) is not null);
        var horizons = table.DistinctTexts(column).ToDictionary(text => text, text => DateText.Read(text).IsDate ? null : Horizon.In(text));
        if (horizons.Count == 0)
        {
            return null;
        }

        string heading = table.Header.Names[column];
        if (horizons.FirstOrDefault(pair => pair.Value is null).Key is { } unknown)
        {
            return table.Header.Keys[column] is "term" or "maturity" or "years" or "months" ? null : throw table.Header.Refuse(heading, $"'{Spelling.Clip(unknown)}' is not a horizon. Write it as 1Y or 12M.");
        }

        string said = $"{heading} {table.RemarksOn(column)}";
        double unit = said.Contains("month", StringComparison.OrdinalIgnoreCase) ? 1
            : said.Contains("year", StringComparison.OrdinalIgnoreCase) ? Horizon.Year
            : said.Contains("day", StringComparison.OrdinalIgnoreCase) ? Horizon.Year / 365
            : Horizon.UnitOf(horizons.Values.OfType<Horizon>()) ?? Horizon.Year;
        table.Take(column, Role.Horizon, horizons.Values.All(horizon => horizon!.Value.MonthsEach is not null) ? "" : unit == Horizon.Year ? "years" : unit == 1 ? "months" : "days");
        return new HorizonColumn(column, horizons.ToDictionary(pair => pair.Key, pair => Math.Round(pair.Value!.Value.Months(unit))));
    }
}
