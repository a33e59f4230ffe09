using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>A table with a column for each firm, once it is known what the cells are.</summary>
internal static class WideReader
{
    /// <param name="table">At its first row of data.</param>
    /// <param name="columns">The firms' columns.</param>
    /// <param name="holds">What the user stated under <c>values=</c>.</param>
    public static Panel Read(Table table, List<StackedColumn> columns, string holds) => holds switch
    {
        "series" => Series(table, columns),
        Field.MarketIndex => columns is [var only]
            ? MarketReader.ReadRows(table, only.Dates, -1, only.Index)
            : throw table.Header.Refuse(null, $"values={holds} is for a table of one index, and this one has {table.Header.Listed}."),
        Role.CdsSpread => Spreads(table, WideColumns.WithFirms(table, columns, haveTerms: true)),
        "edf" or Role.Pd or Role.RiskNeutralPd => Probabilities(table, WideColumns.ForOneYear(table, WideColumns.WithFirms(table, columns, haveTerms: true)), holds),
        _ => Amounts(table, WideColumns.WithFirms(table, columns, haveTerms: false), holds),
    };

    public static Panel Read(Table table, InputKind kind, string field, List<StackedColumn> firms, Func<int, NumberColumn> columnOf, Func<NumberColumn, double> read)
    {
        var panel = new PanelBuilder(table, kind, field);
        var columns = firms.ConvertAll(firm => (Firm: firm, Values: columnOf(firm.Index)));
        while (table.Next())
        {
            foreach (var (firm, values) in columns)
            {
                if (read(values) is var value && double.IsFinite(value))
                {
                    Add(table, panel[firm.Firm], firm, value);
                }
            }
        }

        return panel.Build();
    }

    /// <summary>A heading does not say what kind of id it is.</summary>
    public static PanelBuilder.Entity Add(Table table, PanelBuilder.Entity firm, StackedColumn column, params ReadOnlySpan<double> values)
    {
        if (firm.IsNew)
        {
            firm.With(Label.Scheme, Label.AnyId).With(Label.AnyId, FirmColumns.Checked(table, column.Index, column.Firm)).With(Label.Name, column.Name);
        }

        return firm.Add(table.Date(column.Dates), values);
    }

    /// <summary>A vendor fills the column of a security that it does not know with marks for no value.</summary>
    public static void WarnOfEmptyFirms(Table table, IEnumerable<StackedColumn> columns, IEnumerable<Panel> panels)
    {
        if (columns.Select(column => column.Firm).Except(panels.SelectMany(panel => panel.Tracks).Select(track => track.Id)).ToList() is [_, ..] empty)
        {
            table.Warn($"These have no value on any date, and are left out: {Spelling.Clip(string.Join(", ", empty), 200)}.");
        }
    }

    private static Panel Series(Table table, List<StackedColumn> columns)
    {
        table.UnitsUsed.Add("each series in its publisher's unit");
        NumberColumn Values(int column) => new(table.Take(column, Field.Value));
        var series = Read(table, InputKind.Series, Field.Value, columns, Values, column => table.NumberAsShown(column.Index));
        return series with { Tracks = [.. series.Tracks.Select(track => track.Labelled(Label.Name, track.Id).Renamed(track.Id.ToUpperInvariant()))] };
    }

    private static Panel Probabilities(Table table, List<StackedColumn> columns, string holds)
    {
        NumberColumn Rates(int column)
        {
            var rate = table.Rate(column, holds == "edf");
            table.UnitsUsed.Add($"{(holds == Role.RiskNeutralPd ? "risk-neutral " : "")}probabilities as {Units.DescribeRate(rate)}");
            table.Take(column, holds == "edf" ? Role.Pd : holds, Units.DescribeRate(rate));
            return rate;
        }

        if (columns.Exists(column => column.Terms.Months is null))
        {
            ProbabilityColumn.CheckTitles(table);
        }

        var panel = Read(table, InputKind.Edf, Field.Pd, columns, Rates, column => EdfReader.ReadProbability(table, column));
        return holds == Role.RiskNeutralPd ? panel with { Tracks = [.. panel.Tracks.Select(track => track.Labelled(Label.RiskNeutral, Label.RiskNeutral))] } : panel;
    }

    private static Panel Spreads(Table table, List<StackedColumn> columns)
    {
        int[] all = [.. columns.Select(column => column.Index)];
        var swaps = new Swaps(table);
        var read = columns.ConvertAll(column => (Column: column, Key: swaps.KeyOf(new(column.Firm, column.Terms)), Values: CdsReader.Spreads(table, column.Index, all)));
        while (table.Next())
        {
            foreach (var (column, key, values) in read)
            {
                if (CdsReader.Probability(table, values, new NumberColumn(-1)) is >= 0 and var probability)
                {
                    Add(table, swaps.Panel[key], column, probability);
                }
            }
        }

        return swaps.Build();
    }

    private static Panel Amounts(Table table, List<StackedColumn> columns, string holds)
    {
        var kind = holds is Field.Price or Field.MarketCap ? InputKind.Equity : InputKind.BalanceSheets;
        NumberColumn Values(int column) => holds == Field.Price ? new NumberColumn(table.Take(column, holds)) : table.Money(column, holds: holds);
        var amounts = Read(table, kind, holds, columns, Values, table.NonNegative);
        WarnOfEmptyFirms(table, columns, [amounts]);
        if (columns.TrueForAll(column => column.Currency is null))
        {
            FirmMarketReader.WarnOfListingsAbroad(table, [amounts]);
        }

        return kind == InputKind.Equity ? Securities.OfFirms(table, amounts) : amounts;
    }
}
