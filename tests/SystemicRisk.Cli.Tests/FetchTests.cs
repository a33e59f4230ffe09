using System.IO.Compression;
using System.Text;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Fetching;
using SystemicRisk.Sources;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Cli.Tests;

/// <summary>Every address points to a publisher on this machine; no test contacts a real one.</summary>
public sealed class FetchTests : IDisposable
{
    private const string Page = "<!DOCTYPE html><html><body>Something went wrong</body></html>";

    private const string FredKey = "a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0a0";

    private static readonly Quarter Now = Quarter.Of(DateOnly.FromDateTime(DateTime.UtcNow));

    private readonly Workspace _work = new();
    private readonly LoopbackPublisher _publisher;
    private readonly Queue<Func<PublisherAnswer, PublisherAnswer>> _faults = [];
    private Func<PublisherRequest, PublisherAnswer?> _instead = _ => null;
    private int _level = 3_500_000;

    public FetchTests()
    {
        Environment.SetEnvironmentVariable("SYSRISK_FRED_KEY", FredKey);
        _publisher = new(request => _instead(request) ?? (_faults.TryDequeue(out var fault) ? fault(Answer(request)) : Answer(request)));
        _publisher.WriteTemplates(_work["templates"]);
    }

    [Fact]
    public async Task AnEmptyFolderGetsEveryPublicInputAndTheRestIsListed()
    {
        var outcome = await Fetch("--from", "2020Q4");
        Assert.True(outcome.Code == 0, outcome.Error);
        var data = Data();
        Assert.Equal([new(2020, 4), new Quarter(2021, 1)], data.Y9c.Keys);
        Assert.Equal((3_500_000, 25), (data.Accounts.Level("664090005", new(2020, 4)), data.InsuredDeposits.Of("1", new(2020, 4))));
        Assert.Equal((0.015, 1.5), (data.RiskFree!.Values[0], data.FindSeries("INDPRO")!.Values[0]));
        Assert.Contains("FR Y-9C filings, 2021Q2 to 2021Q4: http://127.0.0.1", outcome.Output);
        Assert.Contains("FinancialDataDownload?selectedyear=2022\n", outcome.Output);
        Assert.Contains("/crsp-frb", outcome.Output);
        Assert.DoesNotContain(_publisher.Requests, request => request.Path.Contains("/npw/") || request.Path.Contains("crsp-frb"));
        Assert.All(_publisher.Requests, request => Assert.StartsWith("sysrisk/", request.Headers["User-Agent"]));
        Assert.Equal(0, (await Workspace.RunAsync("report", _work["in"], "--out", _work["out"], "--no-pdf", "--only", "contagion")).Code);
    }

    [Fact]
    public async Task WhatIsFetchedGivesACurrentReportWithoutADownloadByHand()
    {
        var outcome = await Fetch("--from", "2021Q1", "--only", "y9c,banks,failures,treasury");
        Assert.True(outcome.Code == 0, outcome.Error);
        var data = Data();
        Assert.Equal(Templates.Default.ReadOptions.BankFields, _publisher.Requests.First(request => request.Path.EndsWith("financials", StringComparison.Ordinal))
            .Query["fields"]!.Split(',').Intersect(Templates.Default.ReadOptions.BankFields).Order(StringComparer.Ordinal));
        Assert.Equal([8], data.Banks.Failures.Keys);
        Assert.Equal(2017, data.FindSeries("10 Yr")!.Dates[0].Year);

        // The filings that a script can have end in 2021.
        Assert.InRange(Now - data.DefaultQuarter!.Value, 1, 2);
        Assert.Equal(0, (await Workspace.RunAsync("report", _work["in"], "--out", _work["out"], "--no-pdf", "--only", "stress:benchmark")).Code);
        Assert.Contains($"stress,benchmark,{data.DefaultQuarter},bank:7,capital_ratio,0.01666666666666", File.ReadAllText(_work["out/results.csv"]));
    }

    [Fact]
    public async Task OnlyWhatIsMissingOrChangedIsTaken()
    {
        _work.Write("in/mine/a.txt", Filings("20210331"));
        _work.Write("in/mine/b.txt", Filings("20210630"));
        var first = await Fetch("--from", "2020Q3", "--only", "y9c,z1");
        Assert.StartsWith("3 fetched, 0 unchanged, 0 failed.", first.Output);
        Assert.Contains("FR Y-9C filings, 2021Q3 to 2021Q4", first.Output);

        _publisher.Requests.Clear();
        Assert.StartsWith("0 fetched, 3 unchanged", (await Fetch("--from", "2020Q3", "--only", "y9c,z1")).Output);
        Assert.Equal(304, _publisher.Requests.Single().Status);

        _level++;
        _work.Write("in/y9c/bhcf2012.csv", "damaged");
        Assert.StartsWith("2 fetched, 1 unchanged", (await Fetch("--from", "2020Q3", "--only", "y9c,z1")).Output);
        Assert.Equal((3_500_001, 4), (Data().Accounts.Level("664090005", new(2020, 4)), Data().Y9c.Count));
    }

    [Fact]
    public async Task PassingFaultsAreRetriedAfterTheWaitThatIsAskedFor()
    {
        _faults.Enqueue(_ => new(429) { Headers = "Retry-After: 1\r\n" });
        _faults.Enqueue(_ => new(504));
        _faults.Enqueue(_ => new(200, Page));
        Assert.Equal(0, (await Fetch("--only", "z1")).Code);
        var requests = _publisher.Requests.ToList();
        Assert.Equal([429, 504, 200, 200], requests.Select(request => request.Status));
        Assert.True(requests[1].At - requests[0].At > TimeSpan.FromSeconds(0.9));
    }

    [Fact]
    public async Task ACutTransferGoesOnWhereItStoppedEvenInALaterRun()
    {
        Enumerable.Range(0, 5).ToList().ForEach(_ => _faults.Enqueue(answer => answer with { CutAfter = 10 }));
        Assert.Equal(1, (await Fetch("--only", "z1")).Code);
        Assert.Empty(DropReader.FilesUnder(_work["in"]));
        Assert.Equal(0, (await Fetch("--only", "z1")).Code);
        Assert.Equal([null, "bytes=10-", "bytes=20-", "bytes=30-", "bytes=40-", "bytes=50-"], _publisher.Requests.Select(request => request.Headers.GetValueOrDefault("Range")));
        Assert.Equal(Release(), File.ReadAllBytes(_work["in/z1/z1_csv_files.zip"]));
    }

    [Fact]
    public async Task AFileThatChangesDuringItsTransferStartsAgain()
    {
        _faults.Enqueue(answer => (answer with { CutAfter = 60 }, _level++).Item1);
        Assert.Equal(0, (await Fetch("--only", "z1")).Code);
        Assert.Equal(3_500_001, Data().Accounts.Level("664090005", new(2020, 4)));
    }

    [Theory]
    [InlineData(Page, "web page")]
    [InlineData("date,INDPRO\n2020-12-01,1\n", "it holds macro series, and not Financial Accounts")]
    [InlineData("date,FL664090005.Q\n2019:Q4,1\n", "it ends in 2019Q4")]
    public async Task WhatIsNotTheFileNeverReplacesIt(string body, string cause)
    {
        await Fetch("--only", "z1");
        _instead = _ => new(200, body);
        var outcome = await Fetch("--only", "z1");
        Assert.Equal(1, outcome.Code);
        Assert.Contains(cause, outcome.Error);
        Assert.Equal(Release(), File.ReadAllBytes(DropReader.FilesUnder(_work["in"]).Single()));
    }

    [Fact]
    public async Task AnotherQuartersFileIsNotKeptAndStopsNoOther()
    {
        _instead = request => request.Path.EndsWith("bhcf2103.csv", StringComparison.Ordinal) ? new(200, Filings("20161231")) : null;
        Assert.Contains("y9c/bhcf2103.csv: it holds 2016Q4, and not 2021Q1.", (await Fetch("--from", "2020Q4", "--only", "y9c")).Error);
        Assert.Equal(["bhcf2012.csv"], _work.FilesIn("in/y9c"));
    }

    [Fact]
    public async Task ASiteThatTurnsScriptsAwayIsAskedOnceAndItsPageIsPrinted()
    {
        _instead = _ => new(403, Page);
        var outcome = await Fetch("--from", "2020Q1", "--only", "y9c");
        Assert.Equal((1, 1), (outcome.Code, _publisher.Requests.Count));
        Assert.Matches(@"FR Y-9C filings, 2020Q1 to 2021Q1: \S+/bhc-data\n", outcome.Output);
    }

    [Fact]
    public async Task AQuarterOfPagesIsKeptWholeOrNotAtAll()
    {
        _instead = request => request.Query["filters"] == $"REPDTE:{(Now - 3).LastDay:yyyyMMdd}" && request.Query["offset"] == "4" ? new(200, """{"meta":{"total":5},"data":[]}""")
            : request.Query["filters"] == $"REPDTE:{(Now - 2).LastDay:yyyyMMdd}" ? new(200, """{"meta":{"total":0},"data":[]}""")
            : null;
        var outcome = await Fetch("--from", $"{Now - 4}", "--only", "fdic");
        Assert.Contains("promised 5 records, and its pages gave 4", outcome.Error);
        Assert.Contains("not published yet", outcome.Error);
        Assert.Contains(" 1 failed.", outcome.Output);
        Assert.Equal((25, null), (Data().InsuredDeposits.Of("1", Now - 4), Data().InsuredDeposits.Of("1", Now - 3)));
    }

    [Fact]
    public async Task FredsKeyGoesToFredAloneAndIsKeptNowhere()
    {
        var first = await Fetch("--from", "2020Q4");
        Assert.All(_publisher.Requests, request => Assert.Equal(request.Path.StartsWith("/fred/", StringComparison.Ordinal), request.Query["api_key"] is not null));
        var files = Directory.GetFiles(_work["in"], "*", new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 }).Select(File.ReadAllText);
        Assert.DoesNotContain(files.Append(first.Output + first.Error), text => text.Contains(FredKey));
        Assert.StartsWith("0 fetched", (await Fetch("--from", "2020Q4", "--only", "macro,risk-free")).Output);
    }

    [Fact]
    public async Task WithoutAKeyFredIsNotAskedAndOnlyASeriesThatGoesStaleFails()
    {
        var keyless = new Fetcher(Templates.FromFolder(_work["templates"]), new(2020, 1), ["macro"]) { FredKey = null };
        var outcome = await keyless.FetchAsync(_work["in"], _ => { }, CancellationToken.None);
        Assert.Equal((0, 0), (outcome.Failures.Count, _publisher.Requests.Count));
        Assert.Matches("^For macro series, set SYSRISK_FRED_KEY to a free key: .*api_key.html$", outcome.ByHand.Single().ToString());
        await Fetch("--from", "2020Q1", "--only", "macro");
        Assert.Contains("Set SYSRISK_FRED_KEY", (await keyless.FetchAsync(_work["in"], _ => { }, CancellationToken.None)).Failures[0].Cause);
    }

    [Theory]
    [InlineData("INDPRO", "observation_date,INDPRO")]
    [InlineData("", "date,Aldermere Barometer")]
    public async Task ATemplateOfAnEarlierReleaseStillFetchesItsSeries(string series, string header)
    {
        _publisher.WriteTemplates(_work["templates"], text => $"{text}own,series,file,,,,,0,own.csv,{series},{_publisher.Address}/own.csv,\n");
        _instead = _ => new(200, $"{header}\n2020-01-15,1.5\n");
        Assert.Equal(0, (await Fetch("--only", "own")).Code);
        Assert.Equal(1.5, Data().Series.Single().Values.Single());
    }

    [Theory]
    [InlineData("2020-01-01 2020-04-01", "lacks 2019Q4 of the file that it would replace")]
    [InlineData("2019-10-01 2020-01-01 2062-01-01", "rows dated after today, as late as 2062-01-01")]
    [InlineData("2019-10-01 yesterday", "not a page of records")]
    public async Task ASeriesThatIsCutOrMisdatedReplacesNothingAndItsCorrectionDoes(string dates, string cause)
    {
        Task<Outcome> FetchSeries(string days)
        {
            _instead = request => request.Query["series_id"] == "INDPRO" ? PublisherAnswer.Fred([.. days.Split(' ').Select(day => (day, "1"))]) : null;
            return Fetch("--from", "2020Q1", "--only", "macro");
        }

        await FetchSeries("2019-10-01 2020-01-01");
        Assert.Contains(cause, (await FetchSeries(dates)).Error);
        Assert.Equal(2, Data().FindSeries("INDPRO")!.Dates.Count);
        Assert.Equal(0, (await FetchSeries("2019-10-01 2020-01-01 2020-04-01")).Code);
        Assert.Equal(3, Data().FindSeries("INDPRO")!.Dates.Count);
    }

    [Fact]
    public async Task AMisdatedFileThatAnEarlierReleaseKeptIsReplaced()
    {
        string kept = _work.Write("in/macro/INDPRO.csv", "observation_date,INDPRO\n1990-01-01,1\n2062-01-01,1\n");
        string hash = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(kept)));
        _work.Write("in/.sysrisk-fetch/record.json", $$"""
            {"formatVersion": 2, "finished": "2026-01-05T00:00:00+00:00", "files": {"macro/INDPRO.csv":
              {"sha256": "{{hash}}", "edition": {"eTag": null, "modified": null, "isKnown": false}, "checked": "2026-01-05T00:00:00+00:00", "through": "2062Q1"} } }
            """);
        Assert.Contains("macro/INDPRO.csv: changed", (await Fetch("--from", "2020Q1", "--only", "macro")).Error);
    }

    [Theory]
    [InlineData("hangs", "too slowly")]
    [InlineData("trickles", "too slowly")]
    [InlineData("""{"meta":{"total":1},"meta":{"total":1},"data":[]}""", "not a page of records")]
    [InlineData("""{"meta":{"total":1},"data":[{"data":{"CERT":1,"CERT":2}}]}""", "not a page of records")]
    [InlineData("""{"meta":{"total":900000},"data":[{"data":{"CERT":1}}]}""", "promised 900,000 records")]
    [InlineData("[[1],2]", "not a page of records")]
    public async Task APublisherThatHangsTricklesOrSendsNonsenseStopsNoOther(string fault, string cause)
    {
        _instead = request => !request.Path.EndsWith("financials", StringComparison.Ordinal) ? null : fault switch
        {
            "hangs" => new(200) { Hangs = true },
            "trickles" => new(200, new string(' ', 100_000)) { Trickle = TimeSpan.FromMilliseconds(20) },
            _ => new(200, fault),
        };
        var fetcher = new Fetcher(Templates.FromFolder(_work["templates"]), Now - 3, ["fdic", "macro"]) { Timeout = TimeSpan.FromSeconds(2) };
        var outcome = await fetcher.FetchAsync(_work["in"], _ => { }, CancellationToken.None);
        Assert.NotEmpty(outcome.Failures);
        Assert.All(outcome.Failures, failure => Assert.Contains(cause, failure.Cause));
        Assert.Contains("macro/INDPRO.csv", outcome.Fetched);
    }

    [Theory]
    [InlineData("the nearest is 'fdic'", "--only", "fdc")]
    [InlineData("not a quarter", "--from", "2002")]
    public async Task BadUsageIsRefusedBeforeAnyRequest(string cause, params string[] args)
    {
        var outcome = await Fetch(args);
        Assert.Equal((2, 0), (outcome.Code, _publisher.Requests.Count));
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public async Task ATemplateCannotWriteOutsideTheFolder()
    {
        _publisher.WriteTemplates(_work["templates"], text => text.Replace("z1/z1_csv_files.zip,", "../z1.zip,"));
        Assert.Contains("column file: '../z1.zip' is not a plain path", (await Fetch("--only", "z1")).Error);
    }

    public void Dispose()
    {
        _publisher.Dispose();
        _work.Dispose();
    }

    /// <summary>Three filers, with a column for every mapped item.</summary>
    private static string Filings(string day)
    {
        string[] filled = ["RSSD9001", "RSSD9999", "BHCK2170", "BHCK2948", "BHCK3210"], empty = [.. Templates.Default.ReadOptions.Y9cCodes.Except(filled).Order()];
        var rows = Enumerable.Range(1, 3).Select(filer => $"{filer},{day},{filer}000000,{filer * 9}00000,{filer}00000{new string(',', empty.Length)}\n");
        return $"{string.Join(',', filled.Concat(empty))}\n{string.Concat(rows)}";
    }

    /// <summary>Five banks of one holder, two to a page whatever the limit.</summary>
    private static string Deposits(string day, int offset)
    {
        var rows = Enumerable.Range(1, 5).Skip(offset).Take(2).Select(bank => $$"""{"data":{"REPDTE":"{{day}}","CERT":{{bank}},"RSSDHCR":"1","DEPINS":5000,"ID":"{{bank}}_{{day}}"},"score":0}""");
        return $$"""{"meta":{"total":5},"data":[{{string.Join(',', rows)}}]}""";
    }

    private Task<Outcome> Fetch(params string[] args) => Workspace.RunAsync(["fetch", _work["in"], "--templates", _work["templates"], .. args]);

    private Dataset Data() => Dataset.Merge(DropReader.FilesUnder(_work["in"]).Select(path => DropReader.ReadFile(path, Templates.Default.ReadOptions)));

    private byte[] Release()
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            var entry = zip.CreateEntry("csv/l130.csv");
            entry.LastWriteTime = new DateTimeOffset(2021, 3, 11, 0, 0, 0, TimeSpan.Zero);
            using var table = entry.Open();
            table.Write(Encoding.UTF8.GetBytes($"date,FL664090005.Q\n2020:Q4,{_level}\n"));
        }

        return bytes.ToArray();
    }

    private static IEnumerable<string> OtherFields(PublisherRequest request) =>
        request.Query["fields"]!.Split(',').Except(["REPDTE", "NAMEFULL", "BKCLASS", "NAMEHCR", "RSSDHCR", "CERT", "ASSET", "RBCT1J", "LNLSGR"]);

    private PublisherAnswer Answer(PublisherRequest request) => Path.GetFileName(request.Path) switch
    {
        "z1_csv_files.zip" => new(200, Release()) { IsTagged = true },
        "financials" when request.Query["fields"]!.Contains("RBCT1J") => new(200, $$$"""
            {"meta":{"total":1},"data":[{"data":{"ID":"7_x","REPDTE":"{{{request.Query["filters"]![^8..]}}}","NAMEFULL":"Alder Bank","BKCLASS":"N","NAMEHCR":"ALDER HOLDINGS","RSSDHCR":"1",
            "CERT":7,"ASSET":90000,"RBCT1J":5000,"LNLSGR":50000,{{{string.Join(',', OtherFields(request).Select(field => $"\"{field}\":0"))}}} } }]}
            """),
        "failures" => new(200, """{"meta":{"total":2},"data":[{"data":{"CERT":8,"NAME":"BIRCH","FAILDATE":"7/25/2008","RESTYPE":"FAILURE"}},{"data":{"CERT":7,"FAILDATE":"1/2/2009","RESTYPE":"ASSISTANCE"}}]}"""),
        "all" => new(200, $"Date,\"3 Mo\",\"7 Yr\",\"10 Yr\"\n01/14/{request.Query["field_tdr_date_value"]},1.5,2.5,3\n01/13/{request.Query["field_tdr_date_value"]},1.5,2.5,3\n"),
        "financials" => new(200, Deposits(request.Query["filters"]![^8..], int.Parse(request.Query["offset"]!))),
        "observations" when request.Query["api_key"] == FredKey => PublisherAnswer.Fred((request.Query["observation_start"]!, "1.5")),
        "fredgraph.csv" => new(200, $"observation_date,{request.Query["id"]}\n{request.Query["cosd"]},1.5\n"),
        ['b', 'h', 'c', 'f', .. var month] => new(200, Filings($"{Month.Parse($"20{month[..2]}-{month[2..4]}").LastDay:yyyyMMdd}")),
        _ => new(404, Page),
    };
}
