using SystemicRisk.Analysis.Clearing;
using SystemicRisk.Analysis.FireSales;
using SystemicRisk.Measures.Clearing;
using SystemicRisk.Measures.FireSales;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Stress;

/// <summary>What a scenario's losses set off, by the models of <c>fire-sale</c> and <c>clearing</c>. Each starts from the first round, and neither feeds the other.</summary>
/// <param name="context">The run.</param>
/// <param name="firms">The scenario's mergers and failures.</param>
/// <param name="first">The firms after the shock.</param>
/// <param name="cannot">Takes a clause on what could not be done.</param>
/// <param name="results">Takes what stood in for missing data.</param>
internal sealed class SecondRound(RunContext context, ScenarioBooks firms, StressedQuarter first, Action<string> cannot, ResultWriter results)
{
    public static Uses Uses { get; } = InsuredBankPanel.Uses + BankPanel.Uses + ClearingSystem.Uses + Uses.Inputs(InputKind.FinancialAccounts);

    /// <summary>The largest firms and those that fail sell to return to their leverage, and every firm loses as prices fall. Null where the books lack the classes.</summary>
    public double[]? FireSales()
    {
        var settings = context.Settings.Get<FireSaleSettings>();
        if ((InsuredBankPanel.Covers(first.Books).Fault ?? (first.TotalTier1 > 0 ? null : "the firms have no capital")) is { } fault)
        {
            cannot($"there is no second round through fire sales, as {fault}");
            return null;
        }

        HashSet<int> sellers = [.. first.Firms.OrderByDescending(first.Assets).Take(settings.LargestFirms), .. first.Firms.Where(HasFailed)];
        IBankSource source = context.Data.Banks.Quarters.ContainsKey(first.Quarter) ? InsuredBankPanel.Of(context) : BankPanel.Of(context);
        double impact = new BankPriceImpact(context, source).PerMillionSold(first.Quarter, results, NoticeTopic.Scenario);
        List<Bank> banks = [.. first.Firms.Select(firm => new Bank(InsuredBankPanel.HoldingsOf(first.Books, first.Rows[firm]), Math.Clamp(first.Tier1(firm), 0, first.Assets(firm))))];
        var outcome = FireSale.Run(banks, new FireSaleModel
        {
            Shocks = [.. InsuredBankPanel.ClassNames.Select(_ => 1.0)],
            BankShockScales = [.. first.Firms.Select(firm => sellers.Contains(firm) ? Math.Clamp(first.Loss(firm) / first.Assets(firm), 0, 1) : 0)],
            PriceImpacts = [.. new BankAssetClasses(context.Templates, InsuredBankPanel.ClassNames).PriceImpacts.Select(multiple => multiple * impact)],
            OutsideWealth = 1,
            LeverageCap = settings.LeverageCap,
        });
        double sold = outcome.Banks.Sum(bank => bank.Sales) / first.TotalAssets;
        if (sold > 0.1)
        {
            cannot($"banks would sell {sold:0%} of all their assets. Linear price impacts are not meant for that, so the second round shows a direction and no likely size");
        }

        return [.. banks.Select(bank => bank.Holdings.ToArray().Zip(outcome.AssetClasses, (held, assetClass) => held * Math.Min(1, assetClass.PriceFall)).Sum())];
    }

    /// <summary>Each holding company in the network takes the losses of its firms, and they share its write-downs by their assets. Null without a network.</summary>
    public (double[] Losses, int ByContagion)? Clearing()
    {
        ClearingSystem system;
        try
        {
            system = ClearingSystem.Of(context, isConcentrated: false);
        }
        catch (VariantSkippedException)
        {
            cannot("there is no second round through defaults, which needs the quarter's FR Y-9C filings or nodes");
            return null;
        }

        var nodes = system.Firms.Index().DistinctBy(node => node.Item.Noticed.Key).ToDictionary(node => node.Item.Noticed.Key, node => node.Index);
        var places = first.Firms.ToDictionary(firm => first.Rows[firm]);
        var parts = (
            from row in firms.Before.Sample
            let node = nodes.GetValueOrDefault(firms.Before.FirmAt(row).Key, -1)
            where node >= 0 && places.ContainsKey(firms.Survivor(row))
            select (Node: node, Firm: places[firms.Survivor(row)], Assets: firms.Before[Item.TotalAssets, row])).ToLookup(part => part.Node);
        if (parts.Count == 0)
        {
            cannot("there is no second round through defaults, as no input links the banks to the holding companies of the network");
            return null;
        }

        if (first.Firms.Where(firm => HasFailed(firm) && !parts.Any(node => node.Any(part => part.Firm == firm))).Select(firm => first.Firm(firm).Name).ToList() is [_, ..] outside)
        {
            cannot($"the defaults leave out what is owed by {Prose.List(outside)}, which the network lacks");
        }

        // Losing its capital costs a firm's creditors nothing, so one that fails loses as much as in the clearing chapter's failures.
        double failureLoss = context.Settings.Get<ClearingSettings>().ScenarioLoss;
        double[] shocks = new double[system.Network.Count], losses = new double[first.Rows.Length];
        foreach (var node in parts)
        {
            double outsideAssets = system.Network.Firms[node.Key].OutsideAssets, failedShare = node.Where(part => HasFailed(part.Firm)).Sum(part => part.Assets) / node.Sum(part => part.Assets);
            shocks[node.Key] = Math.Clamp(node.Sum(part => first.Loss(part.Firm) * part.Assets / first.Assets(part.Firm)), failureLoss * failedShare * outsideAssets, outsideAssets);
        }

        var outcome = new ClearingOutcome(system.Network, shocks);
        foreach (var node in parts)
        {
            double assets = Math.Max(node.Sum(part => part.Assets), system.Firms[node.Key].TotalAssets);
            foreach (var part in node)
            {
                losses[part.Firm] += Math.Max(0, outcome.Losses[node.Key] - shocks[node.Key]) * part.Assets / assets;
            }
        }

        results.Add(system.Notices.Where(notice => notice.Kind == NoticeKind.Assumption).Select(notice => notice with { Topic = NoticeTopic.Scenario }));
        return (losses, outcome.Waves.Count(wave => wave > 1));
    }

    private bool HasFailed(int firm) => firms.Failed.Contains(first.Rows[firm]);
}
