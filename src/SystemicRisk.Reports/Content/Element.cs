namespace SystemicRisk.Reports.Content;

/// <summary>One piece of a chapter. All text in the content model is plain: nothing in it is read as markup.</summary>
internal abstract record Element
{
    /// <summary>An empty element is left out of the report, so a section need not test its data before yielding one.</summary>
    public abstract bool IsEmpty { get; }
}

/// <summary>A heading inside a chapter. It is left out when nothing follows it.</summary>
internal sealed record Heading(string Text) : Element
{
    public override bool IsEmpty => string.IsNullOrWhiteSpace(Text);
}

internal enum TextStyle
{
    Body,

    /// <summary>Small and grey, for caveats and references.</summary>
    Note,

    /// <summary>Larger, for the verdict.</summary>
    Opening,

    /// <summary>Between body and note, for what follows the dashboard.</summary>
    Aside,

    /// <summary>Shaded, for the one thing that a reader must not miss.</summary>
    Callout,
}

internal sealed record Paragraph(string Text, TextStyle Style = TextStyle.Body) : Element
{
    /// <summary>Words set in bold before the text.</summary>
    public string? Lead { get; init; }

    /// <summary>It stays on the page of the exhibit that follows it.</summary>
    public bool IntroducesNext { get; init; }

    /// <summary>On a crowded page one it gives way to the findings, as the dashboard or the chapters say the same.</summary>
    public bool CanBeSpared { get; init; }

    /// <summary>In the opening, the lead is a sentence of its own.</summary>
    public override bool IsEmpty => string.IsNullOrWhiteSpace(Text) && (Style != TextStyle.Opening || Lead is null);
}

internal sealed record Bullets(IReadOnlyList<string> Items, TextStyle Style = TextStyle.Body) : Element
{
    /// <summary>For each item, any words set in bold before it.</summary>
    public IReadOnlyList<string?> Leads { get; init; } = [];

    public override bool IsEmpty => Items.Count == 0;
}

/// <summary>A table or a chart. The report numbers it.</summary>
internal abstract record Exhibit(string Title) : Element
{
    /// <summary>Its name among its chapter's exhibits. Unlike its number and title, it is the same in every quarter and every house's wording.</summary>
    public string? Id { get; init; }

    /// <summary>Whether it comes from a variant that stands in for the benchmark. Its title then says so.</summary>
    public bool IsStandIn { get; init; }

    /// <summary>Printed beneath: how to read it.</summary>
    public string? Note { get; init; }

    /// <summary>Printed beneath that, across the page and never cut: what its numbers assume, and what data they lack.</summary>
    public string? Caveats { get; init; }
}
