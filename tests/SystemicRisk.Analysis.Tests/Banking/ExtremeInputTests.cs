namespace SystemicRisk.Analysis.Tests.Banking;

/// <summary>Valid inputs at the ends of their ranges give a result or a reason, and never a fault.</summary>
public class ExtremeInputTests
{
    private static readonly string[] Quarters = ["2011Q2", "2011Q3"];

    [Fact]
    public void Nodes_with_shares_of_none_and_all() => Check(["nvi", "contagion", "clearing"], (inputs, random) => inputs.File("nodes.csv", [
        BankInputs.NodesHeader,
        .. from quarter in Quarters
           from node in Enumerable.Range(0, random.Next(1, 5))
           let assets = Math.Pow(10, random.Next(7))
           select $"{BankInputs.Q(quarter).LastDay:O},N{node},N{node},{assets},{assets * Share(random)},{assets * Share(random)},{Share(random)},{Share(random)}",
    ]));

    [Fact]
    public void Filings_whose_items_ignore_their_totals() => Check(["nvi", "contagion", "clearing", "fire-sale", "fair-value"], (inputs, random) =>
    {
        string[] items = [.. Templates.Default.ReadOptions.Y9cCodes.Where(code => code.StartsWith("BH", StringComparison.Ordinal)).Order(StringComparer.Ordinal)];
        foreach (string quarter in Quarters)
        {
            var filers = Enumerable.Range(1, random.Next(1, 5)).Select(rssd =>
            {
                double assets = Math.Pow(10, random.Next(3, 7)) + rssd;
                var filer = new TestFiler(rssd, assets, assets * Share(random));
                Array.ForEach(random.GetItems(items, random.Next(30)), code => filer.TryAdd(code, assets * (random.NextDouble() - 0.1)));
                return filer;
            });
            inputs.Y9c(quarter, [.. filers]).File($"edf{quarter}.csv", ["date,rssd,pd", .. Enumerable.Range(1, 4).Select(rssd => $"{BankInputs.Q(quarter).LastDay:O},{rssd},{Share(random)}")]);
        }
    });

    [Fact]
    public void Securities_worth_nothing_or_more_than_the_bank() => Check(["fire-sale", "fair-value"], (inputs, random) =>
    {
        TestFiler Filer(int rssd)
        {
            double assets = 1e6 + rssd;
            var filer = new TestFiler(rssd, assets, assets * Share(random));
            Array.ForEach(["BHCK1754", "BHCK1771", "BHCK1772", "BHCK1773"], code => filer[code] = assets * Share(random));
            return filer;
        }

        Array.ForEach(Quarters, quarter => inputs.Y9c(quarter, [.. Enumerable.Range(1, random.Next(1, 5)).Select(Filer)]));
    });

    [Fact]
    public void Holdings_with_classes_of_none_and_all() => Check(["fire-sale"], (inputs, random) => inputs.File("holdings.csv", [
        "date,id,name,equity,cash,treasuries,ship-loans",
        .. from quarter in Quarters
           from bank in Enumerable.Range(0, random.Next(1, 4))
           let cash = 1 + (1e5 * Share(random))
           select $"{BankInputs.Q(quarter).LastDay:O},B{bank},Bank {bank},{cash * Share(random)},{cash},{1e5 * Share(random)},{1e5 * Share(random)}",
    ]));

    [Fact]
    public void Repo_with_haircuts_of_none_and_all() => Check(["repo-fire-sale"], (inputs, random) => inputs.File("repo.csv", [
        "date,dealer,asset_class,collateral,loan",
        .. from quarter in Quarters
           from dealer in Enumerable.Range(0, random.Next(1, 4))
           from assetClass in (string[])["corporate-bonds", "treasuries", "equities", "residual-securities"]
           let collateral = 1e5 * Share(random)
           select $"{BankInputs.Q(quarter).LastDay:O},D{dealer},{assetClass},{collateral},{collateral * (1 - Share(random))}",
    ]));

    private static double Share(Random random) => random.GetItems([0, 0.001, 0.05, 0.1, 0.5, 1], 1)[0];

    private static void Check(string[] measures, Action<BankInputs, Random> write)
    {
        int completed = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            var inputs = new BankInputs().Accounts("794090005", ("2011Q2", 7e7), ("2011Q3", 7e7));
            write(inputs, new Random(seed));

            var results = Runner.RunAll(inputs.Context("""{"clearing": {"draws": 200}}"""), Catalog.Select(measures), (result, fault) => Assert.True(fault is null, $"Seed {seed}, {result.Key}: {fault}"));

            completed += results.Count(result => result.Status == VariantStatus.Completed);
        }

        Assert.True(completed > 200);
    }
}
