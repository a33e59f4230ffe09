using SystemicRisk.Analysis;
using SystemicRisk.Analysis.FireSales;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>The what-if scenarios of a fire sale. One that brings its own shock is never set against the benchmark, where it could read as a gain.</summary>
internal sealed class ScenarioTable(SectionContext context, Period period)
{
    private readonly VariantResult _result = context.Result;

    public Table Write()
    {
        var scenarios = context.Parts("scenario:", period, SaleMetrics.Change).Select(scenario => scenario.Entity).Order(StringComparer.Ordinal).ToList();
        bool anyOwnShock = scenarios.Exists(HasOwnShock), anySoldOut = scenarios.Exists(scenario => Value(SaleMetrics.FirmsSoldOut, scenario) > 0);
        Field[] fields =
        [
            new(SaleMetrics.AggregateVulnerability, Percent()),
            new(SaleMetrics.ChangeAtSameShock, Percent(2, "points")) { Key = SaleMetrics.Change.Name },
            new(SaleMetrics.DirectLossShare, Percent()),
            new(SaleMetrics.InsolventFirms, Count()) { Read = scenario => anySoldOut ? Value(SaleMetrics.InsolventFirms, scenario) : null },
            new(SaleMetrics.FirmsSoldOut, Count()) { Read = scenario => anySoldOut ? Value(SaleMetrics.FirmsSoldOut, scenario) : null },
            new(SaleMetrics.Injection, Billions()),
        ];
        var table = context.EntityTable(context["scenarios_title", new { Period = period.InWords() }], context["scenario"], period, scenarios, fields);
        Cell Name(string scenario) => HasOwnShock(scenario) ? context.Common["own_shock", new { Scenario = context.NameOf(scenario) }] : context.NameOf(scenario);

        table = table with
        {
            Rows = [.. table.Rows.Zip(scenarios, (row, scenario) => (Cell[])[Name(scenario), .. row.Skip(1)])],
            Note = anyOwnShock ? $"{context["scenarios_note"]} {context.Common["own_shock_note"]}" : context["scenarios_note"],
        };
        return table.WithColumn(new(context["recipients"]), scenarios.Select(Recipients));
    }

    private double? Value(Metric metric, string scenario) => _result.Value(period, metric, scenario);

    private bool HasOwnShock(string scenario) => Value(SaleMetrics.ReplacesShock, scenario) == 1;

    private string? Recipients(string scenario)
    {
        string prefix = Entities.Link(scenario, "");
        var firms = (
            from row in _result.CrossSection(period, SaleMetrics.ScenarioInjection)
            where row.Entity.StartsWith(prefix, StringComparison.Ordinal)
            orderby row.Value descending
            let firm = row.Entity[prefix.Length..]
            select (firm, context.NameOf(firm), row.Value)).ToList();
        return firms.Count == 0 ? null : context.Leaders(firms, amount => Billions().Fitting(amount).Of(amount));
    }
}
