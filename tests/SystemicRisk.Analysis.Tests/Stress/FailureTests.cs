using SystemicRisk.Analysis.Tests.Banking;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Tests.Stress;

/// <summary>Bank 1, with assets of 50 billion, is there in 2022Q3 and gone in 2022Q4.</summary>
public class FailureTests
{
    private const string Before = "2022Q3", Now = "2022Q4";

    [Theory]
    [InlineData(77, 60_000, "Its holder")]
    [InlineData(0, 51_000, "is taken to have been its holder")]
    [InlineData(0, 60_000, null)]
    [InlineData(77, 120_000, null)]
    [InlineData(5, 51_000, null)]
    public void A_filer_has_failed_with_a_bank_only_by_a_link_or_the_same_assets(int holder, double filerAssets, string? words)
    {
        var notices = Gone(holder).Y9c(Before, [new TestFiler(77, filerAssets, 4000), .. Filers(1)]).Y9c(Now, [.. Filers(1.01)]).Failures((1, "2022-11-04")).Context().Data.Notices;

        var failure = Assert.Single(notices, notice => notice.Topic == NoticeTopic.Failure);
        Assert.Equal(words is null ? ["bank:1"] : ["77", "bank:1"], failure.Firms.Select(firm => firm.Key));
        Assert.Contains(words ?? "Bank No 1 failed on 2022-11-04.", failure.Text);
        Assert.Equal(words is null, notices.Any(notice => notice.Topic == NoticeTopic.UnexplainedExit));
    }

    [Fact]
    public void A_later_failure_is_told_only_if_it_kept_the_bank_from_filing()
    {
        var notices = Gone().Failures((1, "2023-01-20"), (2, "2023-01-20")).Context().Data.Notices;

        Assert.Equal("Bank No 1 failed on 2023-01-20.", Assert.Single(notices, notice => notice.Topic is NoticeTopic.Failure or NoticeTopic.SmallFailures).Text);
    }

    [Theory]
    [InlineData("Alder Bank", "Bank No 1 was acquired by Alder Bank.")]
    [InlineData("No Acquirer", null)]
    public void The_buyer_of_a_failed_bank_is_the_one_on_the_list_and_never_one_that_grew(string buyer, string? text)
    {
        var inputs = Gone(growth: 50_000).File("failed.csv", ["Bank Name,Cert,Acquiring Institution,Closing Date", $"Bank No 1,1,{buyer},2022-11-04"]);

        var all = inputs.Context().Data.Notices.Concat(inputs.Run("stress:benchmark").Notices).ToList();

        Assert.Equal(text, all.SingleOrDefault(notice => notice.Topic == NoticeTopic.Acquisition)?.Text);
        Assert.Contains(all, notice => notice is { Topic: NoticeTopic.SampleChange, Text: "Bank No 1 failed." });
    }

    [Fact]
    public void A_bank_that_grows_by_one_that_left_has_likely_acquired_it()
    {
        var result = Gone(growth: 50_000).Run("stress:benchmark");

        Assert.Equal("Bank No 2 has likely acquired Bank No 1.", Assert.Single(result.Notices, notice => notice.Topic == NoticeTopic.Acquisition).Text);

        // The others' books have not changed in proportion, and each lacks 1% of its assets.
        Assert.Equal(0, result.Value(BankInputs.Q(Now), "capital_gap_change_without_jumps")!.Value, 1e-9);
        Assert.NotEqual(0, result.Value(BankInputs.Q(Now), "capital_gap_like_for_like_change")!.Value, 1e-4);
    }

    private static IEnumerable<TestFiler> Filers(double scale) => Enumerable.Range(1, 8).Select(rssd => new TestFiler(rssd, scale * (200_000 + (1000 * rssd)), scale * 16_000));

    /// <summary>Bank 2 grows without any new capital.</summary>
    private static BankInputs Gone(int holder = 0, double growth = 0)
    {
        static IEnumerable<TestBank> Others(double scale, double growth) =>
            Enumerable.Range(2, 8).Select(cert => new TestBank(cert, (scale * 150_000) + (cert == 2 ? growth : 0), scale * 4500));

        return new BankInputs().Banks(Before, [new TestBank(1, 50_000, 4000) { Holder = holder }, .. Others(1, 0)]).Banks(Now, Others(1.01, growth));
    }
}
