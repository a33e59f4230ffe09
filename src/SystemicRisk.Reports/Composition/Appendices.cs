using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>Methods, data quality, the replication check, what was skipped, and provenance.</summary>
internal sealed partial class Appendices(Edition edition)
{
    private const int MostInputs = 32;

    private readonly Phrasebook _words = new(edition.Run.Templates, "appendices");

    public static IReadOnlyList<string> Names { get; } = ["methods", "quality", "replication", "skipped", "provenance"];

    /// <summary>Those that say which files were read and what was found in them, and hold no result.</summary>
    public static IReadOnlyList<string> AboutTheInputs { get; } = ["quality", "provenance"];

    public (string Title, IEnumerable<Element?> Elements) Of(string name) => (_words[name], (name switch
    {
        "methods" => Methods(),
        "quality" => NoticeTables.Of(edition, _words),
        "replication" => new ReplicationAppendix(edition, _words).Write(),
        "skipped" => Skipped(),
        _ => Provenance(),
    }).Select(_words.Named));

    [GeneratedRegex(@"\d{4}Q[1-4]")]
    private static partial Regex FirstQuarter();

    private static IEnumerable<string> Differences(JsonNode? actual, JsonNode? usual, string path) => actual is JsonObject members
        ? members.SelectMany(member => Differences(member.Value, (usual as JsonObject)?[member.Key], $"{path}.{member.Key}".TrimStart('.')))
        : JsonNode.DeepEquals(actual, usual) ? [] : [$"{path} = {Spelling.Clip(actual is JsonValue ? actual.ToString() : actual?.ToJsonString() ?? "null")}"];

    private IEnumerable<Element?> Methods()
    {
        foreach (var part in edition.Measures)
        {
            foreach (var (index, paragraph) in part.Context.Paragraphs("methods").Index())
            {
                yield return index == 0 ? paragraph with { Lead = $"{part.Title}." } : paragraph;
            }
        }

        yield return Variants();
        yield return new Heading(_words["references"]);
        yield return new Bullets(
            [.. edition.Measures.SelectMany(part => part.Context.Paragraphs("references")).Select(reference => reference.Text).Distinct().Order(StringComparer.OrdinalIgnoreCase)],
            TextStyle.Note);
    }

    /// <summary>Every variant of each measure that has a headline figure, with its last value of that figure.</summary>
    private Table Variants() => new(
        _words["variants"],
        [new(_words["measure"]), new(_words["one_variant"]), new(_words["assumes"]), new(_words["period"]), new(_words["value"]) { AlignRight = true }],
        [
            .. from part in edition.Measures
               where part.KeyFigures.Count > 0 && part.Context.Variants.Count > 1
               let figure = part.KeyFigures[0]
               from result in part.Context.Variants
               let now = part.Context.Latest(figure.Metric, result)
               let bold = Catalog.IsBenchmark(result.Measure, result.Variant)
               select (Cell[])
               [
                   new(result.Measure) { Bold = bold },
                   new(result.Variant) { Bold = bold },
                   SectionContext.Describe(result),
                   now?.Period.InShort(),
                   new(figure.Format.Fitting(now?.Value ?? 0).Of(now?.Value)) { Bold = bold },
               ],
        ]);

    private IEnumerable<Element?> Skipped()
    {
        var groups = edition.Results.Where(result => result.Status != VariantStatus.Completed).GroupBy(result => (result.Measure, result.Status, result.Reason)).ToList();
        yield return edition.IsPartialRun ? new Paragraph(_words["not_asked", new { edition.Run.Results.Count, Total = Catalog.Variants.Count }]) : null;
        yield return edition.UnmatchedAlertLevels() is [_, ..] levels ? new Paragraph(_words["levels_unmatched", new { Names = string.Join(", ", levels) }]) : null;
        yield return new Paragraph(_words[groups.Count == 0 ? "skipped_none" : "skipped_intro"]) { IntroducesNext = groups.Count > 0 };
        yield return new Table(
            _words["skipped_title"],
            [new(_words["measure"]), new(_words["variant"]), new(_words["reason"])],
            [
                .. groups.Select(group => (Cell[])
                [
                    group.Key.Measure,
                    group.Count() == Catalog.FindMeasure(group.Key.Measure)?.Variants.Count ? _words["all_variants"] : string.Join(", ", group.Select(result => result.Variant)),
                    group.Key.Status == VariantStatus.Failed ? new Cell(_words["failed", new { group.Key.Reason }]) { Highlighted = true } : PeriodText.InNotice(group.Key.Reason ?? ""),
                ]),
            ]);
    }

    private IEnumerable<Element?> Provenance()
    {
        var run = edition.Run;
        yield return new Paragraph(_words["provenance_text", new
        {
            Run = run.Id,
            Quarter = $"{run.Quarter}",
            run.Version,
            Changed = string.Join("; ", Differences(run.Settings.ToJson(), Settings.Default.ToJson(), "")),
            Templates = string.Join(", ", run.Templates.Overrides.Keys.Order(StringComparer.Ordinal)),
        }]);

        // Where there are too many, each kind keeps its latest files that reach back to the report quarter.
        var shown = run.Inputs.Reverse().OrderBy(BeginsLater).GroupBy(input => input.Tables.Select(table => (InputKind?)table.Kind).FirstOrDefault())
            .SelectMany(kind => kind.Index()).OrderBy(file => BeginsLater(file.Item)).ThenBy(file => file.Index).Take(MostInputs).Select(file => file.Item).ToHashSet();

        // A hash is set in two halves, which fit a column.
        yield return new Table(
            _words["inputs_title"],
            [new(_words["file"]), new(_words["holds"]), new(_words["hash"]) { KeepsWordsWhole = true }],
            [.. run.Inputs.Where(shown.Contains).Select(input => (Cell[])[Path.GetFileName(input.Name), Holds(input), string.Join(' ', input.Sha256.Chunk(32).Select(half => new string(half)))])])
        {
            Note = run.Inputs.Count > MostInputs ? _words["more_inputs", new { Count = run.Inputs.Count - MostInputs }] : null,
        };
    }

    private bool BeginsLater(InputFile input) =>
        input.Tables.All(table => FirstQuarter().Match(table.Quarters) is { Success: true } first && Quarter.Parse(first.Value) > edition.Run.Quarter);

    private string Holds(InputFile input)
    {
        var kinds = input.Tables.GroupBy(table => (table.Kind, table.Units)).Select(tables =>
        {
            string quarters = string.Join(", ", tables.Select(table => table.Quarters).Where(text => text.Length > 0).Distinct());
            return string.Join("; ", new[] { tables.Key.Kind.Title(), Spelling.Clip(quarters, 120), tables.Key.Units }.Where(text => text.Length > 0));
        });
        string unused = Spelling.Clip(string.Join(", ", input.PassedOver.Select(file => file.Name)), 160);
        return string.Join(". ", unused.Length == 0 ? kinds : kinds.Append(_words["passed_over", new { Names = unused }]));
    }
}
