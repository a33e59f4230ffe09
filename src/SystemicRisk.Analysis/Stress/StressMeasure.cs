using System.Runtime.CompilerServices;
using SystemicRisk.Analysis.Banking;
using SystemicRisk.Measures.Stress;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Stress;

/// <summary>Capital after a severe recession. It is in none of the papers, and its benchmark's loss rates were chosen after 2008.</summary>
internal sealed class StressMeasure : IMeasure
{
    private const string Key = "stress";
    private const int PropertyClasses = 3;

    public string Name => Key;

    public string Title => "Capital after a recession";

    public MetricSet Metrics { get; } = MetricSet.DeclaredIn(typeof(CapitalMetrics), typeof(StressMetrics));

    public IReadOnlyList<Variant> Variants { get; } =
    [
        Leading("benchmark", "Every insured bank takes loan losses like those of 2008", InputKind.InsuredBanks, InsuredBankBooks.Of),
        OnBanks("supervisory", "The loss rates of the Federal Reserve's 2026 stress test", context =>
            new() { LossRates = Shock.Rates(context.Settings.Get<StressSettings>().SupervisoryLossRates) }),
        OnBanks("property", "Losses on commercial property alone", context =>
            new() { LossRates = [.. Benchmark(context).LossRates!.Select((rate, index) => index < PropertyClasses ? rate : 0)] }),
        Leading("holding-companies", "The same recession on FR Y-9C filers", InputKind.Y9c, context => FilerBooks.Of(context)),
    ];

    public static Shock Benchmark(RunContext context) => new() { LossRates = Shock.Rates(context.Settings.Get<StressSettings>().LossRates) };

    /// <summary>The quarters that have a figure, in order.</summary>
    public static List<StressedQuarter> History(RunContext context, IReadOnlyList<Books> quarters, Shock shock, ResultWriter results)
    {
        var settings = context.Settings.Get<StressSettings>();
        var covered = quarters.Zip(Cores.Map(quarters, shock.Covers)).Where(quarter => quarter.Second.Note(quarter.First, context, results)).ToList();
        return [.. Cores.Map(covered, quarter => new StressedQuarter(quarter.First, quarter.Second.Rows, new Impact(quarter.First, shock, null).Loss, settings))];
    }

    private static Variant OnBanks(string name, string description, Func<RunContext, Shock> shock) =>
        new(Key, name, description, [InputKind.InsuredBanks], (context, results) => Write(context, InsuredBankBooks.Of(context), shock(context), isLeading: false, results))
        {
            Uses = InsuredBankBooks.Uses,
        };

    /// <summary>The two variants that page one can show also answer the scenarios, each on its own firms.</summary>
    private static Variant Leading(string name, string description, InputKind firms, Func<RunContext, IReadOnlyList<Books>> books) =>
        new(Key, name, description, [firms], (context, results) => Lead(context, books(context), results))
        {
            Uses = Uses.Inputs(InputKind.Y9c) + Uses.Section<StressSettings>(),
            UsesUnder = settings => settings.Get<StressSettings>().Scenarios.Count == 0 ? default : Uses.Yields + SecondRound.Uses,
        };

    private static void Lead(RunContext context, IReadOnlyList<Books> quarters, ResultWriter results)
    {
        Write(context, quarters, Benchmark(context), isLeading: true, results);
        if (results.Trial is null)
        {
            Scenarios.Write(context, quarters.LastOrDefault(books => books.Quarter == context.Quarter), results);
        }
    }

    private static void Write(RunContext context, IReadOnlyList<Books> quarters, Shock shock, bool isLeading, ResultWriter results)
    {
        var history = History(context, [.. quarters.TakeLast(context.Settings.Get<StressSettings>().LatestQuarters ?? quarters.Count)], shock, results);
        if (history is not [.., var last])
        {
            throw results.Skip($"Supply the fields that {BookItems.OfBanks} names, or for filers {BookItems.OfFilers}.");
        }

        CapitalRows.Write(history, StressMetrics.Headline, isLeading, results);
        var halves = Cores.Map(history, stressed => CapitalStress.BreakingPointOfHalf(BreakingMultiples(stressed, shock), Array.ConvertAll(stressed.Rows, row => stressed.Books[Item.TotalAssets, row])));
        foreach (var (stressed, half) in history.Zip(halves))
        {
            results.AddIfAny(stressed.Quarter, Entities.System, StressMetrics.BreakingMultiple, half);
        }

        double[] multiples = BreakingMultiples(last, shock);
        foreach (int firm in CapitalRows.Detailed(last, isLeading))
        {
            results.AddIfAny(last.Quarter, last.Entity(firm), StressMetrics.BreakingMultiple, multiples[firm]);
        }

        WriteClasses(last, shock.LossRates!, results);
    }

    /// <summary>Losses are linear in the multiple. It is infinite for a bank that has no loans to lose on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] BreakingMultiples(StressedQuarter stressed, Shock shock)
    {
        var impact = new Impact(stressed.Books, shock, null);
        double[] multiples = new double[stressed.Rows.Length];
        for (int firm = 0; firm < multiples.Length; firm++)
        {
            double fixedLoss = impact.RecessionLoss(stressed.Rows[firm], 0), room = stressed.Cushion(firm) - fixedLoss;
            multiples[firm] = room <= 0 ? 0 : room / Math.Max(0, stressed.Loss(firm) - fixedLoss);
        }

        return multiples;
    }

    private static void WriteClasses(StressedQuarter last, double[] rates, ResultWriter results)
    {
        double[] loans = new double[rates.Length], totals = new double[rates.Length];
        foreach (int row in last.Rows)
        {
            last.Books.LoansByClass(row, loans);
            for (int index = 0; index < loans.Length; index++)
            {
                totals[index] += loans[index];
            }
        }

        foreach (var (name, total, rate) in BookItems.LoanClasses.Zip(totals, rates))
        {
            results.Add(last.Quarter, Entities.Asset(name), StressMetrics.LoanLosses, total * rate);
        }
    }
}
