using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SystemicRisk.Cli.Serve;
using SystemicRisk.Pipeline.Tests.Support;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Pipeline.Tests;

/// <summary>
/// Types the commands of docs/tutorial.md into Bash, as a reader would. Only the publishers' addresses, the folders, the port,
/// the key and the quiet period differ. Every address points to a publisher on this machine.
/// </summary>
public sealed partial class TutorialTests : IDisposable
{
    private const string VanishedBank = "Bank 1 of Aldermere", LastDay = "20191231";

    /// <summary>The Financial Accounts, the failures, eight quarters of banks and six years of yields.</summary>
    private const int Files = 16;

    private static readonly string Page = File.ReadAllText(Path.Combine(SharedData.Repository, "docs", "tutorial.md")).ReplaceLineEndings("\n");

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("sysrisk-test-");
    private readonly LoopbackPublisher _publisher = new(Answer);
    private readonly Queue<string> _commands = new(Blocks("sh"));
    private readonly string _templates;
    private readonly Process _terminal;

    public TutorialTests()
    {
        _templates = _publisher.WriteTemplates(At("templates"), text => Limit(Limit(text, "banks", "2018Q1"), "treasury", "2014Q1"));
        _terminal = Process.Start(new ProcessStartInfo("bash")
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["no_proxy"] = "127.0.0.1" },
        })!;
        _terminal.StandardInput.WriteLine($$"""
            set -euo pipefail
            exec 2>&1
            sysrisk() { dotnet '{{typeof(ServeApp).Assembly.Location}}' "$@" --templates '{{_templates}}' </dev/null; }
            """);
    }

    [ShellFact]
    public async Task The_commands_of_the_tutorial_give_what_it_says()
    {
        Assert.All(Address().Matches(File.ReadAllText(At("templates/publishers.csv")) + string.Concat(_commands)), address => Assert.StartsWith("http://127.0.0.1:", address.Value));

        await FetchAndReportAsync();
        await TryAWhatIfAsync();
        using ServeProcess serve = await ScheduleAsync();
        await SettleTheHoldAsync(serve);

        Assert.Empty(_commands);
        serve.Terminate();
        Assert.Equal(0, await serve.ExitCodeAsync());
    }

    public void Dispose()
    {
        _terminal.Kill(entireProcessTree: true);
        _terminal.Dispose();
        _publisher.Dispose();
        _folder.Delete(recursive: true);
    }

    private static IEnumerable<string> Blocks(string language) =>
        CodeBlock().Matches(Page).Where(block => block.Groups["language"].Value == language).Select(block => block.Groups["text"].Value.Trim());

    /// <summary>Words that the page promises, which it must have in code type.</summary>
    private static string Promised(string words)
    {
        Assert.Contains($"`{words}`", Page);
        return words;
    }

    /// <summary>A PDF's text comes without reliable spaces.</summary>
    private static void AssertPrints(string words, string page) => Assert.Contains(words.Replace(" ", ""), page.Replace(" ", ""));

    private static bool IsMarkedAsDraft(string page) => page.Contains("draft", StringComparison.OrdinalIgnoreCase);

    /// <summary>Says that the publisher has a source from one quarter to the end of 2019, so that the test does not depend on today's date.</summary>
    private static string Limit(string publishers, string source, string first) =>
        Regex.Replace(publishers, $"^(?<before>{source},([^,]*,){{3}})[^,]*,[^,]*,", $"${{before}}{first},2019Q4,", RegexOptions.Multiline);

    private static PublisherAnswer Answer(PublisherRequest request) => Path.GetFileName(request.Path) switch
    {
        "financials" => new(200, Banks(request.Query["filters"]![^8..], request.Query["fields"]!.Split(','))),
        "failures" => new(200, """{"meta":{"total":1},"data":[{"data":{"CERT":99,"NAME":"BIRCH","FAILDATE":"7/25/2008","RESTYPE":"FAILURE"}}]}"""),
        "all" => new(200, Yields(int.Parse(request.Query["field_tdr_date_value"]!))),
        "z1_csv_files.zip" => new(200, FinancialAccounts()),
        _ => new(404),
    };

    /// <summary>Twenty banks that grow a little each month. The first is gone in the last quarter, which raises a doubt.</summary>
    private static string Banks(string day, string[] fields)
    {
        int months = (12 * (int.Parse(day[..4]) - 2018)) + int.Parse(day[4..6]);
        JsonNode[] rows = [.. Enumerable.Range(1, 20).Where(cert => cert > 1 || day != LastDay).Select(cert => new JsonObject { ["data"] = Bank(cert) })];
        return new JsonObject { ["meta"] = new JsonObject { ["total"] = rows.Length }, ["data"] = new JsonArray(rows) }.ToJsonString();

        JsonObject Bank(int cert)
        {
            long assets = (60_000_000 + (1_000_000L * cert)) / 1000 * (1000 + months);
            Dictionary<string, int> percentOfAssets = new()
            {
                ["ASSET"] = 100,
                ["EQ"] = 7 + (cert % 4),
                ["RBCT1J"] = 6 + (cert % 4),
                ["CHBAL"] = 10,
                ["SC"] = 30,
                ["SCNM5T15"] = 30,
                ["LNLSGR"] = 60,
                ["LNRENRES"] = 25,
                ["LNRERES"] = 20,
                ["LNRS5T15"] = 20,
                ["LNOT1T3"] = 40,
                ["DEP"] = 80,
                ["DEPUNA"] = 40,
                ["DEPUNINS"] = 40,
            };
            var bank = new JsonObject(fields.Select(field => KeyValuePair.Create<string, JsonNode?>(field, assets * percentOfAssets.GetValueOrDefault(field) / 100)));
            (bank["REPDTE"], bank["CERT"], bank["RSSDID"], bank["ESTINS"]) = (day, cert, 9000 + cert, 50);
            (bank["NAMEFULL"], bank["BKCLASS"], bank["RSSDHCR"], bank["NAMEHCR"]) = ($"Bank {cert} of Aldermere", "N", "", "");
            return bank;
        }
    }

    /// <summary>A flat curve that rises each month.</summary>
    private static string Yields(int year)
    {
        string[] tenors = ["3 Mo", "6 Mo", "1 Yr", "2 Yr", "3 Yr", "5 Yr", "7 Yr", "10 Yr", "20 Yr", "30 Yr"];
        var rows = Enumerable.Range(1, 12).Select(month => $"{month:00}/28/{year}{string.Concat(tenors.Select(_ => $",{year - 2013}.{8 * month:00}"))}\n");
        return $"Date,{string.Join(',', tenors)}\n{string.Concat(rows)}";
    }

    private static byte[] FinancialAccounts()
    {
        var levels = Enumerable.Range(0, 36).Select(quarter => $"{2011 + (quarter / 4)}:Q{1 + (quarter % 4)},{70_000_000 + (500_000 * quarter)}\n");
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            using Stream table = zip.CreateEntry("csv/l108.csv").Open();
            table.Write(Encoding.UTF8.GetBytes($"date,FL794090005.Q\n{string.Concat(levels)}"));
        }

        return bytes.ToArray();
    }

    [GeneratedRegex(@"^```(?<language>\w+)\n(?<text>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"https?://[^/\s]+")]
    private static partial Regex Address();

    private async Task FetchAndReportAsync()
    {
        Assert.Contains($"{Files} fetched, 0 unchanged, {Promised("0 failed")}", await TypeAsync(_commands.Dequeue()));

        string printed = await TypeAsync(_commands.Dequeue());
        string doubt = string.Join(".*", Blocks("text").Single().Split("...").Select(part => Regex.Escape(part.Trim())));
        Assert.Contains(VanishedBank, Regex.Match(printed, doubt).Value);
        Assert.All(["results.xlsx", "results.csv"], file => Assert.True(File.Exists(At($"report/{Promised(file)}"))));

        string first = Pages(Promised("report/report.pdf"))[0];
        string[] headlines = ["Fire-sale vulnerability of banks", "Capital gap after a recession", "Losses in a run"];
        Assert.All(headlines, headline => AssertPrints(Promised(headline), first));
        Assert.All(["Fourth quarter 2019", "Vulnerability", "Like-for-like", "Place in its own history", "Firms to watch"], words => AssertPrints(words, first));
    }

    private async Task TryAWhatIfAsync()
    {
        await TypeAsync(_commands.Dequeue());
        string text = string.Concat(Pages(Promised("what-if/report.pdf")));
        AssertPrints(Promised("Scenario: offices"), text);

        // The loans that lose a fifth are a quarter of every bank's assets.
        double Result(string metric) => double.Parse(File.ReadLines(At("what-if/results.csv")).Single(row => row.Contains($",scenario:offices,{metric},")).Split(',')[^1]);
        Assert.Equal(0.05, Result("losses") / Result("total_assets"), 1e-6);
        AssertPrints("Of 19 insured banks", text);
    }

    /// <summary>The last line of the block starts <c>serve</c>, which keeps the reader's first terminal.</summary>
    private async Task<ServeProcess> ScheduleAsync()
    {
        string[] lines = _commands.Dequeue().Split('\n');
        await TypeAsync(string.Join('\n', lines[..^1]));
        Assert.StartsWith("sysrisk serve ", lines[^1]);
        var words = lines[^1].Split(' ').Skip(1).Select(word => Directory.Exists(At(word)) ? At(word) : word);
        return new([.. words, "--templates", _templates, "--quiet-period", "2"], new() { ["no_proxy"] = "127.0.0.1" });
    }

    private async Task SettleTheHoldAsync(ServeProcess serve)
    {
        using ApiClient api = await serve.ListeningAsync();
        await serve.SaidAsync(Promised("Report held:"));

        // On a busy machine the short quiet period may end between two files. The run on all of them then overtakes the first.
        await Eventually.TrueAsync("the run on all the files to be held", async () =>
            await api.RunAsync((await api.RunIdsAsync())[^1]) is var run && run.Text("standing") == "held" && run.Items("inputs").Count() == Files);
        Assert.Null(await api.LatestAsync());

        string review = _commands.Dequeue().Replace("paste-the-key-here", ApiClient.Key).Replace("http://127.0.0.1:7071/", $"{api.Http.BaseAddress}");
        string reasons = await TypeAsync(review);
        Assert.StartsWith($"{Promised("held")}\n", reasons);
        Assert.Contains(VanishedBank, reasons);
        Assert.Contains("Every report is held", reasons);
        Assert.True(IsMarkedAsDraft(Pages(Promised("draft.pdf"))[0]));

        Assert.Equal(Promised("released"), await TypeAsync(_commands.Dequeue()));
        JsonNode sent = await api.ClosedAsync((await api.RunIdsAsync())[^1]);
        Assert.Equal(Promised("published"), await TypeAsync(_commands.Dequeue()));
        Assert.Equal("Checked and approved.", sent["hold"]!.Text("note"));
        Assert.Contains("committee@example.org", sent["email"]!.ToJsonString());
        Assert.True((bool)(await api.GetAsync("/api/recipients"))["outbox"]!);
        Assert.False(IsMarkedAsDraft(Pdf.Pages(await api.Http.GetByteArrayAsync($"/api/runs/{sent.Text("id")}/report.pdf"))[0]));
    }

    /// <summary>Returns what the commands print. One that fails ends the shell, and the test.</summary>
    private async Task<string> TypeAsync(string commands)
    {
        const string Prompt = "-- ready --";
        await _terminal.StandardInput.WriteLineAsync($"{commands}\necho; echo '{Prompt}'");
        List<string> printed = [];
        while (await _terminal.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(5)) is var line && line != Prompt)
        {
            Assert.True(line is not null, $"{commands}\nfailed with:\n{string.Join('\n', printed)}");
            printed.Add(line);
        }

        return string.Join('\n', printed).Trim();
    }

    private List<string> Pages(string file) => Pdf.Pages(File.ReadAllBytes(At(file)));

    private string At(string path) => Path.Combine(_folder.FullName, path);

    /// <summary>Skipped without the programs that the tutorial asks for. <c>.ci/run</c> installs them.</summary>
    private sealed class ShellFactAttribute : FactAttribute
    {
        private static readonly string[] Programs = ["bash", "curl", "jq"];

        public ShellFactAttribute()
        {
            string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
            string? missing = Programs.FirstOrDefault(program => !folders.Any(folder => File.Exists(Path.Combine(folder, program))));
            Skip = missing is null ? null : $"The tutorial's commands need {missing}.";
        }
    }
}
