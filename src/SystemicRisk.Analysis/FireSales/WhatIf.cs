using SystemicRisk.Measures.FireSales;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>Answers the scenarios in the settings, beside the report quarter's own fire sale and without changing it.</summary>
internal sealed class WhatIf
{
    private const string Standing = "best-injection";

    private readonly string _measure;
    private readonly SaleSettings _settings;
    private readonly IReadOnlyList<AssetClass> _classes;

    /// <exception cref="SettingsException">A scenario names an unknown asset class.</exception>
    public WhatIf(string measure, SaleSettings settings, IReadOnlyList<AssetClass> classes)
    {
        (_measure, _settings, _classes) = (measure, settings, classes);
        foreach (var (name, scenario) in settings.Scenarios)
        {
            CheckClasses(scenario.AssetShocks, $"{PathOf(name)}.asset_shocks");
            CheckClasses(scenario.PriceImpacts, $"{PathOf(name)}.price_impacts");
        }
    }

    /// <exception cref="SettingsException">A scenario names a firm that is not in the sample, or injects more than there is debt.</exception>
    public void Write(Sale? sale, RunContext context, ResultWriter results)
    {
        if (results.Trial is not null)
        {
            return;
        }

        var scenarios = new Dictionary<string, Scenario>(_settings.Scenarios);
        if (sale is null)
        {
            if (scenarios.Count > 0)
            {
                results.Undefined("The scenarios have no answer, as the report quarter has no figure.", context.Quarter);
            }

            return;
        }

        double standing = _settings.BestInjectionShare * sale.Outcome.Equity;
        if (standing > 0 && standing < sale.Outcome.Assets - sale.Outcome.Equity)
        {
            scenarios.TryAdd(Standing, new Scenario { BestInjection = standing });
        }

        foreach (var (name, scenario) in scenarios)
        {
            ScenarioFirms Unchanged() => new(sale, context.Data.Firms, PathOf(name));
            var (model, outcome) = Answer(name, scenario, sale, Unchanged(), results);
            WriteComparison(name, scenario, sale, Unchanged(), model.Shocks, outcome, results);
        }
    }

    private (FireSaleModel Model, FireSaleOutcome Outcome) Answer(string name, Scenario scenario, Sale sale, ScenarioFirms firms, ResultWriter results)
    {
        foreach (var (index, merger) in (scenario.Mergers ?? []).Index())
        {
            firms.Merge(merger, $"mergers[{index}]");
        }

        foreach (var (id, amount) in scenario.Injections ?? new Dictionary<string, double>())
        {
            firms.Inject(id, amount, "injections");
        }

        if (scenario.LeverageCap is { } cap)
        {
            firms.Inject([.. firms.Banks.Select(bank => Math.Max(0, (bank.Assets / (1 + cap)) - bank.Equity))]);
        }

        var model = sale.Model with
        {
            Shocks = [.. _classes.Select((assetClass, k) => Named(scenario.AssetShocks, assetClass) ?? scenario.Shock ?? sale.Model.Shocks[k])],
            PriceImpacts = [.. _classes.Select((assetClass, k) => Named(scenario.PriceImpacts, assetClass) / SaleHistory.StatedSale ?? sale.Model.PriceImpacts[k])],
            BankShockScales = scenario.ShockedFirms is { } shocked ? firms.Only(shocked, "shocked_firms") : null,
        };
        if (scenario.BestInjection is { } total)
        {
            var best = firms.InjectBest(model, total, "best_injection");
            if (!best.IsProvenBest)
            {
                results.Note(NoticeKind.Assumption, NoticeTopic.Scenario, $"{NoticeTopics.Scenario} {name} too many firms are at the cap on leverage to try every choice among them, so a better allocation may exist.", sale.Period);
            }
        }

        var outcome = FireSale.Run(firms.Banks, model);
        WriteRows(name, scenario, sale, firms, outcome, results);
        return (model, outcome);
    }

    /// <summary>A milder or narrower shock lowers losses without making anything safer, so a scenario is judged against its own shock.</summary>
    private static void WriteComparison(
        string name, Scenario scenario, Sale sale, ScenarioFirms unchanged, IReadOnlyList<double> shocks, FireSaleOutcome outcome, ResultWriter results)
    {
        bool replacesShock = scenario.ShockedFirms is not null || !shocks.SequenceEqual(sale.Model.Shocks);
        results.Add(sale.Period, EntityOf(name), SaleMetrics.ReplacesShock, replacesShock ? 1 : 0);

        bool changesOnlyTheShock = scenario with { Shock = null, AssetShocks = null, ShockedFirms = null } == new Scenario();
        if (!replacesShock || !changesOnlyTheShock)
        {
            var sameShock = sale.Model with { Shocks = shocks, BankShockScales = scenario.ShockedFirms is { } shocked ? unchanged.Only(shocked, "shocked_firms") : null };
            double without = FireSale.Run(unchanged.Banks, sameShock).AggregateVulnerability;
            results.Add(sale.Period, EntityOf(name), SaleMetrics.ChangeAtSameShock, outcome.AggregateVulnerability - without);
        }
    }

    private static string EntityOf(string scenario) => $"scenario:{scenario}";

    private void WriteRows(string name, Scenario scenario, Sale sale, ScenarioFirms firms, FireSaleOutcome outcome, ResultWriter results)
    {
        var period = sale.Period;
        string entity = EntityOf(name);
        void Explain(string text, IEnumerable<NoticeFirm>? named = null) =>
            results.Note(NoticeKind.DataQuality, NoticeTopic.Scenario, $"{NoticeTopics.Scenario} {name} {text}", period, named);

        results.Name(entity, name);
        SaleRows.WriteFactors(period, entity, outcome, results);
        SaleRows.WriteChange(period, entity, sale.Outcome, outcome, results);
        results.Add(period, entity, SaleMetrics.Injection, firms.Injections.Sum());

        List<NoticeFirm> soldOut = [.. firms.Sellers.Where((_, index) => outcome.Banks[index].SoldOut).Select(seller => new NoticeFirm(seller.Key, seller.Name))];
        results.Add(period, entity, SaleMetrics.FirmsSoldOut, soldOut.Count);
        if (soldOut.Count > 0)
        {
            string who = $"{soldOut.Count} of {outcome.Banks.Count} firms {(soldOut.Count == 1 ? "sells all that it holds" : "sell all that they hold")}";
            Explain($"{who}: {Prose.List(soldOut.Select(firm => firm.Name), most: 2)}. They can sell no more, so a worse shock can show smaller fire-sale losses.", soldOut);
        }

        int insolvent = firms.Banks.Zip(outcome.Banks).Count(bank => bank.Second.DirectLoss >= bank.First.Equity);
        results.Add(period, entity, SaleMetrics.InsolventFirms, insolvent);
        if (insolvent > 0)
        {
            Explain($"the shock alone leaves {insolvent} of {outcome.Banks.Count} firms insolvent, before any sale.");
        }

        if (scenario.Mergers is [_, ..])
        {
            Explain("firms merge. In this model a merged firm sells about what its parts would have, unless their leverage differs, so a merger moves the figure little. "
                + "That says nothing of the harm that the larger firm's failure would do.");
        }

        if (outcome.AssetClasses.Any(assetClass => assetClass.PriceFall > 1))
        {
            Explain("linear price impacts take some prices below zero, which is beyond what the model can describe.");
        }

        foreach (var (id, part, injection) in firms.Ids.Zip(outcome.Banks, firms.Injections))
        {
            results.Add(period, Entities.Link(entity, id), SaleMetrics.ScenarioSystemicness, part.Systemicness);
            results.Add(period, Entities.Link(entity, id), SaleMetrics.ScenarioSpilloverLosses, part.SpilloverLoss);
            if (injection > 0)
            {
                results.Add(period, Entities.Link(entity, id), SaleMetrics.ScenarioInjection, injection);
            }
        }

        foreach (var (assetClass, part) in _classes.Zip(outcome.AssetClasses))
        {
            results.Add(period, Entities.Link(entity, assetClass.Entity), SaleMetrics.ScenarioSystemicness, part.Systemicness);
        }
    }

    private static double? Named(IReadOnlyDictionary<string, double>? values, AssetClass assetClass) =>
        values is not null && values.TryGetValue(assetClass.Name, out double value) ? value : null;

    private string PathOf(string scenario) => $"{_measure}.scenarios.{scenario}";

    private void CheckClasses(IReadOnlyDictionary<string, double>? values, string path)
    {
        string[] names = [.. _classes.Select(assetClass => assetClass.Name)];
        if (values?.Keys.FirstOrDefault(name => !names.Contains(name)) is { } unknown)
        {
            throw new SettingsException(path, Spelling.Unknown("asset class", unknown, names));
        }
    }
}
