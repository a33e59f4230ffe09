using SystemicRisk.Measures.Stress;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Stress;

/// <summary>Answers the scenarios in the settings firm by firm, as far as the books go, and says what it could not do.</summary>
internal sealed class Scenarios(RunContext context, Books books, string name, ResultWriter results)
{
    private const double MostMultiple = 10;

    private readonly StressSettings _settings = context.Settings.Get<StressSettings>();
    private readonly string _entity = $"scenario:{name}";

    /// <param name="context">The run.</param>
    /// <param name="books">Those of the report quarter, if there are any.</param>
    /// <param name="results">Takes the rows.</param>
    /// <exception cref="SettingsException">A scenario names an unknown firm.</exception>
    public static void Write(RunContext context, Books? books, ResultWriter results)
    {
        foreach (string name in context.Settings.Get<StressSettings>().Scenarios.Keys)
        {
            if (books is { Sample.Length: > 0 })
            {
                new Scenarios(context, books, name, results).Answer();
            }
            else
            {
                results.Note(NoticeKind.DataQuality, NoticeTopic.Scenario, $"The scenario {name} has no answer, as these firms have no books for the report quarter.", context.Quarter);
            }
        }
    }

    private void Answer()
    {
        var firms = new ScenarioBooks(books, name, context, clause => Cannot(clause));
        var (shock, curve) = Possible(_settings.Scenarios[name]);
        var coverage = shock.Covers(books);
        foreach (var (lacks, rows) in coverage.LeftOut)
        {
            var named = Coverage.Largest(books, rows);
            Cannot($"firms that lack {lacks} are left out: {Prose.List(named.Select(firm => firm.Name))}", named);
        }

        // A merged firm's loss is known only where that of each part is.
        HashSet<int> unknown = [.. books.Sample.Except(coverage.Rows).Select(firms.Survivor)];
        int[] sample = Array.FindAll(firms.After.Sample, row => !unknown.Contains(row) || firms.Failed.Contains(row));
        if (sample.Length == 0)
        {
            Cannot("no firm has all that it takes, so there is no answer");
            return;
        }

        double Loss(Impact impact, int row) => (unknown.Contains(row) ? 0 : impact.Loss(row)) is var loss && firms.Failed.Contains(row) ? Math.Max(loss, firms.After[Item.Tier1Capital, row]) : loss;

        var whole = new Impact(firms.After, shock, curve);
        var first = new StressedQuarter(firms.After, sample, row => Loss(whole, row), _settings);
        results.Name(_entity, name);
        CapitalRows.WriteTotals(first, _entity, results);
        results.Add(books.Quarter, _entity, StressMetrics.BelowBefore, first.Firms.Count(firm => first.Cushion(firm) < 0));
        string[] links = [.. first.Firms.Select(firm => Entities.Link(_entity, CapitalRows.Introduce(first, firm, results)))];
        foreach (int firm in first.Firms)
        {
            CapitalRows.WriteFirm(first, firm, links[firm], results);
            results.Add(books.Quarter, links[firm], StressMetrics.Capital, first.Capital(firm));
            results.Add(books.Quarter, links[firm], CapitalMetrics.CapitalRatio, first.Ratio(firm));
        }

        if (shock != new Shock())
        {
            WriteBreakingPoints(first, links, (row, multiple) => Loss(new Impact(firms.After, shock.Times(multiple), curve), row));
        }

        WriteSecondRound(first, links, new SecondRound(context, firms, first, clause => Cannot(clause), results));
    }

    /// <summary>The scenario's shock, without the parts that the books or the yields do not allow.</summary>
    private (Shock, QuarterCurve?) Possible(StressScenario scenario)
    {
        var shock = new Shock();
        void Add(string part, Shock with, string? fault = null)
        {
            if ((with.Covers(books).Fault ?? fault) is { } reason)
            {
                Cannot($"{part} is left out, as {reason}");
            }
            else
            {
                shock = with;
            }
        }

        if (scenario.LossRates is { } rates)
        {
            Add("the loss on loans", shock with { LossRates = Shock.Rates(rates) });
        }

        if (scenario is { RateRise: null, RunShare: null })
        {
            return (shock, null);
        }

        var (curve, fault) = TreasuryCurves.Of(context, books.Quarter);
        string what = scenario.RunShare is null ? "the rise in yields" : scenario.RateRise is null ? "the run" : "the run, with the rise in yields,";
        Add(what, shock with { RateRise = scenario.RateRise ?? 0, RunShare = scenario.RunShare }, fault);
        if (shock.RateRise is not null)
        {
            TreasuryCurves.NoteAge(curve!, books.Quarter, results);
            if (!books.Buckets.Any(bucket => bucket.OfLoans))
            {
                Cannot("yields move only securities, as these firms do not report when their loans reprice");
            }
        }

        return (shock, curve);
    }

    private void WriteBreakingPoints(StressedQuarter first, string[] links, Func<int, double, double> loss)
    {
        double[] multiples = Cores.Map([.. first.Firms], firm =>
            CapitalStress.BreakingPoint(multiple => loss(first.Rows[firm], multiple), first.Cushion(firm), MostMultiple) ?? double.PositiveInfinity);
        foreach (int firm in first.Firms)
        {
            results.AddIfAny(books.Quarter, links[firm], StressMetrics.BreakingMultiple, multiples[firm]);
        }

        results.AddIfAny(books.Quarter, _entity, StressMetrics.BreakingMultiple, CapitalStress.BreakingPointOfHalf(multiples, first.Firms.Select(first.Assets).ToArray()));
    }

    private void WriteSecondRound(StressedQuarter first, string[] links, SecondRound round)
    {
        var (sales, defaults) = (round.FireSales(), round.Clearing());
        if (sales is null && defaults is null)
        {
            return;
        }

        var places = first.Firms.ToDictionary(firm => first.Rows[firm]);
        var second = new StressedQuarter(first.Books, first.Rows, row => first.Loss(places[row]) + (sales?[places[row]] ?? 0) + (defaults?.Losses[places[row]] ?? 0), _settings);
        results.AddIfAny(books.Quarter, _entity, StressMetrics.FireSaleLosses, sales?.Sum());
        results.AddIfAny(books.Quarter, _entity, StressMetrics.ClearingLosses, defaults?.Losses.Sum());
        results.AddIfAny(books.Quarter, _entity, StressMetrics.ClearingDefaults, defaults?.ByContagion);
        results.Add(books.Quarter, _entity, StressMetrics.SecondRoundRatio, (second.TotalTier1 - second.TotalLoss) / second.TotalAssets);
        results.Add(books.Quarter, _entity, StressMetrics.SecondRoundBelow, second.Below.Count);
        results.Add(books.Quarter, _entity, StressMetrics.SecondRoundShortfall, second.TotalShortfall);
        foreach (int firm in second.Firms)
        {
            results.Add(books.Quarter, links[firm], StressMetrics.SecondRoundRatio, second.Ratio(firm));
        }
    }

    private void Cannot(string clause, IEnumerable<NoticeFirm>? firms = null) =>
        results.Note(NoticeKind.DataQuality, NoticeTopic.Scenario, $"{NoticeTopics.Scenario} {name} {clause}.", books.Quarter, firms);
}
