using SystemicRisk.Analysis.Banking;
using SystemicRisk.Analysis.Merton;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Nvi;

/// <summary>The Network Vulnerability Index of Duarte and Jones (2017), with the robustness checks of section 5 and Appendix A.</summary>
internal sealed class NviMeasure : IMeasure
{
    private static readonly Need Firms = new(InputKind.Y9c, InputKind.Nodes);
    private static readonly Need Probabilities = new(InputKind.Edf, InputKind.Nodes);
    private static readonly Need[] LineItems = [InputKind.Y9c, Probabilities];
    private static readonly Need[] WithY15 = [InputKind.Y9c, Probabilities, InputKind.Y15];
    private static readonly Need[] WithSectors = [Firms, InputKind.Edf, InputKind.FinancialAccounts];

    public string Name => "nvi";

    public string Title => "Network Vulnerability Index";

    public MetricSet Metrics { get; } = MetricSet.DeclaredIn(typeof(NviMetrics));

    public IReadOnlyList<Variant> Variants { get; } =
    [
        Entry("benchmark", "Firms with a default probability, and the non-bank sectors that the inputs cover", p => p, detail: Detail.History),
        Entry("bankruptcy-cost-5", "Bankruptcy costs of 5% of each shortfall", p => p with { BankruptcyCost = 0.05 }),
        Entry("bankruptcy-cost-10", "Bankruptcy costs of 10% of each shortfall", p => p with { BankruptcyCost = 0.1 }),
        Entry("bankruptcy-cost-20", "Bankruptcy costs of 20% of each shortfall", p => p with { BankruptcyCost = 0.2 }),
        Entry("bankruptcy-cost-30", "Bankruptcy costs of 30% of each shortfall", p => p with { BankruptcyCost = 0.3 }),
        Entry("unclear-0", "Hard-to-classify items are all outside", p => p with { Inside = p.Inside with { Unclear = 0 } }, LineItems),
        Entry("unclear-25", "Hard-to-classify items are 25% inside", p => p with { Inside = p.Inside with { Unclear = 0.25 } }, LineItems),
        Entry("unclear-75", "Hard-to-classify items are 75% inside", p => p with { Inside = p.Inside with { Unclear = 0.75 } }, LineItems),
        Entry("unclear-100", "Hard-to-classify items are all inside", p => p with { Inside = p.Inside with { Unclear = 1 } }, LineItems),
        Entry("beta-second", "The second-highest connectivity among the largest firms", p => p with { ConnectivityRank = 2 }),
        Entry("beta-third", "The third-highest connectivity among the largest firms", p => p with { ConnectivityRank = 3 }),
        Entry("beta-all-firms", "The highest connectivity among firms of any size", p => p with { LargestFirms = int.MaxValue }),
        Entry("uninsured-20", "20% of uninsured deposits are inside", p => p with { Inside = p.Inside with { UninsuredDeposits = 0.2 } }, LineItems),
        Entry("no-insured-deposits", "No deposits count as insured", p => p with { Inside = p.Inside with { InsuredDeposits = p.Inside.UninsuredDeposits } }, LineItems),
        Entry("foreign-deposits-half", "Half of foreign deposits are inside", p => p with { Inside = p.Inside with { ForeignDeposits = 0.5 } }, LineItems),
        Entry("y15-beta", "Connectivity from the FR Y-15", p => p with { Y15 = Y15Use.Connectivity, LargestFirms = int.MaxValue }, WithY15),
        Entry("y15-only", "FR Y-15 filers alone, on FR Y-15 data", p => p with { Y15 = Y15Use.Only, LargestFirms = int.MaxValue, Sectors = [] }, WithY15),
        Entry("y15-panel", "FR Y-15 filers alone, on FR Y-9C data", p => p with { Y15 = Y15Use.Panel, Sectors = [] }, WithY15),
        Entry("y15-deposits", "The inside share of uninsured deposits from the FR Y-15", p => p with { Y15 = Y15Use.Deposits }, WithY15),
        Entry("y15-off-balance", "FR Y-15 filers alone, with off-balance-sheet exposures", p => p with { Y15 = Y15Use.OffBalanceSheet, Sectors = [] }, WithY15),
        Entry("banks-only", "No non-bank sectors", p => p with { Sectors = [] }),
        Entry("banks-plus-insurance", "Banks and insurers", p => p with { Sectors = [Sectors.Insurance] }, WithSectors),
        Entry("banks-plus-dealers", "Banks and broker-dealers", p => p with { Sectors = [Sectors.Dealers] }, WithSectors),
        Entry("banks-plus-reits", "Banks and real estate investment trusts", p => p with { Sectors = [Sectors.Reits] }, WithSectors),
        Entry("banks-plus-other", "Banks and other financial firms", p => p with { Sectors = [Sectors.Other] }, WithSectors),
        Entry("edf-prior-version", "EDFs of the previous model version", p => p with { Probabilities = ProbabilitySource.PriorVersion, HasSectorHistory = true }, [Firms, InputKind.Edf]),
        Entry("edf-quarter-end", "Each quarter's last EDF in place of its mean", p => p with { Probabilities = ProbabilitySource.QuarterEnd }, [Firms, InputKind.Edf]),
        Entry(
            "merton-pd",
            "Structural default probabilities from share prices",
            p => p with { Probabilities = ProbabilitySource.Merton },
            [Firms, .. MertonProbabilities.Needs],
            Detail.ReportQuarter),
        Entry("balanced-panel", "Only firms that are present in every quarter", p => p with { Balanced = Balanced.Nodes, HasSectorHistory = true }),
        Entry("balanced-beta", "Connectivity from firms that are present in every quarter", p => p with { Balanced = Balanced.Connectivity }),
        Entry("fixed-pd-6", "Every default probability is 6%", p => p with { FixedProbability = 0.06 }),
    ];

    private static Variant Entry(string name, string description, Func<NviParameters, NviParameters> change, Need[]? needs = null, Detail detail = Detail.Brief) =>
        new("nvi", name, description, needs ?? [Firms, Probabilities], (context, results) =>
            NviResults.Write(context, change(NviParameters.Benchmark(context.Settings.Get<NviSettings>())), detail, results))
        {
            Uses = NviBuilder.Uses + (needs?.Intersect(MertonPanel.Needs).Any() == true ? MertonPanel.Uses : default),
        };
}
