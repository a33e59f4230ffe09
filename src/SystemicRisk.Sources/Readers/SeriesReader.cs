using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>A column of dates and a column for each series: FRED, FRED-MD, the CCAR history, or any table that <see cref="SeriesEvidence"/> shows to be like them.</summary>
internal sealed class SeriesReader : ILayout
{
    public bool Matches(Header header) => header.HasDate && header.Names.Count(name => name.Length > 0) > 1 && !header.Names.Any(name => name.Length > 6 && DateText.Read(name).IsDate);

    public IReadOnlyList<Panel> Read(Table table)
    {
        var header = table.Header;
        int date = header.DateColumn;
        if (FirmColumns.AreIn(header))
        {
            return ReadSeriesUnderIds(table);
        }

        if (OneFirm.LayoutOf(table) is { } layout)
        {
            return layout.Read(table);
        }

        int scenario = header.Find("scenarioname", "scenario");
        int[] columns = [.. Enumerable.Range(0, header.Width).Where(column => column != date && column != scenario && header.Keys[column].Length > 0)];
        string? holds = table.Preamble[Statement.Values];
        try
        {
            table.StartAtDates(date);
        }
        catch (InputException refusal) when (holds is null)
        {
            // Many files have a line with the word "date" in it.
            throw new NothingToReadException($"it is no table of series (line {refusal.Line}: {refusal.Cause.TrimEnd('.')}).");
        }

        if (holds is not (null or "series"))
        {
            return [WideReader.Read(table, WideColumns.Of(table, columns, holds), holds)];
        }

        string[]? transforms = table.Subheadings.FirstOrDefault(row => Header.KeyOf(row.ElementAtOrDefault(date) ?? "") == "transform");
        var series = ReadSeries(table, columns, scenario, transforms);
        SeriesEvidence.Require(table, series.Tracks);
        return [series];
    }

    internal static PanelBuilder.Entity Add(PanelBuilder panel, Table table, int column, DateOnly date)
    {
        // A series is in its publisher's unit, so a percent sign is only a label.
        string name = table.Header.Names[column];
        return panel[name.ToUpperInvariant()].Add(date, table.NumberAsShown(column)).With(Label.Name, name);
    }

    /// <summary>A column that never holds a number is a remark. One that mixes numbers and text is refused.</summary>
    internal static Panel ReadSeries(Table table, int[] columns, int scenario = -1, string[]? transforms = null)
    {
        table.UnitsUsed.Add("each series in its publisher's unit");
        var panel = new PanelBuilder(table, InputKind.Series, Field.Value);
        var firstText = new InputException?[table.Header.Width];
        bool[] hasNumbers = new bool[table.Header.Width];
        var dates = new HashSet<DateOnly>();
        while (table.Next())
        {
            if (scenario >= 0 && !"actual".Equals(table.Text(scenario), StringComparison.OrdinalIgnoreCase))
            {
                table.Warn("Rows of a scenario other than Actual are projections, and are left out.");
                continue;
            }

            var date = table.Date(table.Header.DateColumn);
            if (!dates.Add(date) && columns.Any(column => firstText[column] is not null && !table.IsEmpty(column) && !table.IsNumber(column)))
            {
                throw new NothingToReadException("it has text and several rows for one date, and no columns of a known kind of input.");
            }

            foreach (int column in columns.Where(column => !table.IsEmpty(column)))
            {
                if (table.IsNumber(column))
                {
                    hasNumbers[column] = true;
                    Add(panel, table, column, date).With(Label.Transform, transforms?.ElementAtOrDefault(column) is [>= '1' and <= '7' and var code, ..] ? $"{code}" : null);
                }
                else
                {
                    firstText[column] ??= table.RefuseValue(column, "is not a number.");
                }

                if (hasNumbers[column] && firstText[column] is { } fault)
                {
                    throw fault;
                }
            }
        }

        return panel.IsEmpty ? throw new NothingToReadException("it has dates, but no observed series of numbers.") : panel.Build();
    }

    /// <summary>A table with ids that matched no layout is of use only if they name series.</summary>
    private static IReadOnlyList<Panel> ReadSeriesUnderIds(Table table)
    {
        var header = table.Header;
        if (header.Find(LongSeries.ValueKeys) is >= 0 and var value)
        {
            table.StartAtDates(header.DateColumn);
            return LongSeries.Among(table, value) is { TakesAll: true } series
                ? series.ReadAll()
                : throw header.Refuse(header.Names[value], table.Preamble.Ask("what it holds cannot be told.", Statement.All(Statement.Values)));
        }

        string[] wanted = [Role.Price, Role.MarketCap, Role.TotalAssets, Role.TotalLiabilities];
        string instead = wanted.Where(role => header.Keys.Any(key => Spelling.IsNear(key, Header.KeyOf(role)))).Select(role => $"The column {role} is missing. {header.Instead(role)}").FirstOrDefault()
            ?? $"The table has {header.Listed}.";
        throw new NothingToReadException($"it is of no known kind: it has firms and dates, but no column of default probabilities, prices or balance sheets. {instead}");
    }
}
