using System.Security.Cryptography;
using System.Text.Json.Nodes;
using SystemicRisk.Analysis;

namespace SystemicRisk.Cli.Tests;

public sealed class CommandTests : IDisposable
{
    // The weighted probability is (800 × 0.01 + 200 × 0.06) / 1000 = 0.02 and the highest connectivity a half, so the NVI is 0.04.
    private const string Nodes = """
        date,id,name,total_assets,outside_assets,net_worth,connectivity,pd
        2019-09-30,A,Aldermere (synthetic),1000,800,100,0.5,0.02
        2019-12-31,A,Aldermere (synthetic),1000,800,100,0.5,0.01
        2019-12-31,B,Brackholt (synthetic),300,200,30,0.25,0.06

        """;

    private const string Nvi = "nvi,benchmark,2019Q4,system,nvi";

    private readonly Workspace _work = new();

    public CommandTests() => _work.Write("in/nodes.csv", Nodes);

    [Fact]
    public async Task AnOutFolderThatCannotBeWrittenToIsRefusedBeforeAnythingIsRead()
    {
        string file = _work.Write("taken.txt", "Not a table, and not a folder.");
        var outcome = await Workspace.RunAsync("report", file, "--out", Path.Combine(file, "q3"));
        Assert.Equal(1, outcome.Code);
        Assert.StartsWith("error: --out: ", outcome.Error);
    }

    [Fact]
    public async Task ReportWritesItsFourFilesAndPrintsThePdfsPath()
    {
        _work.Write("in/deep/notes.txt", "Ask the desk about B.");
        var outcome = await Report();
        Assert.Equal((0, _work["out/report.pdf"]), (outcome.Code, outcome.Output.Trim()));
        Assert.Equal(["report.pdf", "results.csv", "results.xlsx", "run.json"], _work.FilesIn("out"));
        Assert.Equal(0.04, Results()[Nvi], 1e-15);
        Assert.Contains($"passed over {_work["in/deep/notes.txt"]}", outcome.Error);

        var record = JsonNode.Parse(File.ReadAllText(_work["out/run.json"]))!;
        Assert.Equal(("unknown", "unknown"), ((string?)record["verdict"]!["vulnerability"], (string?)record["verdict"]!["marketStress"]));
        Assert.StartsWith("Vulnerability cannot be judged.", (string?)record["verdict"]!["text"]);
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(_work["in/nodes.csv"]))), (string?)record["inputs"]![1]!["sha256"]);
        Assert.Contains(record["skipped"]!.AsArray(), variant => (string?)variant!["measure"] == "granger" && ((string)variant["reason"]!).Contains("EDFs"));
    }

    [Fact]
    public async Task QuarterSelectionAndSettingsAreHonoured()
    {
        await Report("--no-pdf", "--quarter", "2019q3", "--only", "nvi:benchmark,contagion", "--settings", _work.Write("s.json", """{"nvi": {"bankruptcy_cost": 0.2}}"""));
        Assert.Equal(0.02 / (1 - (1.2 * 0.5)), Results()["nvi,benchmark,2019Q3,system,nvi"], 1e-15);
        Assert.Equal(["nvi,benchmark,2019Q3", "contagion,benchmark,2019Q3"], Results().Keys.Select(key => string.Join(',', key.Split(',')[..3])).Distinct());
    }

    [Fact]
    public async Task TheLaterPathWins()
    {
        string revised = _work.Write("a-revision.csv", Nodes.Replace("0.25,0.06", "0.25,0.11"));
        await Workspace.RunAsync("report", _work["in"], revised, "--out", _work["out"], "--no-pdf", "--only", "nvi");
        Assert.Equal(0.06, Results()[Nvi], 1e-15);
        Assert.Contains("replaces 1 value", File.ReadAllText(_work["out/run.json"]));
    }

    [Fact]
    public async Task ARerunIntoItsOwnInputFolderGivesTheSameBytesAndLeavesNoStaleReport()
    {
        await Workspace.RunAsync("report", _work["in"], "--out", _work["in"]);
        byte[] results = File.ReadAllBytes(_work["in/results.csv"]), record = File.ReadAllBytes(_work["in/run.json"]);
        await Workspace.RunAsync("report", _work["in"], "--out", _work["in"], "--no-pdf");
        Assert.Equal(results, File.ReadAllBytes(_work["in/results.csv"]));
        Assert.Equal(record, File.ReadAllBytes(_work["in/run.json"]));
        Assert.Equal(["nodes.csv", "results.csv", "run.json"], _work.FilesIn("in"));
    }

    [Fact]
    public async Task ARefusedFileLeavesEarlierOutputsUntouched()
    {
        await Report("--no-pdf", "--only", "nvi");
        byte[] before = File.ReadAllBytes(_work["out/results.csv"]);
        string bad = _work.Write("in/edf.csv", "date,id,pd\n2019-12-31,A,0.01\n2019-12-31,B,n0ne\n");
        var outcome = await Report();
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.Contains($"error: {bad}, line 3, column pd: 'n0ne' is not a number.", outcome.Error);
        Assert.Equal(["results.csv", "run.json"], _work.FilesIn("out"));
        Assert.Equal(before, File.ReadAllBytes(_work["out/results.csv"]));
    }

    [Theory]
    [InlineData("--quarter 2019Q5", "2019Q3")]
    [InlineData("--quarter 2018Q4", "2018Q4")]
    [InlineData("--quarter 2021Q1", "2019Q4")]
    [InlineData("--only nvl", "'nvi'")]
    [InlineData("--only granger", "Supply EDFs")]
    [InlineData("--settings absent.json", "no such settings file")]
    [InlineData("--templates absent", "no such templates folder")]
    [InlineData("absent.csv", "no such file")]
    [InlineData("--frobnicate", "--frobnicate")]
    public async Task BadUsageExitsWithTwoAndWritesNothing(string arguments, string hint)
    {
        var outcome = await Report(arguments.Split(' '));
        Assert.Equal((2, "", false), (outcome.Code, outcome.Output, Directory.Exists(_work["out"])));
        Assert.Empty(Directory.GetFiles(_work[""], "*.tmp"));
        Assert.Contains(hint, outcome.Error);
    }

    [Theory]
    [InlineData(2, "report")]
    [InlineData(2, "report x.csv")]
    [InlineData(2, "frobnicate")]
    [InlineData(0, "--help")]
    [InlineData(0, "report --help")]
    [InlineData(0, "--version")]
    public async Task UsageHasItsExitCode(int code, string arguments) => Assert.Equal(code, (await Workspace.RunAsync(arguments.Split(' '))).Code);

    [Fact]
    public async Task AFolderThatCannotBeWrittenExitsWithOneBeforeAnyWork()
    {
        var outcome = await Workspace.RunAsync("report", _work["in"], "--out", _work["in/nodes.csv/out"], "--no-pdf", "--only", "nvi");

        Assert.Equal(1, outcome.Code);
        Assert.Contains("cannot be written to", Assert.Single(outcome.Error.Trim().Split('\n')));
    }

    [Fact]
    public async Task InspectGoesOnPastARefusedFile()
    {
        var alone = await Workspace.RunAsync("inspect", _work["in/nodes.csv"]);
        var outcome = await Workspace.RunAsync("inspect", _work.Write("notes.txt", "Nothing here."), _work.Write("copy.dat", Nodes.Replace(',', '\t')));
        Assert.Equal((0, 2, alone.Output), (alone.Code, outcome.Code, outcome.Output));
        Assert.Contains("total_assets: sum 2300 of 3 values", alone.Output);
        Assert.Contains("notes.txt: no header of a known kind", outcome.Error);
    }

    [Fact]
    public async Task ListNamesEveryVariantAndItsInputs()
    {
        string listed = (await Workspace.RunAsync("list")).Output;
        Assert.All(Catalog.Variants, variant => Assert.Contains($"  {variant.Key} ", listed));
        Assert.Contains("FR Y-15", listed);
    }

    public void Dispose() => _work.Dispose();

    private Task<Outcome> Report(params string[] more) => Workspace.RunAsync(["report", _work["in"], "--out", _work["out"], .. more]);

    private Dictionary<string, double> Results() => Workspace.Results(_work["out/results.csv"]);
}
