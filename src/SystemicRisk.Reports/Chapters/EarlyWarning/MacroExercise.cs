using SystemicRisk.Analysis;
using SystemicRisk.Analysis.EarlyWarning;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>Hughes and Malone's Tables 5 and 6 and Chart 20.</summary>
internal sealed class MacroExercise(SectionContext context, VariantResult result) : Exercise(context, result)
{
    private List<string> Economy => [.. Settings.Series.Keys.Select(Entity).Union(Result.Rows.Entities.Where(entity => Value(EarlyWarningMetrics.Partners, entity) is not null)).Except(Measures)];

    public override string? Finding()
    {
        var economy = Economy;
        var links = Measures.SelectMany(_ => economy, Entities.Link).Where(link => Value(EarlyWarningMetrics.GrangerBootstrapP, link) is not null).ToList();
        var significant = links.FindAll(link => IsSignificant(Value(EarlyWarningMetrics.GrangerBootstrapP, link)));
        return links.Count == 0 ? null : Context["macro", new
        {
            links.Count,
            Significant = significant.Count,
            Chance = Count().Of(Measures.Sum(measure => Value(EarlyWarningMetrics.LeadsByChance, measure))),
            Warnings = significant.Count(link => Value(EarlyWarningMetrics.WarningSign, link) > 0),
            Wrong = significant.Count(link => Value(EarlyWarningMetrics.WarningSign, link) < 0),
        }];
    }

    public override IEnumerable<Element?> Body()
    {
        var economy = Economy;
        var measures = Measures.Where(measure => economy.Any(series => Leads(measure, series) is not null)).Take(7).ToList();
        var rows = economy.Where(series => measures.Any(measure => Leads(measure, series) is not null)).Take(12).ToList();
        Cell Reverse(string measure) =>
            Context["some_of", new { Some = rows.Count(series => IsSignificant(Leads(series, measure))), Count = rows.Count(series => Leads(series, measure) is not null) }];
        Cell Window(string measure) => Years(
            rows.Min(series => Value(EarlyWarningMetrics.FirstMonth, Entities.Link(measure, series))),
            rows.Max(series => Value(EarlyWarningMetrics.LastMonth, Entities.Link(measure, series))));
        yield return new Heading(Context["macro_heading"]);
        yield return rows.Count == 0 ? null : new Table(
            Context["macro_title"],
            [new(Context["series"]), .. measures.Select(measure => new TableColumn(Result.NameOf(measure), PValue with { Unit = Context["p_unit"] }))],
            [
                .. rows.Select(series => (Cell[])[Result.NameOf(series), .. measures.Select(measure => Tested(measure, series))]),
                [new(Context["reverse"]) { Bold = true }, .. measures.Select(Reverse)],
                [new(Context["sample"]) { Bold = true }, .. measures.Select(Window)],
            ])
        {
            Note = Context["macro_note", new
            {
                Level = Percent(0).Of(Settings.Significance),
                Settings.MacroCausality.MonthlyLags,
                Settings.MacroCausality.QuarterlyLags,
                PlainChance = Percent(0).Of(Value(EarlyWarningMetrics.PlainSignificantByChance) / Value(EarlyWarningMetrics.Tests)),
            }],
            Caveats = Context.Caveats(Result),
        };

        foreach (var pair in Settings.MacroCausality.Responses.Distinct().Take(4))
        {
            yield return Response(Entity(pair.Measure), Entity(pair.Series));
        }
    }

    private double? Leads(string cause, string effect) => Value(EarlyWarningMetrics.GrangerBootstrapP, Entities.Link(cause, effect));

    /// <summary>The sign of a lead that is not significant means nothing, and is not shown.</summary>
    private Cell Tested(string measure, string series)
    {
        double? pValue = Leads(measure, series), sign = Value(EarlyWarningMetrics.WarningSign, Entities.Link(measure, series));
        return IsSignificant(pValue) ? Signed(pValue, PValue, sign) with { Highlighted = sign > 0, Bold = true } : pValue;
    }

    private ScatterChart Response(string shocked, string responding)
    {
        string link = Entities.Link(shocked, responding);
        var steps = (from months in Enumerable.Range(0, Settings.MacroCausality.ResponseMonths + 1)
                     let response = Value(EarlyWarningMetrics.Response.At(months), link)
                     where response is not null
                     select (Months: (double)months, Response: response.Value, Error: Value(EarlyWarningMetrics.ResponseError.At(months), link) ?? 0)).ToList();
        var unitRoot = Value(EarlyWarningMetrics.StepMonths, link) == 3 ? EarlyWarningMetrics.QuarterlyUnitRoot : EarlyWarningMetrics.MonthlyUnitRoot;
        bool differenced = Value(unitRoot.Differences, responding) > 0;
        return new(
            Context["response_title", new { Shocked = Result.NameOf(shocked), Responding = Result.NameOf(responding) }],
            new(Context["response_months"], Count()),
            new(Context["response_axis", new { differenced }], Number()),
            [new(Context["response"], [.. steps.Select(step => new ScatterPoint(step.Months, step.Response))], Joined: true)])
        {
            Band = new(Context["response_band"], [.. steps.Select(step => (step.Months, step.Response - (2 * step.Error), step.Response + (2 * step.Error)))]),
            Caveats = Explodes([.. steps.Select(step => Math.Abs(step.Response))]) ? Context["response_explodes"] : null,
        };
    }

    /// <summary>A fit that ends in a crisis can be unstable. Its response then goes on growing, here to three times the most of its first half.</summary>
    private static bool Explodes(List<double> sizes) => sizes.Count >= 8 && sizes.Max() > 3 * sizes.Take((sizes.Count / 2) + 1).Max();
}
