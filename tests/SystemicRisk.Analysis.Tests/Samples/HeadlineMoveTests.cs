using SystemicRisk.Analysis.Tests.Banking;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Tests.Samples;

/// <summary>Doubts that no single figure of the inputs raises, and that only the results show.</summary>
public class HeadlineMoveTests
{
    private static readonly Quarter Last = new(2019, 3);

    [Theory]
    [InlineData(12, 1.0, true)]
    [InlineData(3, 1.0, false)]
    [InlineData(12, 0.6, false)]
    public void A_move_across_many_firms_is_a_doubt_only_far_beyond_the_figures_history_and_without_a_witness(int quarters, double shares, bool isDoubted)
    {
        // Every bank loses 30% of its equity, which is within what the checks of the inputs let pass.
        var doubts = DoubtsOf(Holdings(quarters, equity: _ => 0.7, shares), "fire-sale:constant-wealth");

        Assert.Equal(isDoubted ? [NoticeTopic.UnwitnessedMove] : [], doubts.Select(doubt => doubt.Topic));
        Assert.All(doubts, doubt => Assert.Matches("^holdings.csv: the headline .* in 2019Q2 to .* in 2019Q3, at least 2 times as far as ever before, across many firms", doubt.Text));
    }

    [Theory]
    [InlineData(1.0, true)]
    [InlineData(0.6, false)]
    public void A_move_that_rests_on_one_firm_needs_no_history_and_names_the_firm(double shares, bool isDoubted)
    {
        var doubts = DoubtsOf(Holdings(2, equity: bank => bank == 1 ? 0.45 : 1, shares), "fire-sale:constant-wealth");
        Assert.Equal(isDoubted ? ["B1"] : [], doubts.SelectMany(doubt => doubt.Firms).Select(firm => firm.Key));
    }

    [Theory]
    [InlineData(500, 0)]
    [InlineData(580, 0)]
    [InlineData(900, 1)]
    public void A_large_filer_whose_items_miss_its_assets_is_a_doubt_where_the_others_add_up(double cash, int doubts)
    {
        static TestFiler Filer(int rssd, double assets, double cash) => new(rssd, assets, assets / 10) { ["BHCK0081"] = cash, ["BHCK0395"] = assets / 2 };
        var inputs = new BankInputs().Y9c("2019Q3", Filer(1, 1000, cash), Filer(2, 900, 450), Filer(3, 800, 400));

        Assert.Equal(doubts, DoubtsOf(inputs, "fire-sale:constant-wealth").Count(doubt => doubt.Text.StartsWith("bhcf2019Q3.txt: the asset items of Bank 1 (1) miss", StringComparison.Ordinal)));
        Assert.Equal(cash > 500, inputs.Run("fire-sale:constant-wealth").Notices.Any(notice => notice.Topic == NoticeTopic.FailedIdentity));
    }

    private static List<Notice> DoubtsOf(BankInputs inputs, string variant)
    {
        var context = inputs.Context();
        return [.. RunRecord.From(context, Runner.RunAll(context, Catalog.Select([variant]))).Doubts.Where(doubt => doubt.Topic != NoticeTopic.DoubtfulUnit)];
    }

    /// <summary>Eight banks that grow by a percent a quarter. In the last quarter their equity and their shares change by these factors.</summary>
    private static BankInputs Holdings(int quarters, Func<int, double> equity, double shares)
    {
        var rows = (
            from back in Enumerable.Range(0, quarters)
            from bank in Enumerable.Range(1, 8)
            select (Date: (Last - back).LastDay, Bank: bank, Assets: 1e6 / bank / Math.Pow(1.01, back), IsLast: back == 0)).ToList();
        return new BankInputs()
            .File("holdings.csv", [
                "date,id,equity,cash,loans",
                .. rows.Select(row => $"{row.Date:O},B{row.Bank},{(0.1 + (row.Bank / 1e3)) * row.Assets * (row.IsLast ? equity(row.Bank) : 1)},{0.1 * row.Assets},{0.9 * row.Assets}")])
            .File("equity.csv", ["date,id,market_cap", .. rows.Select(row => $"{row.Date:O},B{row.Bank},{0.1 * row.Assets * (row.IsLast ? shares : 1)}")]);
    }
}
