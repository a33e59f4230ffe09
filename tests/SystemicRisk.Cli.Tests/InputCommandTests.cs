using System.Text.Json.Nodes;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Cli.Tests;

public sealed class InputCommandTests : IDisposable
{
    private static readonly (string Day, double Assets)[] Path = [("2019-03-31", 5012.345), ("2019-06-30", 5130.271), ("2019-09-30", 5098.114), ("2019-12-31", 5260.903)];

    private readonly Workspace _work = new();

    [Fact]
    public async Task LinkPrintsAFirmsFileThatGivesTheSameLinks()
    {
        _work.Write("in/y9c.csv", Lines("RSSD9001,RSSD9999,BHCK2170,BHCK2948,RSSD9017", step => $"1,{step.Day},{step.Assets * 1000:0},{step.Assets * 900:0},=ALDER\n2,{step.Day},900000,800000,BRACKHOLT BC"));
        _work.Write("in/books.csv", Lines("gvkey,tic,datadate,atq,ltq", step => $"7,SYA,{step.Day},{step.Assets},{step.Assets * 0.9}\n8,SYC,{step.Day},70,60"));
        _work.Write("in/edf.csv", "date,ticker,name,pd\n2019-12-31,SYB,Brackholt Bancorp,0.01\n");
        _work.Write("in/firms.csv", "");
        var first = await Workspace.RunAsync("link", _work["in"]);
        Assert.Equal(
            """
            ticker,gvkey,rssd,name,evidence,suggested_rssd
            SYA,000007,1,'=ALDER,total assets within 0.001% over 4 quarters (median),
            SYB,,,Brackholt Bancorp,"suggested, and not linked: BRACKHOLT BC (2), the same name, but no total assets to compare",2
            SYC,000008,,,no filer matches,

            """,
            first.Output.Replace("\"'=ALDER\"", "'=ALDER"));
        Assert.Contains("3 firms: 0 linked by the inputs, 1 by evidence, 1 suggested, 1 without a filer.", first.Error);

        _work.Write("in/firms.csv", first.Output.Replace("SYB,,,", "SYB,,2,"));
        Assert.Contains("3 firms: 2 linked by the inputs, 0 by evidence, 0 suggested, 1 without a filer.", (await Workspace.RunAsync("link", _work["in"])).Error);
    }

    [Fact]
    public async Task EveryVariantThatUsesSpreadsIsMarkedAndNoOther()
    {
        _work.Write("in/nodes.csv", "date,id,total_assets,outside_assets,net_worth,connectivity\n2019-12-31,A,1000,800,100,0.3\n2019-12-31,B,900,600,90,0.25\n2019-12-31,C,800,600,90,0.25\n");
        _work.Write("in/cds.csv", "date,ticker,CDS_5Y (bp)\n2019-12-31,A,60\n2019-12-31,B,120\n2019-12-31,C,90\n");
        var outcome = await Workspace.RunAsync("report", _work["in"], "--out", _work["out"], "--no-pdf", "--only", "nvi:benchmark,nvi:fixed-pd-6,contagion,clearing:benchmark");
        Assert.True(outcome.Code == 0, outcome.Error);
        var record = JsonNode.Parse(File.ReadAllText(_work["out/run.json"]))!;
        var marked = record["notices"]!.AsArray().Where(notice => (string?)notice!["topic"] == "risk-neutral").SelectMany(notice => notice!["variants"]?.AsArray() ?? []);
        Assert.Equal(["clearing:benchmark", "nvi:benchmark"], marked.Select(variant => (string)variant!).Order());
        Assert.Contains(
            record["inputs"]![0]!["tables"]![0]!["columns"]!.AsArray(),
            column => ((string?)column!["column"], (string?)column["unit"]) == ("CDS_5Y (bp)", "basis points"));
    }

    [Fact]
    public async Task AWebPageInAFolderStopsTheRun()
    {
        _work.Write("in/edf.csv", "date,id,pd\n2019-12-31,A,0.01\n");
        string page = _work.Write("in/BHCF20191231.ZIP", "<!DOCTYPE html><html><body>Checking your browser</body></html>");
        var outcome = await Workspace.RunAsync("report", _work["in"], "--out", _work["out"]);
        Assert.Equal(2, outcome.Code);
        Assert.Contains($"error: {page}: it is a web page", outcome.Error);
    }

    [Fact]
    public async Task InspectNamesTheColumnsAndGivesAnUnpackedReleaseOneLine()
    {
        _work.Write("in/a.csv", "gvkey,datadate,atq,ltq\n7,20191231,5000,4500\n");
        _work.Write("in/z1/l130.csv", "date,FL664090005.Q\n2019:Q4,3500000\n");
        Enumerable.Range(0, 9).ToList().ForEach(table => _work.Write($"in/z1/f{table}.csv", "date,FA664090005.Q\n2019:Q4,12\n"));
        string[] lines = (await Workspace.RunAsync("inspect", _work["in"])).Error.Split('\n');
        Assert.Contains("columns: gvkey as gvkey; datadate as date; atq as total_assets (USD millions); ltq as total_liabilities (USD millions)", lines);
        Assert.Contains("9 files of the Financial Accounts", lines.Single(line => line.StartsWith("passed over", StringComparison.Ordinal)));
        Assert.Contains("794090005", lines.Single(line => line.Contains("lacks")));
    }

    [Fact]
    public async Task AnAboutFileAnswersForItsFileHoweverThatIsNamed()
    {
        string prices = _work.Write("in/prices.csv", "Date,SYA,SYB\n2019-07-15,50,20\n");
        Assert.Contains("in a file prices.csv.about beside it: values=series, values=price", (await Workspace.RunAsync("inspect", _work["in"])).Error);
        string about = _work.Write("in/prices.csv.about", "values=price\n");
        foreach (string[] paths in new string[][] { [_work["in"]], [prices], [about, prices] })
        {
            var outcome = await Workspace.RunAsync(["inspect", .. paths]);
            Assert.Equal((0, true, false), (outcome.Code, outcome.Output.Contains("price: mean 35 of 2 values"), outcome.Error.Contains("passed over")));
        }

        File.Move(prices, _work["in/renamed.csv"]);
        Assert.Contains("it describes prices.csv, which is not among the files given", (await Workspace.RunAsync("inspect", _work["in"])).Error);
    }

    [Theory]
    [InlineData("clean", false)]
    [InlineData("glitch", true)]
    public async Task APriceThatWasWrongInSpringIsADoubtWhileBetasRestOnIt(string folder, bool isDoubted)
    {
        string data = System.IO.Path.Combine(SharedData.Repository, "tests/SystemicRisk.Sources.Tests/Fixtures/Cases/price-glitch-not-a-doubt", folder);
        var outcome = await Workspace.RunAsync("report", data, "--out", _work["out"], "--no-pdf", "--only", "market");
        Assert.Equal(isDoubted, outcome.Error.Contains("warning: the inputs of 2019Q4 are in doubt"));
        Assert.Equal(isDoubted, outcome.Error.Contains("between 2019-03-27 and 2019-03-28 it moves the share price of SYB"));
    }

    [SharedTheory]
    [InlineData("{}", true)]
    [InlineData("{\"links\": {\"automatic\": false}}", false)]
    public async Task RealBanksGetStructuralProbabilitiesWithNoFirmsFile(string settings, bool isLinked)
    {
        string data = SharedData.PathOf("data/us-2021-2025");
        string[] files = [.. Directory.GetFiles(data), .. Directory.GetFiles($"{data}/y9c").Order().TakeLast(8)];
        await Workspace.RunAsync(["report", .. files, "--out", _work["out"], "--no-pdf", "--only", "nvi:merton-pd,contagion", "--settings", _work.Write("settings.json", settings)]);
        Assert.Equal(isLinked, Workspace.Results(_work["out/results.csv"]).ContainsKey("nvi,merton-pd,2025Q3,1039502,pd"));
    }

    public void Dispose() => _work.Dispose();

    private static string Lines(string header, Func<(string Day, double Assets), string> rows) => $"{header}\n{string.Join('\n', Path.Select(rows))}\n";
}
