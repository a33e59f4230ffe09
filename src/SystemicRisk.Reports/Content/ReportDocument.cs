namespace SystemicRisk.Reports.Content;

/// <summary>A whole report, worded and ordered, and ready for any renderer.</summary>
internal sealed record ReportDocument(string Title, string Organization, string Period, IReadOnlyList<Chapter> Chapters)
{
    public Paper Paper { get; init; }

    /// <summary>Printed on every page, such as the mark of synthetic data.</summary>
    public string? Mark { get; init; }

    public string Footer { get; init; } = "";

    public string ChartWord { get; init; } = "Chart";

    public string TableWord { get; init; } = "Table";
}

internal enum Paper
{
    Letter,
    A4,
}

/// <summary>A chapter without a <paramref name="Number"/> has a bookmark but no heading, and its exhibits are not numbered.</summary>
internal sealed record Chapter(string? Number, string Title, IReadOnlyList<Element> Elements)
{
    /// <summary>Its section's name in the settings.</summary>
    public string Name { get; init; } = "";

    public bool StartsPage { get; init; }
}

/// <summary>The band at the top of page one. <paramref name="Logo"/> is a PNG or JPEG file.</summary>
internal sealed record Masthead(string Title, string Organization, string Period, byte[]? Logo) : Element
{
    public override bool IsEmpty => false;
}

/// <summary>One item of a list on page one. Those with the lowest <paramref name="Priority"/> are the last to be left out, and the dashboard is set closer for those with 0.</summary>
internal sealed record Finding(string Text, int Priority, string? Lead = null)
{
    /// <summary>The key of the firm that it is about.</summary>
    public string? Firm { get; init; }
}

/// <summary>A list that gives up items where page one has no room for them.</summary>
internal sealed record Findings(IReadOnlyList<Finding> Items) : Element
{
    public override bool IsEmpty => Items.Count == 0;

    public Bullets Where(Func<Finding, bool> keep) =>
        new([.. Items.Where(keep).Select(item => item.Text)], TextStyle.Aside) { Leads = [.. Items.Where(keep).Select(item => item.Lead)] };
}

/// <summary>The numbered chapters with their pages.</summary>
internal sealed record Contents(string Title) : Element
{
    public override bool IsEmpty => false;
}

/// <summary>How the dashboard's rows are set, from the roomiest.</summary>
internal enum Spacing
{
    Airy,
    Close,

    /// <summary>A row with nothing to warn of has a single line.</summary>
    Tight,
}

/// <summary>Page one's figures.</summary>
internal sealed record Dashboard(DashboardHeaders Headers, IReadOnlyList<DashboardRow> Rows) : Element
{
    public Spacing Spacing { get; init; }

    /// <summary>The rows under their headings, vulnerability first.</summary>
    public IEnumerable<IGrouping<string, DashboardRow>> Groups => Rows.OrderBy(row => row.Group.Order).GroupBy(row => row.Group.Title);

    public override bool IsEmpty => Rows.Count == 0;
}

internal sealed record DashboardHeaders(string Measure, string Value, string LikeForLike, string OnQuarter, string OnYear, string Place, string Trend);

internal sealed record DashboardRow(string Label, string Caption, string Value, ChartSeries Trend)
{
    /// <summary>The caption says that the figure is not the benchmark's, or not this quarter's.</summary>
    public bool CaptionWarns { get; init; }

    public required bool IsStandIn { get; init; }

    /// <summary>That of the trend's values.</summary>
    public required NumberFormat Format { get; init; }

    public required (int Order, string Title) Group { get; init; }

    /// <summary>What the figure is. It gives way to the warning where one line has no room for both.</summary>
    public required string Meaning { get; init; }

    /// <summary>Its caveats, what firms report in its place, the period compared with where that is not the quarter before, and who dominates it.</summary>
    public required string Warning { get; init; }

    /// <summary>What the figure covers, and which firms make up most of it. Only a screen has room for it.</summary>
    public required string Coverage { get; init; }

    public required string? Alert { get; init; }

    public required bool AlertLeads { get; init; }

    public required string LikeForLike { get; init; }

    /// <summary>The period that the like-for-like change is from.</summary>
    public required string Since { get; init; }

    public required string OnQuarter { get; init; }

    public required string OnYear { get; init; }

    public required double? Percentile { get; init; }

    public required string Place { get; init; }

    /// <summary>The last values as text, where the trend would be a few dots.</summary>
    public string? FewValues { get; init; }
}
