using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>A table with a column for each firm, once it is known what the cells are.</summary>
internal static class WideReader
{
    public static InputException AskWhatItHolds(Header header) =>
        header.Refuse(null, $"the table seems to have a column for each firm, and does not say what it holds. {Preamble.HowToState(Preamble.Values)}");

    /// <summary>Columns whose headings are their firms' ids.</summary>
    public static List<StackedColumn> Firms(Table table, IEnumerable<int> columns) =>
        [.. columns.Select(column => new StackedColumn(column, table.Header.DateColumn, table.Header.Names[column], null))];

    /// <param name="table">At its first row of data.</param>
    /// <param name="columns">The firms' columns.</param>
    /// <param name="holds">What the user stated under <c>values=</c>.</param>
    public static Panel Read(Table table, List<StackedColumn> columns, string holds)
    {
        int[] all = [.. columns.Select(column => column.Index)];
        NumberColumn Probabilities(int column)
        {
            var rate = table.Rate(column, holds == "edf");
            table.UnitsUsed.Add($"{(holds == Role.RiskNeutralPd ? "risk-neutral " : "")}probabilities as {Units.DescribeRate(rate)}");
            table.Take(column, holds == "edf" ? Role.Pd : holds, Units.DescribeRate(rate));
            return rate;
        }

        switch (holds)
        {
            case "edf" or "pd" or Role.RiskNeutralPd:
                ProbabilityColumn.CheckTitles(table);
                var given = Read(table, InputKind.Edf, Field.Pd, columns, Probabilities, column => EdfReader.ReadProbability(table, column));
                return holds == Role.RiskNeutralPd ? RiskNeutral(given) : given;
            case Role.CdsSpread:
                NumberColumn Spreads(int column) => CdsReader.Spreads(table, column, all);
                return RiskNeutral(Read(table, InputKind.Edf, Field.Pd, columns, Spreads, column => CdsReader.Probability(table, column, new NumberColumn(-1))));
            case "series":
                table.UnitsUsed.Add("each series in its publisher's unit");
                var series = Read(table, InputKind.Series, Field.Value, columns, column => new NumberColumn(column), column => table.NumberAsShown(column.Index));
                return series with { Tracks = [.. series.Tracks.Select(track => track.Labelled(Label.Name, track.Id).Renamed(track.Id.ToUpperInvariant()))] };
            default:
                var kind = holds is Field.Price or Field.MarketCap ? InputKind.Equity : InputKind.BalanceSheets;
                NumberColumn Amounts(int column) => holds == Field.Price ? new NumberColumn(table.Take(column, holds)) : table.Money(column, holds: holds);
                var amounts = Read(table, kind, holds, columns, Amounts, table.NonNegative);
                WarnOfEmptyFirms(table, columns, [amounts]);
                if (columns.TrueForAll(column => column.Currency is null))
                {
                    FirmMarketReader.WarnOfListingsAbroad(table, [amounts]);
                }

                return amounts;
        }
    }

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
                    Add(table, panel, firm, value);
                }
            }
        }

        return panel.Build();
    }

    /// <summary>A heading does not say what kind of id it is.</summary>
    public static PanelBuilder.Entity Add(Table table, PanelBuilder panel, StackedColumn column, params ReadOnlySpan<double> values)
    {
        var firm = panel[column.Firm];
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

    private static Panel RiskNeutral(Panel panel) => panel with { Tracks = [.. panel.Tracks.Select(track => track.Labelled(Label.RiskNeutral, Label.RiskNeutral))] };
}
