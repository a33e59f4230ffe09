using SystemicRisk.Analysis.Banking;
using SystemicRisk.Analysis.FireSales;
using SystemicRisk.Measures.Stress;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Stress;

/// <summary>Capital after uninsured depositors leave, after Jiang, Matvos, Piskorski and Seru (2023). It was designed after the runs of that year.</summary>
internal sealed class RunsMeasure : IMeasure
{
    private const string Key = "runs";
    private const double MostRateRise = 0.2;

    public static Shock Benchmark { get; } = new() { RateRise = 0, RunShare = 1 };

    public static Uses Uses { get; } = InsuredBankBooks.Uses + Uses.Yields;

    public string Name => Key;

    public string Title => "Capital after a run";

    public MetricSet Metrics { get; } = MetricSet.DeclaredIn(typeof(CapitalMetrics), typeof(RunMetrics));

    public IReadOnlyList<Variant> Variants { get; } =
    [
        Entry("benchmark", "All uninsured deposits leave every insured bank", _ => Benchmark),
        Entry("half", "Half of uninsured deposits leave", _ => Benchmark with { RunShare = 0.5 }),
        Entry("rates-up-200", "Yields first rise two points", _ => Benchmark with { RateRise = 0.02 }),
        Entry("mark-to-market", "Every loss is realized, run or no run", _ => Benchmark with { RunShare = null }),
        Entry("with-recession", "The run comes on top of a recession", context => Benchmark with { LossRates = StressMeasure.Benchmark(context).LossRates }),
        new(Key, "cascade", "Only weak banks are run, and their sales weaken others", [InputKind.InsuredBanks], Cascade) { Uses = Uses + InsuredBankPanel.Uses + Uses.Inputs(InputKind.FinancialAccounts) },
    ];

    /// <summary>The quarters that have a figure, in order, each with its firms and its curve. All variants have the benchmark's sample.</summary>
    public static List<(Books Books, int[] Rows, QuarterCurve Curve)> Covered(RunContext context, Shock shock, ResultWriter results)
    {
        var quarters = InsuredBankBooks.Of(context);
        List<(Books, int[], QuarterCurve)> covered = [];
        foreach (var (books, coverage) in quarters.Zip(Cores.Map(quarters, (shock with { RunShare = 1 }).Covers)))
        {
            var (curve, fault) = coverage.Fault is null ? TreasuryCurves.Of(context, books.Quarter) : default;
            if ((coverage with { Fault = coverage.Fault ?? fault }).Note(books, context, results))
            {
                TreasuryCurves.NoteAge(curve!, books.Quarter, results);
                covered.Add((books, coverage.Rows, curve!));
            }
        }

        return covered;
    }

    private static Variant Entry(string name, string description, Func<RunContext, Shock> shockOf) => new(Key, name, description, [InputKind.InsuredBanks], (context, results) =>
    {
        var (settings, shock) = (context.Settings.Get<StressSettings>(), shockOf(context));
        var covered = Covered(context, shock, results);
        var impacts = covered.ConvertAll(quarter => (quarter.Books, quarter.Rows, Impact: new Impact(quarter.Books, shock, quarter.Curve)));
        var history = Cores.Map(impacts, quarter => new StressedQuarter(quarter.Books, quarter.Rows, quarter.Impact.Loss, settings));
        bool isLeading = name == "benchmark";
        Write(history, impacts.ConvertAll(quarter => quarter.Impact), isLeading, results);
        if (isLeading)
        {
            WriteBanks(history[^1], impacts[^1].Impact, covered[^1].Curve, results);
        }
    })
    {
        Uses = Uses,
    };

    private static void Write(IReadOnlyList<StressedQuarter> history, List<Impact> impacts, bool isLeading, ResultWriter results)
    {
        if (history.Count == 0)
        {
            throw results.Skip($"Supply the repricing buckets and deposits that {BookItems.OfBanks} names, and four years of the Treasury curve.");
        }

        CapitalRows.Write(history, RunMetrics.Headline, isLeading, results);
        foreach (var (stressed, impact) in history.Zip(impacts))
        {
            var valued = Array.ConvertAll(stressed.Rows, impact.AtMarket);
            results.Add(stressed.Quarter, RunMetrics.SecuritiesLosses, valued.Sum(bank => bank.Securities.Loss));
            results.Add(stressed.Quarter, RunMetrics.LoanLosses, valued.Sum(bank => bank.Loans.Loss));
            results.Add(stressed.Quarter, RunMetrics.UninsuredDeposits, stressed.Rows.Sum(row => stressed.Books.Uninsured.Value[row]));
        }
    }

    private static void WriteBanks(StressedQuarter last, Impact impact, QuarterCurve curve, ResultWriter results)
    {
        var books = last.Books;
        foreach (int firm in CapitalRows.Detailed(last, followsWeakBanks: true))
        {
            int row = last.Rows[firm];
            double? Breaking(Func<double, Shock> shock, double most) => CapitalStress.BreakingPoint(size => new Impact(books, shock(size), curve).Loss(row), last.Cushion(firm), most);

            double liquid = books[Item.Cash, row] + books[Item.Repo, row] + impact.AtMarket(row).Securities.Worth;
            results.AddIfAny(last.Quarter, last.Entity(firm), RunMetrics.UninsuredDepositsToLiquidAssets, liquid > 0 ? books.Uninsured.Value[row] / liquid : null);
            results.AddIfAny(last.Quarter, last.Entity(firm), RunMetrics.BreakingRun, Breaking(share => Benchmark with { RunShare = share }, 1));
            results.AddIfAny(last.Quarter, last.Entity(firm), RunMetrics.BreakingRateRise, Breaking(rise => Benchmark with { RateRise = rise }, MostRateRise));
        }
    }

    /// <summary>Banks under the minimum at market value are run. Their sales lower the price of securities, until that takes no other bank under.</summary>
    private static void Cascade(RunContext context, ResultWriter results)
    {
        const double Settled = 1e-10;
        var settings = context.Settings.Get<StressSettings>();
        var prices = new BankPriceImpact(context, InsuredBankPanel.Of(context));
        List<StressedQuarter> history = [];
        List<Impact> impacts = [];
        foreach (var (books, rows, curve) in Covered(context, Benchmark, results))
        {
            double priceImpact = prices.PerMillionSold(books.Quarter, results), fall = 0, before;
            HashSet<int> run;
            Impact impact;
            do
            {
                impact = new Impact(books, Benchmark with { PriceFall = fall }, curve);
                var atMarket = new StressedQuarter(books, rows, new Impact(books, new() { RateRise = 0, PriceFall = fall }, curve).Loss, settings);
                run = [.. atMarket.Below.Select(firm => rows[firm])];

                // Lower prices raise less, but what has been sold is not bought back.
                (before, fall) = (fall, Math.Clamp(priceImpact * run.Sum(row => impact.Sale(row).SecuritiesSold), fall, 1));
            }
            while (fall - before > Settled);

            history.Add(new(books, rows, row => run.Contains(row) ? impact.Loss(row) : 0, settings));
            impacts.Add(impact);
            results.Add(books.Quarter, RunMetrics.BanksRun, run.Count);
            results.Add(books.Quarter, RunMetrics.PriceFall, before);
        }

        Write(history, impacts, isLeading: false, results);
    }
}
