using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Wording;

namespace SystemicRisk.Reports.Sections;

/// <summary>How far a figure depends on its assumptions: the band of its variants, and the largest moves from the benchmark.</summary>
internal static class RobustnessExhibit
{
    private const int MostBars = 8;

    /// <summary>Nothing without the benchmark and one other variant.</summary>
    /// <param name="context">The section.</param>
    /// <param name="metric">A metric of the system.</param>
    /// <param name="format">How to show it.</param>
    /// <param name="except">Variants that measure something else, and so do not belong in the band. The text names them.</param>
    public static IEnumerable<Element> Robustness(this SectionContext context, Metric metric, NumberFormat format, params string[] except)
    {
        if (!context.HasBenchmark || context.Latest(metric) is not { } now)
        {
            return [];
        }

        var variants = context.Variants.Skip(1).Where(result => !except.Contains(result.Variant)).ToList();
        var moves = (from result in variants
                     let value = result.Value(now.Period, metric)
                     where value is not null
                     orderby Math.Abs(value.Value - now.Value) descending
                     select (Result: result, Value: value.Value)).ToList();
        if (moves.Count == 0)
        {
            return [];
        }

        var words = context.Common;
        format = format.Fitting(now.Value);
        var undefined = variants.Where(result => result.Value(now.Period, metric) is null).Select(result => result.Variant).ToList();
        string sentence = words[moves.TrueForAll(move => format.Of(move.Value) == format.Of(now.Value)) ? "robustness_none" : "robustness", new
        {
            moves.Count,
            Period = now.Period.InWords(),
            Benchmark = format.Of(now.Value),
            Low = format.Of(Math.Min(now.Value, moves.Min(move => move.Value))),
            High = format.Of(Math.Max(now.Value, moves.Max(move => move.Value))),
            moves[0].Result.Variant,
            Description = SectionContext.Describe(moves[0].Result).TrimEnd('.'),
            Value = format.Of(moves[0].Value),
            Undefined = context.List(undefined),
            Excepted = context.List(except.Where(name => context.Variant(name) is not null)),
            Remark = context.Paragraphs("robustness_remark").FirstOrDefault()?.Text ?? "",
        }];

        var benchmark = context.Series(words["benchmark"], metric);
        var spread = benchmark.Points
            .Select(point => (point.Period, Values: variants.Select(result => result.Value(point.Period, metric)).OfType<double>().Append(point.Value).ToList()))
            .ToList();
        var low = new ChartSeries("", [.. spread.Select(point => (point.Period, point.Values.Min()))]);
        var high = new ChartSeries("", [.. spread.Select(point => (point.Period, point.Values.Max()))]);
        var shown = moves.Where(move => format.Of(move.Value) != format.Of(now.Value)).Take(MostBars).OrderByDescending(move => move.Value).ToList();
        return
        [
            new Heading(words["robustness_heading"]),
            new Paragraph(sentence) { IntroducesNext = true },
            new TimeChart(words["robustness_band_title"], format, [benchmark])
            {
                Band = new(words["robustness_band"], low, high),
                Breaks = context.Breaks,

                // One far variant would otherwise press the benchmark flat against the axis.
                LogScale = high.Points.Max(point => point.Value) > 5 * benchmark.Points.Max(point => point.Value),
            },
            new BarChart(words["robustness_bars_title", new { Period = now.Period.InWords() }], format, [.. shown.Select(move => (SectionContext.Describe(move.Result), move.Value))])
            {
                Thresholds = [new($"{words["benchmark"]}, {format.Of(now.Value)}", now.Value)],
                Caveats = context.CaveatsOfVariants(shown.Select(move => move.Result), now.Period),
            },
        ];
    }
}
