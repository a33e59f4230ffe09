using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>The chapter that sets the measures side by side, over time and across firms.</summary>
internal static class Overview
{
    public const string Name = "overview";

    /// <summary>The chapter has no elements when there is nothing to compare.</summary>
    public static (string Title, IEnumerable<Element?> Elements) Of(Edition edition)
    {
        var words = new Phrasebook(edition.Run.Templates, Name);
        var ranking = new CrossRanking(edition);
        var (heat, table) = (HeatMap(edition, words), ranking.Table(words));
        Element?[] body = [.. new VerdictRecord(edition).Write(), heat, table, new Paragraph(ranking.Consensus() ?? ""), ranking.Agreement(words)];
        return (words["title"], body.OfType<Exhibit>().Any() ? [new Paragraph(words["intro"]), .. body.Select(words.Named)] : []);
    }

    private static HeatMap? HeatMap(Edition edition, Phrasebook words)
    {
        var rows = edition.AllIndicators.Where(indicator => indicator.Headline.Percentile is not null && !indicator.Figure.IsNoise).ToList();
        if (rows.Count == 0)
        {
            return null;
        }

        var first = rows.Min(row => row.Standing.History[0].Period.Quarter);
        var quarters = Enumerable.Range(0, rows.Max(row => row.Standing.History[^1].Period.Quarter) - first + 1).Select(offset => first + offset).ToList();
        int yearsPerLabel = 1 + (quarters.Count / 64);
        string Label(Quarter quarter) => quarters.Count <= 10 ? $"{quarter}" : quarter.Number == 1 && quarter.Year % yearsPerLabel == 0 ? $"{quarter.Year}" : "";

        double?[] Percentiles(Indicator row)
        {
            var last = row.Standing.History.GroupBy(point => point.Period.Quarter).ToDictionary(quarter => quarter.Key, quarter => quarter.Last().Value);
            return [.. quarters.Select(quarter => last.TryGetValue(quarter, out double value) ? Reading.Percentile(row.Standing.History, value) : (double?)null)];
        }

        static string Labels(IEnumerable<Indicator> some) => string.Join(", ", some.Select(row => row.Figure.Label));
        var unplaced = edition.Indicators.Where(row => row.Headline.Percentile is null).ToLookup(row => row.Standing.History.Count == 0);
        return new(
            words["heat_title"],
            NumberFormat.Percent(0, words["heat_unit"]),
            [.. rows.Select(row => row.Part.Marked(row.Figure.Label))],
            [.. quarters.Select(Label)],
            [.. rows.Select(Percentiles)])
        {
            Wide = true,
            ColumnNames = [.. quarters.Select(quarter => $"{quarter}")],
            Note = words["heat_note", new
            {
                Short = Labels(unplaced[false]),
                Drifting = Labels(unplaced[true]),
                Scaled = Labels(rows.Where(row => row.Figure.DriftsWithSize)),
                Noise = Labels(edition.AllIndicators.Where(row => row.Headline.Percentile is not null && row.Figure.IsNoise)),
                Quarters = edition.Settings.MinimumHistory,
            }],
        };
    }
}
