using System.Text.RegularExpressions;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;
using SystemicRisk.TestSupport;
using UglyToad.PdfPig.Core;
using static SystemicRisk.Reports.Tests.CsvResults;

namespace SystemicRisk.Reports.Tests;

/// <summary>Reads the PDF back and holds its numbers against <c>results.csv</c>.</summary>
public class FigureTests
{
    private const double Percent = 100, Billions = 1e-3, Points = 1e4;

    private static readonly (string Label, string Variant, string Metric, double Scale)[] Headlines =
    [
        ("Network Vulnerability Index", "nvi:benchmark", "nvi", Percent),
        ("Largest contagion index", "contagion:benchmark", "largest_index_to_net_worth", Percent),
        ("Fire-sale vulnerability of banks", "fire-sale:benchmark", "av", Percent),
        ("Fire-sale vulnerability in repo", "repo-fire-sale:benchmark", "av", Percent),
        ("Unrecognized losses on securities", "fair-value:benchmark", "loss_share", Percent),
        ("Links between default risks", "granger:benchmark", "dgc", Percent),
        ("Default risk of leading firms", "granger:benchmark", "edf_influence_weighted", Percent),
        ("Credit risk in share prices", "merton:model-c", "score", Points),
        ("Capital short in a crash (SRISK)", "market:benchmark", "srisk", Billions),
    ];

    /// <summary>
    /// Rows are in order of the first column. A null metric is a column that is not checked here, and one that no row has is not printed.
    /// A metric of another variant follows that variant's key.
    /// </summary>
    private static readonly (string Title, string Variant, int Rows, (string? Metric, double Scale)[] Columns)[] RankedTables =
    [
        ("Firms that contribute most", "nvi:benchmark", 10, [("contribution", Percent), ("pd", Percent), ("outside_assets", Billions), ("weight", Percent)]),
        ("Firms by contagion index", "contagion:benchmark", 12,
        [
            ("contagion_index", Billions), ("contagion_index_ifr", Billions), ("contagion:y15 contagion_index", Billions), ("net_worth", Billions), ("outside_assets", Billions),
            ("connectivity", Percent), ("assumed_insured_share", Percent),
        ]),
        ("If one large firm lost 30%", "clearing:benchmark", 10,
            [("scenario_loss_to_others", Billions), ("scenario_shock", Billions), ("scenario_total_loss", Billions), ("scenario_disconnected_loss", Billions), (null, 0), ("scenario_depth", 1)]),
        ("Largest estimated exposures", "clearing:benchmark", 5, [("exposure", Billions)]),
        ("Most systemic banks", "fire-sale:benchmark", 10, [("systemicness", Percent), ("total_assets", Billions), ("leverage", 1), (null, 0), ("vulnerability", Percent)]),
        ("Most systemic dealers", "repo-fire-sale:benchmark", 6, [("systemicness", Percent), ("total_assets", Billions), ("leverage", 1), (null, 0), ("vulnerability", Percent)]),
        ("Firms that lead most others", "granger:benchmark", 15,
        [
            ("out", Percent), ("out_plus", Percent), ("in", Percent), ("edf", Percent), ("edf_quantile", 1), ("total_assets", Billions), ("size_quantile", 1),
            ("betweenness", 1), ("eigenvector_centrality", 1),
        ]),
        ("Riskiest of the largest firms", "merton:model-c", 10,
            [("risk_share", Percent), (null, 0), (null, 0), (null, 0), ("pd", Percent), ("asset_value", Billions), ("asset_volatility", Percent)]),
        ("Riskiest links, Model R", "merton:model-r", 5, [("link_risk", 1)]),
        ("Firms by market measures", "market:benchmark", 10,
            [("srisk", Billions), ("delta_covar", Percent), ("mes", Percent), ("beta", 1), ("market_leverage", 1), ("market_value", Billions)]),
    ];

    [Fact]
    public void The_demos_figures_equal_its_results() => AssertFigures("demo", headlines: 9, tables: 10);

    [SharedTheory]
    [InlineData("paper-2016q4", 2, 4)]
    [InlineData("y9c-2016q4", 4, 5)]
    [InlineData("us-2019", 8, 9)]
    [InlineData("us-2025", 2, 3)]
    public void Real_figures_equal_their_results(string name, int headlines, int tables) => AssertFigures(name, headlines, tables);

    [SharedFact]
    public void The_papers_own_figures_are_on_the_page()
    {
        Assert.Contains("Contagion could add at most 1.53% to", PrintedReport.Of("paper-2016q4").TextOf(1));
        Assert.Contains(PrintedReport.Of("y9c-2016q4").Table("Firms by contagion index")!, line => line.Text.Contains("JPMorgan Chase & Co.") && line.Text.Contains(" 1,683.01 "));
    }

    [Theory]
    [InlineData("The index and its parts", 0, "Weighted default probability", "nvi:benchmark", "weighted_pd", Percent)]
    [InlineData("The index and its parts", 0, "Connectivity multiplier", "nvi:benchmark", "multiplier", 1)]
    [InlineData("The system", 0, "Losses from fire sales", "fire-sale:benchmark", "spillover_losses", Billions)]
    [InlineData("The system", 1, "Debt over equity", "repo-fire-sale:benchmark", "leverage", 1)]
    [InlineData("Market measures of the system", 0, "Spillover index", "market:benchmark", "spillover", Percent)]
    [InlineData("Market measures of the system", 0, "Amihud illiquidity", "market:benchmark", "amihud", Points / Billions)]
    public void A_reading_gives_the_latest_value_two_earlier_ones_and_the_peak(string title, int occurrence, string label, string variant, string metric, double scale)
    {
        var history = Of("demo").Series(variant, metric);
        var line = PrintedReport.Of("demo").Table(title, occurrence)!.Single(line => line.Text.StartsWith(label, StringComparison.Ordinal));
        int step = history[0].Period.Contains('Q') ? 1 : 3;
        double[] expected = [history[^1].Value, history[^(1 + step)].Value, history[^(1 + (4 * step))].Value, history.Max(point => point.Value)];

        Assert.Equal(step == 1 ? 4 : 5, Cells(line).Count);
        Assert.All(expected.Zip(Cells(line)), pair => AssertPrints(pair.First, scale, pair.Second));
        Assert.EndsWith(Period.Parse(history.MaxBy(point => point.Value).Period).InShort(), line.Text);
    }

    [Theory]
    [InlineData(@"Default risk contributed (\S+) pp and connectivity (\S+) pp", "nvi:benchmark", "nvi_like_for_like_default_risk", "nvi_like_for_like_connectivity")]
    [InlineData(@"Banks' .*? Size contributed (\S+) pp, leverage (\S+) pp and illiquidity concentration (\S+) pp", "fire-sale:benchmark", "av_like_for_like_size", "av_like_for_like_leverage", "av_like_for_like_illiquidity")]
    [InlineData(@"Dealers' .*? Size contributed (\S+) pp, leverage (\S+) pp and illiquidity concentration (\S+) pp", "repo-fire-sale:benchmark", "av_like_for_like_size", "av_like_for_like_leverage", "av_like_for_like_illiquidity")]
    public void A_move_is_explained_by_its_like_for_like_decomposition(string sentence, string variant, params string[] metrics)
    {
        var match = Regex.Match(PrintedReport.Of("demo").Text, sentence);

        Assert.True(match.Success);
        Assert.All(metrics.Index(), metric => AssertPrints(Of("demo").Series(variant, metric.Item)[^1].Value, Percent, match.Groups[metric.Index + 1].Value));
    }

    [Fact]
    public void Robustness_gives_the_range_of_the_variants_and_the_one_that_moves_most()
    {
        var values = Runs.Demo.Results.Of("fire-sale").ToDictionary(result => result.Variant, result => Of("demo").Value(result.Key, "2014Q4", "av")!.Value);

        var match = Regex.Match(PrintedReport.Of(Runs.Demo, "fire-sale").Text, @"with 18 other variants the range is (\S+) to (\S+) Of those, the assumption .*?” \((.*?)\), which");

        AssertPrints(values.Values.Min(), Percent, match.Groups[1].Value);
        AssertPrints(values.Values.Max(), Percent, match.Groups[2].Value);
        Assert.Equal(values.MaxBy(variant => Math.Abs(variant.Value - values["benchmark"])).Key, match.Groups[3].Value.Replace(" ", ""));
    }

    [Fact]
    public void A_sensitivity_to_probabilities_is_the_new_score_and_no_percentage_of_next_to_nothing()
    {
        double Row(string metric) => Of("demo").Value("merton:model-c", "2014Q4", metric)!.Value;

        var line = PrintedReport.Of("demo").Table("Sensitivity of the score")!.First(line => line.Text.StartsWith("Model C ", StringComparison.Ordinal));

        AssertPrints(Row("score") * (1 + Row("sensitivity_pd_large")), Points, Cells(line)[2]);
    }

    [Fact]
    public void Clearing_calls_only_the_loss_beyond_the_disconnected_twin_contagion()
    {
        double Row(string metric) => Of("demo").Value("clearing:benchmark", "2014Q4", metric)!.Value;

        var match = Regex.Match(PrintedReport.Of("demo").Text, @"defaults add (\S+) to .*? contagion is (\S+) The bound for the same shocks is (\S+)");

        AssertPrints(Row("loss_ratio") - 1, Percent, match.Groups[1].Value);
        AssertPrints(Row("loss_ratio") - Row("disconnected_loss_ratio"), Percent, match.Groups[2].Value);
        AssertPrints(Row("loss_ratio_bound") - 1, Percent, match.Groups[3].Value);
    }

    [Fact]
    public void Early_warning_tables_put_each_test_in_its_place()
    {
        var (report, csv) = (PrintedReport.Of("demo"), Of("demo"));
        var row = report.Table("Forecasts of the lower tail")!.First(line => line.Text.StartsWith("Fire-sale vulnerability ", StringComparison.Ordinal));
        string[] words = [.. row.Words.Select(word => word.Text)];
        string[] tail = [.. words[^7..^4], .. words[^3..]];
        var macro = report.Table("Does the measure lead the series?")!.First(line => line.Text.StartsWith("Unemployment rate", StringComparison.Ordinal));

        string[] fits = ["r_squared_3m", "r_squared_6m", "r_squared_12m", "out_of_sample_r_squared_3m", "out_of_sample_r_squared_6m", "out_of_sample_r_squared_12m"];
        Assert.All(fits.Index(), fit => AssertPrints(csv.Value("early-warning:tail-forecast", "2014Q4", fit.Item, "series:fire_sale"), Percent, tail[fit.Index].TrimEnd('†')));
        Assert.Equal(csv.Value("early-warning:tail-forecast", "2014Q4", "warning_sign_6m", "series:fire_sale") < 0, tail[1].EndsWith('†'));
        AssertPrints(csv.Value("early-warning:macro-causality", "2014Q4", "granger_bootstrap_p", "series:nvi>series:unemployment"), 1, macro.Words[2].Text.TrimEnd('†'));
    }

    [Fact]
    public void The_ranking_across_measures_gives_each_firm_its_rank_in_each()
    {
        var firm = Of("demo").Ranked("contagion:benchmark", "contagion_index")[0].Entity;
        string name = Runs.Demo.Results.Find("contagion")!.NameOf(firm);
        string Rank(string measure, string variant, string metric)
        {
            var ranked = Of("demo").Ranked($"{measure}:{variant}", metric);
            var own = ranked.Where(row => Runs.Demo.Results.Find(measure, variant)!.FirmKeys[row.Entity] == Runs.Demo.Results.Find("contagion")!.FirmKeys[firm] || Runs.Demo.Results.Find(measure, variant)!.NameOf(row.Entity) == name).ToList();
            return own.Count == 0 ? "–" : $"{1 + ranked.Count(row => row.Value > own[0].Value)}";
        }

        var line = PrintedReport.Of("demo").Table("Firms ranked across the measures")!.Single(line => line.Words[0].Text == name.Split(' ')[0]);

        Assert.Equal(
            [
                Rank("nvi", "benchmark", "contribution"), "1", Rank("clearing", "benchmark", "scenario_loss_to_others"), Rank("fire-sale", "benchmark", "systemicness"),
                Rank("repo-fire-sale", "benchmark", "systemicness"), Rank("fair-value", "benchmark", "loss_share"),
                Rank("stress", "benchmark", "capital_shortfall"), Rank("granger", "benchmark", "out"),
                Rank("merton", "model-c", "institution_risk"), Rank("market", "benchmark", "srisk"),
            ],
            Cells(line).Take(10));
    }

    [Fact]
    public void The_line_of_a_chart_reads_off_its_axis_as_the_results()
    {
        var (report, history) = (PrintedReport.Of("demo"), Of("demo").Series("nvi:benchmark", "nvi"));
        var title = report.Lines.Single(line => line.Text == "Chart 2.1. Network Vulnerability Index");
        var ticks = report.Lines.SkipWhile(line => line != title).Skip(2).TakeWhile(line => line.Words.Count == 1 && IsCell(line.Text)).ToList();
        var points = report.Pages[title.Page - 1].Paths.SelectMany(path => path)
            .Select(path => path.Commands.OfType<PdfSubpath.Line>().ToList())
            .Single(lines => lines.Count == history.Count - 1 && lines[0].From.Y < title.Baseline && lines[0].From.Y > ticks[^1].Baseline);

        // A label's capitals are centred on its grid line.
        double zero = ticks[^1].Baseline + (0.36 * ticks[^1].Words[0].Size), perPoint = double.Parse(ticks[0].Text) / (ticks[0].Baseline - ticks[^1].Baseline);
        Assert.Equal("0", ticks[^1].Text);
        Assert.All(points.Zip(history.Skip(1)), pair => Assert.Equal(Percent * pair.Second.Value, (pair.First.To.Y - zero) * perPoint, tolerance: 0.02));
    }

    private static List<string> Cells(PrintedLine line) => [.. line.Words.Select(word => word.Text).Where(IsCell)];

    private static void AssertFigures(string name, int headlines, int tables)
    {
        Assert.Equal(headlines, Headlines.Count(figure => AssertHeadline(name, figure.Label, figure.Variant, figure.Metric, figure.Scale)));
        Assert.Equal(tables, RankedTables.Count(table => AssertTable(name, table.Title, table.Variant, table.Rows, table.Columns)));

        var listed = PrintedReport.Of(name).Table("Each variant and its latest value")!;
        foreach (var (measure, _, metric, scale) in Headlines.Select(figure => (figure.Variant.Split(':')[0], figure.Label, figure.Metric, figure.Scale)).DistinctBy(figure => figure.Item1))
        {
            foreach (var result in Runs.Named(name).Results.Of(measure).ToList() is { Count: > 1 } variants ? variants : [])
            {
                var line = listed.Single(line => line.Text.StartsWith($"{measure} {result.Variant} ", StringComparison.Ordinal));
                AssertPrints(Of(name).Series(result.Key, metric) is [.., var last] ? last.Value : null, scale, Cells(line)[^1]);
            }
        }
    }

    private static bool AssertHeadline(string name, string label, string variant, string metric, double scale)
    {
        if (Of(name).Series(variant, metric) is not [.., var now] history)
        {
            return false;
        }

        var period = Period.Parse(now.Period);
        double? Change(int quarters) => now.Value - Of(name).Value(variant, $"{period - (period.IsQuarter ? quarters : 3 * quarters)}", metric);
        var lines = PrintedReport.Of(name).Lines.SkipWhile(line => !line.Text.StartsWith(label, StringComparison.Ordinal)).Take(2).ToList();
        var cells = Cells(lines[0]);

        Assert.Equal(1, lines[0].Page);
        AssertPrints(now.Value, scale, cells[0]);
        AssertPrints(Of(name).Value(variant, now.Period, $"{metric}_like_for_like_change"), scale, cells[1]);
        AssertPrints(Change(1), scale, cells[2]);
        AssertPrints(Change(4), scale, cells[3]);
        if (Regex.Match(lines[1].Text, @"(\d+)\w\w (percentile|pct)") is { Success: true } place)
        {
            var placed = metric == "srisk" ? Of(name).Series(variant, "srisk_to_assets") : history;
            double Share(Func<double, bool> counts) => 100.0 * placed.SkipLast(1).Count(point => counts(point.Value)) / (placed.Count - 1);
            Assert.InRange(int.Parse(place.Groups[1].Value), Share(value => value < placed[^1].Value) - 1, Math.Max(1, Share(value => value <= placed[^1].Value)));
        }

        return true;
    }

    private static bool AssertTable(string name, string title, string variant, int count, (string? Metric, double Scale)[] columns)
    {
        var (csv, result) = (Of(name), Runs.Named(name).Results.FirstOrDefault(result => result.Key == variant));
        var expected = csv.Ranked(variant, columns[0].Metric!).Take(count).ToList();
        if (expected.Count == 0)
        {
            return false;
        }

        double? Value(string period, string metric, string entity) =>
            metric.Split(' ') is [var other, var own] ? csv.Value(other, period, own, entity) : csv.Value(variant, period, metric, entity);
        var printed = columns.Where(column => column.Metric is null || expected.Any(row => Value(row.Period, column.Metric, row.Entity) is not null)).ToList();
        var lines = PrintedReport.Of(name).Table(title)!.Where(line => line.Words[0].Size > 7.1 && IsCell(line.Words[^1].Text) && Cells(line).Count >= printed.Count).ToList();
        Assert.Equal(expected.Count, lines.Count);
        foreach (var (row, line) in expected.Zip(lines))
        {
            Assert.All(row.Entity.Split('>'), firm => Assert.Contains(result!.NameOf(firm).Split(' ')[0], line.Text));
            foreach (var (column, cell) in printed.Zip(Cells(line).TakeLast(printed.Count)).Where(pair => pair.First.Metric is not null))
            {
                AssertPrints(Value(row.Period, column.Metric!, row.Entity), column.Scale, cell);
            }
        }

        return true;
    }
}
