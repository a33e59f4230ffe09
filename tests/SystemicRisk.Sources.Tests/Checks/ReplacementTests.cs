using static SystemicRisk.Sources.Tests.Toy;

namespace SystemicRisk.Sources.Tests;

public class ReplacementTests
{
    private const string September = "2019-09-30";

    private static readonly double[] Percent = [0.3, 0.4, 0.5, 0.6, 0.8, 1.0];
    private static readonly double[] Filers = [.. Banks, .. Enumerable.Range(1, 40).Select(firm => 1 + (firm / 100.0))];

    [Fact]
    public void ASmallRevisionRaisesNothing() => Assert.Empty(Check(Filings(September, Filers), Filings(September, Filers.With(1, 2100).With(30, Gone))));

    [Fact]
    public void ASuccessorInAnotherUnitIsRefused() =>
        Assert.Equal("new.csv", Assert.Throws<InputException>(() => Check(Edfs(September, Percent), Edfs(September, Percent.Times(0.01)))).File);

    [Fact]
    public void TheCorrectionOfAFileThatWasPlainlyWrongIsTaken() => Assert.Empty(Check(Edfs(September, Percent.Times(0.01)), Edfs(September, Percent)));

    [Fact]
    public void WhereNothingSaysWhichIsWrongAndNoReportReliedOnEitherItIsADoubt() => Assert.Equal(
        NoticeTopic.DoubtfulUnit, Check(Books(September, Banks.Times(1e-5)), Books(September, Banks.Times(1e-2)), trusted: false).Single().Topic);

    [Fact]
    public void OneLargeFirmInAnotherUnitIsADoubt()
    {
        Assert.Equal("5", Check(Books(September, Banks), Books(September, Banks.With(5, 0.3))).Single().Firms.Single().Key);
        Assert.Equal("5", Check(Prices(September, Banks), Prices(September, Banks.With(5, 0.3))).Single().Firms.Single().Key);
    }

    [Fact]
    public void LosingALargeFirmIsADoubtAndLosingAFifthOfTheAssetsARefusal()
    {
        Assert.Contains("it lacks 1 of the 46 firms in old.csv", Check(Filings(September, Filers), Filings(September, Filers.With(6, Gone))).Single().Text);
        Assert.Contains("37% of the assets", Assert.Throws<InputException>(() => Check(Filings(September, Filers), Filings(September, Filers.With(1, Gone)))).Cause);
    }

    private static IReadOnlyList<Notice> Check(string earlier, string later, bool trusted = true) =>
        Replacement.Check(Files.Read(earlier, "old.csv"), Files.Read(later, "new.csv"), new() { Trusted = trusted ? ["old.csv"] : [] });
}
