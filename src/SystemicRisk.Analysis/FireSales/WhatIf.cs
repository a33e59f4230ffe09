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
            Answer(name, scenario, sale, new ScenarioFirms(sale, context.Data.Firms, PathOf(name)), results);
        }
    }

    private void Answer(string name, Scenario scenario, Sale sale, ScenarioFirms firms, ResultWriter results)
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

        WriteRows(name, sale, firms, FireSale.Run(firms.Banks, model), results);
    }

    private void WriteRows(string name, Sale sale, ScenarioFirms firms, FireSaleOutcome outcome, ResultWriter results)
    {
        var period = sale.Period;
        string entity = $"scenario:{name}";
        results.Name(entity, name);
        SaleRows.WriteFactors(period, entity, outcome, results);
        SaleRows.WriteChange(period, entity, sale.Outcome, outcome, results);
        results.Add(period, entity, SaleMetrics.Injection, firms.Injections.Sum());
        results.Add(period, entity, SaleMetrics.FirmsSoldOut, outcome.Banks.Count(bank => bank.SoldOut));
        if (outcome.AssetClasses.Any(assetClass => assetClass.PriceFall > 1))
        {
            results.Note(NoticeKind.DataQuality, NoticeTopic.Scenario, $"{NoticeTopics.Scenario} {name} linear price impacts take some prices below zero, which is beyond what the model can describe.", period);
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
