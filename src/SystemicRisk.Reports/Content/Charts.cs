using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Content;

/// <summary>
/// A vector chart. Two charts in a row share the page's width unless one is <see cref="Wide"/>; a chart alone takes all of it.
/// Colours, dashes, ticks and the legend are the report's business.
/// </summary>
internal abstract record Chart(string Title) : Exhibit(Title)
{
    public bool Wide { get; init; }
}

/// <summary>A labelled line across a chart at one value.</summary>
internal sealed record Threshold(string Label, double Value);

/// <summary>
/// Series over time. A line is never drawn through a missing period: a lone point gets a marker.
/// With a single period, several series become a bar chart and one series is left out.
/// </summary>
internal sealed record TimeChart(string Title, NumberFormat Format, IReadOnlyList<ChartSeries> Series) : Chart(Title)
{
    /// <summary>Shaded behind the lines.</summary>
    public TimeBand? Band { get; init; }

    public IReadOnlyList<Threshold> Thresholds { get; init; } = [];

    /// <summary>Periods that are not comparable with the one before, each marked on the axis.</summary>
    public IReadOnlyList<Period> Breaks { get; init; } = [];

    /// <summary>What the legend calls those marks.</summary>
    public string BreakLabel { get; init; } = "";

    /// <summary>Piles the series up as columns, negative values downward. At most eight can be told apart.</summary>
    public bool Stacked { get; init; }

    public bool IncludeZero { get; init; } = true;

    /// <summary>Ignored unless every value is positive.</summary>
    public bool LogScale { get; init; }

    public override bool IsEmpty => Series.Sum(series => series.Points.Count) < 2;

    /// <summary>Null with a single period, for a chart that would then only repeat a table.</summary>
    public TimeChart? WithHistory() => Series.Any(series => series.Points.Count > 1) ? this : null;

    /// <summary>Null where every value is the same, for a chart that would then show nothing.</summary>
    public TimeChart? IfVaried() => Series.SelectMany(series => series.Points).DistinctBy(point => point.Value).Count() > 1 ? this : null;

    /// <summary>This chart cut to its last few periods, present or not.</summary>
    public TimeChart Last(int periods) => Series.SelectMany(series => series.Points).Max(point => (Period?)point.Period) is { } last
        ? this with { Series = [.. Series.Select(series => series with { Points = [.. series.Points.Where(point => point.Period > last - periods)] })] }
        : this;
}

/// <summary>Points in order of period, as <c>VariantResult.Series</c> gives them.</summary>
internal sealed record ChartSeries(string Name, IReadOnlyList<(Period Period, double Value)> Points)
{
    /// <summary>Months that all end a quarter are drawn as quarters, so that a line joins them.</summary>
    public static Func<Period, Period> AxisFor(IEnumerable<Period> periods) =>
        periods.All(period => period.Month == period.Quarter.LastMonth) ? period => period.Quarter : period => period;
}

/// <summary>The range between two series, where both have the period.</summary>
internal sealed record TimeBand(string Name, ChartSeries Low, ChartSeries High);

/// <summary>Horizontal bars, one row per category, top down. Keep to about fifteen rows.</summary>
internal sealed record BarChart(string Title, NumberFormat Format, IReadOnlyList<string> Categories, IReadOnlyList<BarSeries> Series) : Chart(Title)
{
    /// <summary>One series of bars.</summary>
    public BarChart(string title, NumberFormat format, IReadOnlyList<(string Category, double Value)> bars)
        : this(title, format, [.. bars.Select(bar => bar.Category)], [new BarSeries("", [.. bars.Select(bar => (double?)bar.Value)])])
    {
    }

    public bool Stacked { get; init; }

    public IReadOnlyList<Threshold> Thresholds { get; init; } = [];

    public override bool IsEmpty => !Series.Any(series => series.Values.Any(value => value is not null));
}

/// <summary>A value, or none, for each category.</summary>
internal sealed record BarSeries(string Name, IReadOnlyList<double?> Values);

/// <summary>Points, or curves, against a numeric axis.</summary>
internal sealed record ScatterChart(string Title, Axis X, Axis Y, IReadOnlyList<ScatterSeries> Series) : Chart(Title)
{
    /// <summary>Shaded behind the curves, such as a confidence band.</summary>
    public ScatterBand? Band { get; init; }

    /// <summary>Horizontal lines.</summary>
    public IReadOnlyList<Threshold> Thresholds { get; init; } = [];

    /// <summary>Draws the line y = x.</summary>
    public bool Diagonal { get; init; }

    public override bool IsEmpty => Series.Sum(series => series.Points.Count) < 2;
}

/// <summary>Printed as "label, unit". A log scale is ignored unless every value is positive.</summary>
internal sealed record Axis(string Label, NumberFormat Format, bool LogScale = false, bool IncludeZero = true);

/// <summary><paramref name="Joined"/> draws a line through the points in their order, in place of markers.</summary>
internal sealed record ScatterSeries(string Name, IReadOnlyList<ScatterPoint> Points, bool Joined = false);

/// <summary>A label is printed where there is room for it, earlier points first.</summary>
internal readonly record struct ScatterPoint(double X, double Y, string? Label = null);

internal sealed record ScatterBand(string Name, IReadOnlyList<(double X, double Low, double High)> Points);

/// <summary>
/// A grid shaded from light at <see cref="Minimum"/> to dark at <see cref="Maximum"/>, indexed <c>Values[row][column]</c>.
/// Values are printed in the cells when they fit. An empty column name has no label.
/// </summary>
internal sealed record HeatMap(
    string Title, NumberFormat Format, IReadOnlyList<string> Rows, IReadOnlyList<string> Columns, IReadOnlyList<IReadOnlyList<double?>> Values) : Chart(Title)
{
    /// <summary>A name for every column, where the axis has room to label only some.</summary>
    public IReadOnlyList<string>? ColumnNames { get; init; }

    public double Minimum { get; init; }

    public double Maximum { get; init; } = 1;

    public override bool IsEmpty => !Values.Any(row => row.Any(value => value is not null));
}

/// <summary>Bands of quarters, each shaded by one of five levels, above what happened in those quarters.</summary>
/// <param name="Title">The title.</param>
/// <param name="Rows">The bands.</param>
/// <param name="Levels">The legend's names, from "unknown" and then from the lowest up.</param>
internal sealed record Strip(string Title, IReadOnlyList<StripRow> Rows, IReadOnlyList<string> Levels) : Chart(Title)
{
    /// <summary>Drawn as columns.</summary>
    public required ChartSeries Counts { get; init; }

    /// <summary>Drawn as a dot for each.</summary>
    public required ChartSeries Events { get; init; }

    public override bool IsEmpty => Rows.Count == 0;
}

internal sealed record StripRow(string Name, IReadOnlyList<(Quarter Quarter, int Level)> Cells);

/// <summary>Firms around a ring, in the order given, with arrows between them. Legible up to about 24 nodes and 80 links.</summary>
internal sealed record NetworkMap(string Title, IReadOnlyList<NetworkNode> Nodes, IReadOnlyList<NetworkLink> Links) : Chart(Title)
{
    /// <summary>The legend's name for each <see cref="NetworkLink.Kind"/>.</summary>
    public IReadOnlyList<string> LinkKinds { get; init; } = [];

    public string SizeUnit { get; init; } = "";

    public string WeightUnit { get; init; } = "";

    public override bool IsEmpty => Nodes.Count < 2 || Links.Count == 0;
}

/// <summary>The node's area grows with <paramref name="Size"/>, in any unit.</summary>
internal sealed record NetworkNode(string Label, double Size = 1);

/// <summary>An arrow between two indexes of the nodes. Its width grows with <paramref name="Weight"/>, in any unit.</summary>
internal readonly record struct NetworkLink(int From, int To, double Weight = 1, int Kind = 0);
