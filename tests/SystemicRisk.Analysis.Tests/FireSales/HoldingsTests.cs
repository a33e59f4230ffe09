using SystemicRisk.Analysis.Tests.Banking;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Tests.FireSales;

/// <summary>The system of <see cref="TwoBanks"/>, as a holdings file.</summary>
public class HoldingsTests
{
    private const string Key = "fire-sale:benchmark";
    private const string Known = "date,id,name,equity,cash,treasuries,commercial-and-industrial";
    private const string Own = "date,id,name,equity,Cash,Government bonds,Ship loans (USD millions)";

    private static readonly string[] Banks = ["2011-09-30,A,Alder,100000,100000,900000,0", "2011-09-30,B,Birch,25000,0,0,500000"];

    [Fact]
    public void With_the_products_own_classes_every_variant_gives_what_it_does_on_filings()
    {
        var (holdings, filings) = (Inputs(Known, Banks).Context(), TwoBanks.Inputs().Context());

        Assert.All(Catalog.FindMeasure("fire-sale")!.Variants.Where(variant => variant.Name is not ("fair-value" or "gdp-wealth" or "insured-banks")), variant =>
            holdings.Run(variant.Key).Has(filings.Run(variant.Key).At(TwoBanks.Anchor, "av")!.Value, TwoBanks.Anchor, "av"));
    }

    [Fact]
    public void Classes_of_the_users_own_run_the_benchmark_and_not_the_variants_that_need_their_weights()
    {
        var context = Inputs(Own, Banks).Context();

        context.Run(Key).Has(TwoBanks.Av, TwoBanks.Anchor, "av");
        context.Run(Key).Has(1 / 3.0, TwoBanks.Anchor, "portfolio_share", "asset:ship-loans");
        Assert.All(["liquidity-lcr", "capital-nsfr", "liquid-first", "liquid-last", "half-mark-to-market"], variant =>
            context.Run($"fire-sale:{variant}").IsSkipped("government-bonds and ship-loans"));
    }

    [Theory]
    [InlineData(Known, "2011-09-30,C,Cedar,10,50,-1,60", 4, "treasuries", "is negative")]
    [InlineData(Known, "2011-09-30,C,Cedar,111,50,0,60", 4, "equity", "above the bank's assets")]
    [InlineData(Known, "2011-09-30,C,Cedar,,50,0,60", 4, "equity", "missing")]
    [InlineData("date,id,name,equity,cash,total_assets,loans", "2011-09-30,C,Cedar,10,50,0,60", 2, "total_assets", "not the sum of the classes")]
    [InlineData("date,id,name,equity,cash,deposits,loans", "2011-09-30,C,Cedar,10,50,0,60", 1, "deposits", "by its name this is none")]
    [InlineData("date,id,name,equity,bills,bonds,loans", "2011-09-30,C,Cedar,10,50,0,60", 1, "cash", "missing")]
    public void A_bad_file_is_refused_by_line_and_column(string header, string row, int line, string column, string cause)
    {
        var refusal = Assert.Throws<InputException>(() => Inputs(header, [.. Banks, row]).Run(Key));

        Assert.Equal(("holdings.csv", line, column), (refusal.File, refusal.Line, refusal.Column));
        Assert.Contains(cause, refusal.Cause);
    }

    [Fact]
    public void A_bank_without_equity_is_left_out_by_name()
    {
        var result = Inputs(Known, [.. Banks, "2011-09-30,C,Cedar,-10,5000,,6000"]).Run(Key);

        result.Has(TwoBanks.Av, TwoBanks.Anchor, "av");
        result.Says("Banks without positive equity below their total assets are left out: Cedar");
    }

    [Fact]
    public void A_later_file_with_other_classes_replaces_a_banks_whole_portfolio() =>
        Inputs(Known, Banks).File("revised.csv", [Own, .. Banks]).Run(Key).Has(1_500_000, TwoBanks.Anchor, "total_assets");

    [Theory]
    [InlineData("2011Q3", "on the holdings alone", "A")]
    [InlineData("2011Q4", "on the filings alone", "1")]
    public void Holdings_and_filings_are_never_mixed(string filed, string notice, string firm)
    {
        var result = Inputs(Own, Banks).Y9c(filed, TwoBanks.Investor, TwoBanks.Lender).Run(Key);

        result.Says(notice);
        result.Has(2, filed, "firms");
        result.Has(1_000_000, filed, "total_assets", firm);
    }

    [Fact]
    public void A_quarter_that_lacks_much_of_the_system_is_a_gap() =>
        Assert.Equal(BankInputs.Q(TwoBanks.Anchor), Inputs(Known, [.. Banks, "2011-12-31,B,Birch,25000,0,0,500000"]).Context().Quarter);

    private static BankInputs Inputs(string header, string[] rows) =>
        new BankInputs().File("holdings.csv", [header, .. rows]).Accounts(TwoBanks.Series, (TwoBanks.Anchor, 11_500_000));
}
