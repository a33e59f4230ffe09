using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;

namespace SystemicRisk.Reports.Sections;

/// <summary>
/// A measure's part of the report. Every class that implements this is found, and used when a variant of its measure completed.
/// <para>
/// Its wording is <c>templates/report/{Name}.txt</c> (see <see cref="Wording.Phrasebook"/>). The report itself prints four entries, which
/// take no variables: <c>[title]</c>; <c>[intro]</c>, two or three sentences that open the chapter; <c>[methods]</c>, about 100 words
/// for the appendix; and <c>[references]</c>, a paragraph for each.
/// </para>
/// <para>
/// Page budget: the report has under 40 pages, so a section has 2 to 3 with its title, intro and findings; contagion, clearing and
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

    /// <summary>The metric by which a variant is judged to be current. Null for a measure whose variants never stand in for each other.</summary>
    Metric? Headline => null;

    /// <summary>What its headline figures rest on. Null for a measure that has no part in the verdict.</summary>
    RiskChannel? RestsOn => null;

    /// <summary>The variants that measure something else than the benchmark, and so do not belong in the band of variants.</summary>
    IReadOnlyList<string> OutsideBand => [];

    /// <summary>For page one, the heat map and the email: at most two for page one. Higher must mean riskier.</summary>
    IEnumerable<KeyFigure> KeyFigures(SectionContext context) => [];

    /// <summary>What moved, why, and which firms drive it, for the head of the chapter: a few items, each clear on its own.</summary>
    IEnumerable<string?> Findings(SectionContext context) => [];

    /// <summary>The measure's column in the table that ranks firms across measures.</summary>
    FirmRanking? Ranking(SectionContext context) => null;

    /// <summary>Firms that page one should list, for a reason other than their size, the gravest first. Only for the report quarter.</summary>
    IEnumerable<Concern> Concerns(SectionContext context) => [];

    /// <summary>The chapter's exhibits, after its intro and findings.</summary>
    IEnumerable<Element?> Body(SectionContext context);
}
