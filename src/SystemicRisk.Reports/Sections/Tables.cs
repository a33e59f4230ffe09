using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Sections;

/// <summary>A column of a table of entities.</summary>
/// <param name="Metric">What it shows.</param>
/// <param name="Format">How to show it.</param>
internal sealed record Field(Metric Metric, NumberFormat Format)
{
    /// <summary>The wording's entry that heads it.</summary>
    public string Key { get; init; } = Metric.Name;

    /// <summary>An entity's value, where that is worked out from the metric and is not simply its row.</summary>
    public Func<string, double?>? Read { get; init; }
}

/// <summary>The tables that sections share. A column that is empty throughout is left out.</summary>
internal static class Tables
{
    /// <summary>The top firms by the first field. The period is added to the title.</summary>
    public static Table FirmTable(this SectionContext context, string title, int count, params Field[] fields)
    {
        if (context.LatestFirmPeriod(fields[0].Metric) is not { } period)
        {
            return new(title, [], []);
        }

        var firms = context.Ranked(fields[0].Metric).Take(count).ToList();
        var table = context.EntityTable($"{title}, {period.InWords()}", context.Common["firm"], period, firms.Select(firm => firm.Entity), fields) with { Id = context.IdOf(title) };
        return table with
        {
            Columns = [new(context.Common["rank"], NumberFormat.Count()), .. table.Columns],
            Rows = [.. table.Rows.Zip(firms, (row, firm) => (Cell[])[1 + firms.Count(other => other.Value > firm.Value), .. row])],
        };
    }

    public static Table EntityTable(
        this SectionContext context, string title, string header, Period period, IEnumerable<string> entities, IEnumerable<Field> fields, VariantResult? result = null)
    {
        result ??= context.Result;
        var rows = entities.ToList();
        double? ValueOf(Field field, string entity) => field.Read is { } read ? read(entity) : result.Value(period, field.Metric, entity);
        var columns = fields.Select(field => (field.Key, Format: context.Marked(field.Format, field.Metric), Values: rows.ConvertAll(entity => ValueOf(field, entity)))).ToList();
        return WithoutEmptyColumns(new(
            title,
            [new(header), .. columns.Select(column => new TableColumn(context[column.Key], column.Format.Fitting(column.Values.OfType<double>())))],
            [.. rows.Select((entity, row) => (Cell[])[context.NameOf(entity, result), .. columns.Select(column => (Cell)column.Values[row])])]));
    }

    /// <summary>A row for each metric of the system: in the last period, a quarter and a year before, and at its highest.</summary>
    public static Table Readings(this SectionContext context, string title, params Field[] fields)
    {
        var present = fields.Select(field => (Field: field, History: context.Result.Series(field.Metric))).Where(row => row.History.Count > 0).ToList();
        if (present.Count == 0)
        {
            return new(title, [], []);
        }

        var now = Reading.Of(present.MaxBy(row => row.History[^1].Period).History)!;
        Period[] periods = [now.Period, now.QuarterBefore, now.YearBefore];
        Cell[] Row(Field field, IReadOnlyList<(Period Period, double Value)> history)
        {
            var format = field.Format.Fitting(history[^1].Value);
            var peak = history.MaxBy(point => point.Value);
            return
            [
                context.Marked(context[field.Key], field.Metric),
                .. periods.Select((period, index) => context.Result.Value(period, field.Metric) is { } value ? new Cell(format.Of(value)) { Bold = index == 0 } : default),
                history.Count > 1 ? field.Format.Fitting(peak.Value).Of(peak.Value) : null,
                history.Count > 1 ? peak.Period.InShort() : null,
            ];
        }

        string[] headers = [.. periods.Select(period => period.InShort()), context.Common["highest"], context.Common["highest_in"]];
        return WithoutEmptyColumns(new(
            title,
            [new(context.Common["figure"]), .. headers.Select(header => new TableColumn(header) { AlignRight = true })],
            [.. present.Select(row => Row(row.Field, row.History))]));
    }

    /// <summary>The five largest links by a metric, under the wording's headers <c>from</c> and <c>to</c>.</summary>
    public static Table LinkTable(this SectionContext context, string title, VariantResult result, Period period, Field field)
    {
        var links = (from link in result.CrossSection(period, field.Metric)
                     let ends = Links.Ends(result, link.Entity)
                     where ends is not null && link.Value > 0
                     orderby link.Value descending
                     select (ends.Value.From, ends.Value.To, link.Value)).Take(5).ToList();
        return new(
            $"{title}, {period.InWords()}",
            [new(context["from"]), new(context["to"]), new(context[field.Key], field.Format.Fitting(links.Select(link => link.Value)))],
            [.. links.Select(link => (Cell[])[result.NameOf(link.From), result.NameOf(link.To), link.Value])])
        {
            Id = context.IdOf(title),
        };
    }

    /// <summary>The table with one more column, of text.</summary>
    public static Table WithColumn(this Table table, TableColumn column, IEnumerable<string?> texts) => WithoutEmptyColumns(table with
    {
        Columns = [.. table.Columns, column],
        Rows = [.. table.Rows.Zip(texts, (row, text) => (Cell[])[.. row, text])],
    });

    public static Table WithoutEmptyColumns(Table table)
    {
        int[] kept = [.. Enumerable.Range(0, table.Columns.Count).Where(column => table.Rows.Any(row => row[column] is not { Text: null, Number: null }))];
        return table with { Columns = [.. kept.Select(column => table.Columns[column])], Rows = [.. table.Rows.Select(row => kept.Select(column => row[column]).ToArray())] };
    }
}
