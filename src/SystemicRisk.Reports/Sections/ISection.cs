using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Sections;

/// <summary>
/// A measure's part of the report. Every class that implements this is found, and used when a variant of its measure completed.
/// <para>
/// Its wording is <c>templates/report/{Name}.txt</c> (see <see cref="Wording.Phrasebook"/>). The report itself prints four entries, which
/// take no variables: <c>[title]</c>; <c>[intro]</c>, two or three sentences that open the chapter; <c>[methods]</c>, about 100 words
/// for the appendix; and <c>[references]</c>, a paragraph for each.
/// </para>
/// <para>
/// Page budget: the report has about 30 pages, so a section has 2 to 3 with its title, intro and findings; contagion, clearing and
/// repo-fire-sale should keep to 2 or less. A page holds four rows of two charts. A table of ten rows, and
/// <see cref="RobustnessExhibit"/>, each take as much as one such row.
/// </para>
/// <para>
/// Any variant, period or metric may be absent. Nulls and empty exhibits are left out, so yield them without testing.
/// </para>
/// </summary>
internal interface ISection
{
    /// <summary>The measure's name in the catalog.</summary>
    string Name { get; }

    /// <summary>For page one, the heat map and the email: at most two for page one. Higher must mean riskier.</summary>
    IEnumerable<KeyFigure> KeyFigures(SectionContext context) => [];

    /// <summary>
    /// What moved, why, and which firms drive it: a few items of about 200 characters at most, each clear on its own.
    /// The chapter prints them all; page one prints the first, and others while there is room.
    /// </summary>
    IEnumerable<string?> Findings(SectionContext context) => [];

    /// <summary>How many of the findings page one should prefer to other measures' later ones.</summary>
    int LeadingFindings => 2;

    /// <summary>The measure's column in the table that ranks firms across measures.</summary>
    FirmRanking? Ranking(SectionContext context) => null;

    /// <summary>The chapter's exhibits, after its intro and findings.</summary>
    IEnumerable<Element?> Body(SectionContext context);
}

/// <summary>A headline figure. The report works out its changes, place in history and alert, and says so if it is not the benchmark's.</summary>
/// <param name="Label">Up to 38 characters.</param>
/// <param name="Caption">What the number is, in up to 60 characters.</param>
/// <param name="Result">Usually <see cref="SectionContext.Result"/>.</param>
/// <param name="Metric">A metric of the system. The figure is left out when it has no row.</param>
/// <param name="Format">How to show it.</param>
internal sealed record KeyFigure(string Label, string Caption, VariantResult Result, Metric Metric, NumberFormat Format)
{
    /// <summary>It has a row in the heat map, but is not on page one and raises no alert.</summary>
    public bool HeatMapOnly { get; init; }

    /// <summary>Which of the result's notices bear on it.</summary>
    public Func<Notice, bool> IsAffectedBy { get; init; } = _ => true;
}

/// <summary>Ranks the firms by a metric, highest first, in the last period that has it.</summary>
/// <param name="Label">A column header of two or three words.</param>
/// <param name="Result">Its firms must be marked with <c>ResultWriter.Firm</c>.</param>
/// <param name="Metric">Higher must mean more systemic.</param>
internal sealed record FirmRanking(string Label, VariantResult Result, Metric Metric);
