using System.Text;
using SystemicRisk.TestSupport;
using Xunit.Abstractions;

namespace SystemicRisk.Sources.Tests;

public class EvidenceTests(ITestOutputHelper output)
{
    private const int Filers = 1000;

    private static readonly string[] Stems = ["First", "Citizens", "Peoples", "United", "Farmers", "Heritage", "Community", "Valley", "Union", "Liberty"];
    private static readonly string[] Middles = ["", "National", "American", "Western", "Southern", "State", "Central", "Home", "Security", "Capital"];
    private static readonly string[] Forms = ["Bancorp", "Bancshares", "Financial Corp", "Holdings Inc", "Group"];

    /// <summary>Half of the listed firms are filers. The other half are drawn alike, with names from the same 500, and file nothing.</summary>
    [Theory]
    [InlineData(12, 0.02, 0, 0.99)]
    [InlineData(12, 0.02, 0.002, 0.9)]
    [InlineData(8, 0.01, 0.0005, 0.9)]
    [InlineData(4, 0.02, 0, 0.99)]
    [InlineData(4, 0.02, 0.002, 0)]
    [InlineData(2, 0.02, 0.001, 0)]
    [InlineData(1, 0.02, 0, 0)]
    [InlineData(20, 0, 0.001, 0)]
    public void AmongAThousandFilersOfSimilarSizesAndNamesNoLinkIsWrong(int quarters, double shocks, double vendorError, double leastFound)
    {
        var random = new Random(quarters);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
        StringBuilder filings = new("RSSD9001,RSSD9999,BHCK2170,BHCK2948,RSSD9017"), books = new("date,ticker,name,total_assets,total_liabilities");
        for (int firm = 1; firm <= Filers * 3 / 2; firm++)
        {
            string name = $"{Stems[random.Next(10)]} {Middles[random.Next(10)]} {Forms[random.Next(5)]}";
            double assets = 5000 * (1 + (0.5 * random.NextDouble())), drift = 0.01 + (0.003 * Normal()), leverage = 0.9 + (0.01 * Normal());
            for (int step = 0; step < quarters; step++)
            {
                var day = (new Quarter(2015, 1) + step).LastDay;
                assets *= Math.Exp(drift + (shocks * Normal()));
                double shown = assets * (1 + (vendorError * Normal()));
                filings.Append(firm <= Filers ? $"|{firm},{day:yyyyMMdd},{assets * 1000:0},{assets * leverage * 1000:0},{name.ToUpperInvariant()}" : "");
                books.Append(firm > Filers / 2 ? $"|{day:O},T{firm},{name},{shown:0.0},{shown * leverage:0.0}" : "");
            }
        }

        var firms = Files.Data(filings.ToString(), books.ToString()).Firms;
        var linked = firms.All.Where(firm => firm.Links.Count > 0).ToList();
        output.WriteLine($"{linked.Count} of {Filers / 2} linked, {firms.Suggestions.Count} suggested");
        Assert.All(linked, firm => Assert.Equal(firm.Ids[0], $"T{firm.Links.Single().Rssd}"));
        Assert.InRange(linked.Count, leastFound * Filers / 2, Filers / 2);
    }

    [Fact]
    public void AStrongMatchIsLinkedWithANoticeUnlessThatIsTurnedOff()
    {
        ParsedDrop[] drops = [Files.Read(Filings((1, 1), (2, 3))), Files.Read(Books("SYA", 1))];
        var data = Dataset.Merge(drops);
        Assert.Same(data.BalanceSheets[0].Firm, data.Firms.ByRssd("1"));
        Assert.Equal("1", data.Notices.Single(notice => notice.Topic == NoticeTopic.AutomaticLink).Firms.Single().Key);

        var manual = Dataset.Merge(drops, null, new CheckOptions { LinksByEvidence = false });
        Assert.Equal((null, "1"), (manual.Firms.ByRssd("1"), manual.Firms.Suggestions.Single().Rssd));
    }

    [Theory]
    [InlineData("ticker,rssd|SYA,2", "2")]
    [InlineData("ticker,rssd|SYA,none", null)]
    [InlineData("ticker,rssd|SYB,1", null)]
    [InlineData("ticker,rssd,sector|SYA,,bank", "1")]
    public void AUsersLinkAlwaysWins(string firms, string? rssd) => Assert.Equal(rssd, Files.Data(Filings((1, 1), (2, 1.5)), Books("SYA", 1), firms).BalanceSheets[0].Firm.Rssd);

    [Fact]
    public void AParentAndItsSubsidiaryThatAreEquallyCloseAreOnlySuggested()
    {
        var data = Files.Data(Filings((1, 1.0004), (2, 0.9995)), Books("SYA", 1));
        Assert.Empty(data.BalanceSheets[0].Firm.Links);
        Assert.Single(data.Firms.Suggestions);
        Assert.Single(data.Notices, notice => notice.Topic == NoticeTopic.SuggestedLink);
    }

    [Fact]
    public void TwoFirmsThatMatchOneFilerAreOnlySuggested() =>
        Assert.Equal(2, Files.Data(Filings((1, 1)), Books("SYA", 1), Books("SYB", 1)).Firms.Suggestions.Count);

    [Fact]
    public void EdfsWithLateAssetsAndBooksUnderAnotherIdBecomeOneFirm()
    {
        string edfs = $"date,mkmv_id,pd,total_assets{string.Concat(Path().Select(step => $"|{(step.Quarter + 1).LastDay:O},N07,0.01,{step.Assets}"))}";
        var data = Files.Data(Filings((1, 1)), Books("SYA", 1), edfs);
        Assert.All([data.Edf[0].Firm, data.BalanceSheets[0].Firm], firm => Assert.Same(data.Firms.ByRssd("1"), firm));
    }

    [Fact]
    public void AFirmThatChangesItsRssdIdIsLinkedToEachInTurn()
    {
        string filings = $"RSSD9001,RSSD9999,BHCK2170,BHCK2948{string.Concat(Path().Select((step, index) => $"|{(index < 4 ? 1 : 2)},{step.Quarter.LastDay:O},{step.Assets * 1000:0},{step.Assets * 900:0}"))}";
        Assert.Equal(
            [("1", null, new DateOnly(2018, 12, 31)), ("2", new DateOnly(2019, 1, 1), (DateOnly?)null)],
            Files.Data(filings, Books("SYA", 1)).BalanceSheets[0].Firm.Links.Select(link => (link.Rssd, link.From, link.To)));
    }

    [Fact]
    public void ANameAloneIsOnlySuggested()
    {
        var firms = Files.Data("RSSD9001,RSSD9999,BHCK2170,BHCK2948,RSSD9010|1,20191231,1000000,900000,ALDERMERE FNCL SVC GRP", "date,id,name,pd|2019-12-31,A,\"Aldermere Financial Services Group, Inc.\",0.01").Firms;
        Assert.Equal((null, "1"), (firms.All[0].Rssd, firms.Suggestions.Single().Rssd));
    }

    /// <summary>The ids are those of the firms' own filings.</summary>
    [SharedFact]
    public void TheListedFilersOfRealDataAreLinkedAndNoInsurerIs()
    {
        var data = Dataset.Merge(DropReader.FilesUnder(SharedData.PathOf("data/us-2021-2025")).Where(path => !path.EndsWith("equity.csv", StringComparison.Ordinal))
            .Select(path => DropReader.ReadFile(path, Files.Options)));
        Assert.Equal(
            "AMP 2433312 AXP 1275216 BAC 1073757 C 1951350 CFG 1132449 COF 2277860 FITB 1070345 GS 2380443 HBAN 1068191 JPM 1039502 KEY 1068025 MS 2162966 MTB 1037003 "
                + "NTRS 1199611 PNC 1069778 RF 3242838 SCHW 1026632 STT 1111435 TFC 1074156 USB 1119794 WFC 1120754",
            string.Join(' ', data.BalanceSheets.Where(firm => firm.Firm.Rssd is not null).Select(firm => $"{firm.Id} {firm.Firm.Rssd}")));
        Assert.Empty(data.Firms.Suggestions);
    }

    private static IEnumerable<(Quarter Quarter, double Assets)> Path() =>
        new[] { 5012.345, 5130.271, 5098.114, 5260.903, 5301.552, 5275.018, 5490.777, 5512.406 }.Select((assets, step) => (new Quarter(2018, 1) + step, assets));

    /// <summary>Each filer follows the one path, at a multiple of it.</summary>
    private static string Filings(params (int Rssd, double Scale)[] filers) => "RSSD9001,RSSD9999,BHCK2170,BHCK2948"
        + string.Concat(filers.SelectMany(_ => Path(), (filer, step) => $"|{filer.Rssd},{step.Quarter.LastDay:O},{step.Assets * filer.Scale * 1000:0},{step.Assets * filer.Scale * 900:0}"));

    private static string Books(string ticker, double scale) =>
        $"date,ticker,total_assets,total_liabilities{string.Concat(Path().Select(step => $"|{step.Quarter.LastDay:O},{ticker},{step.Assets * scale},{step.Assets * scale * 0.9}"))}";
}
