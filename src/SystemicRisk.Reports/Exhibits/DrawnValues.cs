using System.Globalization;
using SystemicRisk.Reports.Content;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Exhibits;

/// <summary>One thing that an exhibit shows.</summary>
/// <param name="Series">A line's name, or a table's column.</param>
/// <param name="Label">A period, a category, or a table's row.</param>
/// <param name="Value">A number in <paramref name="Unit"/>, or text as it is printed.</param>
/// <param name="Unit">As the axis or the column states it.</param>
internal sealed record DrawnValue(string Series, string? Label, object? Value, string Unit = "")
{
    /// <summary>Its place on a horizontal axis of numbers.</summary>
    public (double Value, string Unit)? X { get; init; }

    /// <summary><c>break</c>, <c>highlighted</c> or the like.</summary>
    public string? Mark { get; init; }
}

/// <summary>Lists what an exhibit draws, in the unit in which it draws it and without rounding.</summary>
internal static class DrawnValues
{
    public static IEnumerable<DrawnValue> Of(Element element) => element switch
    {
        TimeChart chart => Of(chart),
        BarChart chart =>
        [
            .. chart.Series.SelectMany(series => chart.Categories.Zip(series.Values, (category, value) => Number(series.Name, category, value, chart.Format))),
            .. Of(chart.Thresholds, chart.Format),
        ],
        ScatterChart chart => Of(chart),
        HeatMap map => map.Rows.Zip(map.Values).SelectMany(row => (map.ColumnNames ?? map.Columns).Zip(row.Second, (column, value) => Number(row.First, column, value, map.Format))),
        Strip strip =>
        [
            .. strip.Rows.SelectMany(row => row.Cells.Select(cell => new DrawnValue(row.Name, $"{cell.Quarter}", strip.Levels[cell.Level]))),
            .. new[] { strip.Events, strip.Counts }.SelectMany(series => series.Points.Select(point => new DrawnValue(series.Name, $"{point.Period}", point.Value, "count"))),
        ],
        NetworkMap map =>
        [
            .. map.Nodes.Select(node => new DrawnValue("Size", node.Label, node.Size, map.SizeUnit)),
            .. map.Links.Select(link => new DrawnValue(
                map.LinkKinds.ElementAtOrDefault(link.Kind) ?? "", $"{map.Nodes[link.From].Label} → {map.Nodes[link.To].Label}", link.Weight, map.WeightUnit)),
        ],
        Table table => Of(table),
        Dashboard dashboard => dashboard.Groups.SelectMany(group => group).SelectMany(row => Of(dashboard.Headers, row)),
        _ => throw new ArgumentException($"A {element.GetType().Name} is no exhibit.", nameof(element)),
    };

    private static DrawnValue Number(string series, string? label, double? value, NumberFormat format) => new(series, label, Scaled(value, format), format.Unit);

    /// <summary>Without the noise that scaling leaves in the last digits.</summary>
    private static double? Scaled(double? value, NumberFormat format) =>
        value is { } known && double.IsFinite(known) ? double.Parse(FormattableString.Invariant($"{known * format.Scale:G15}"), CultureInfo.InvariantCulture) : null;

    private static IEnumerable<DrawnValue> Of(IEnumerable<Threshold> lines, NumberFormat format) => lines.Select(line => Number(line.Label, null, line.Value, format) with { Mark = "threshold" });

    private static IEnumerable<DrawnValue> Of(TimeChart chart)
    {
        Period first = chart.Series.SelectMany(series => series.Points).Min(point => point.Period);
        ChartSeries[] edges = chart.Band is { } band ? [band.Low with { Name = $"{band.Name}, lowest" }, band.High with { Name = $"{band.Name}, highest" }] : [];
        return chart.Series.Concat(edges)
            .SelectMany(series => series.Points, (series, point) =>
                Number(series.Name, $"{point.Period}", point.Value, chart.Format) with { Mark = point.Period > first && chart.Breaks.Contains(point.Period) ? "break" : null })
            .Concat(Of(chart.Thresholds, chart.Format));
    }

    private static IEnumerable<DrawnValue> Of(ScatterChart chart)
    {
        static string Unit(Axis axis) => $"{axis.Label}, {axis.Format.Unit}".Trim(',', ' ');
        DrawnValue Point(string series, string? label, double x, double y) =>
            new(series, label, Scaled(y, chart.Y.Format), Unit(chart.Y)) { X = (Scaled(x, chart.X.Format) ?? x, Unit(chart.X)) };

        return
        [
            .. chart.Series.SelectMany(series => series.Points, (series, point) => Point(series.Name, point.Label, point.X, point.Y)),
            .. chart.Band?.Points.Select(point => Point($"{chart.Band.Name}, lowest", null, point.X, point.Low)) ?? [],
            .. chart.Band?.Points.Select(point => Point($"{chart.Band.Name}, highest", null, point.X, point.High)) ?? [],
            .. Of(chart.Thresholds, chart.Y.Format),
        ];
    }

    /// <summary>A row goes by its first column of text, which may follow a column of ranks.</summary>
    private static IEnumerable<DrawnValue> Of(Table table)
    {
        int label = table.Columns.Index().FirstOrDefault(column => !column.Item.AlignRight).Index;
        return table.Rows.SelectMany(row => row.Zip(table.Columns).Where((_, index) => index != label).Select(cell => Of(row[label].Print(table.Columns[label]), cell.First, cell.Second)));
    }

    private static DrawnValue Of(string row, Cell cell, TableColumn column)
    {
        var value = cell.Text is { } text ? new(column.Header, row, text, column.Format?.Unit ?? "") : Number(column.Header, row, cell.Number, column.Format ?? NumberFormat.Number());
        return value with { Mark = cell.Highlighted ? "highlighted" : null };
    }

    private static IEnumerable<DrawnValue> Of(DashboardHeaders headers, DashboardRow row)
    {
        (string Column, string? Text)[] texts =
        [
            (headers.Measure, $"{row.Meaning} {row.Warning}".Trim()), (headers.Value, row.Value), (headers.LikeForLike, $"{row.LikeForLike} {row.Since}".Trim()),
            (headers.OnQuarter, row.OnQuarter), (headers.OnYear, row.OnYear), (headers.Place, $"{row.Place} {row.Alert}".Trim()), (headers.Trend, row.FewValues),
        ];
        var trend = row.FewValues is null ? row.Trend.Points.Select(point => Number($"{headers.Trend}: {row.Label}", $"{point.Period}", point.Value, row.Format)) : [];
        return texts.Where(cell => cell.Text is not null).Select(cell => new DrawnValue(cell.Column, row.Label, cell.Text)).Concat(trend)
            .Select(value => value with { Mark = row.IsStandIn ? "stand-in" : null });
    }
}
