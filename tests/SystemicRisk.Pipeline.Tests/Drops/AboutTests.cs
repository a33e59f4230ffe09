using System.Net;
using System.Text.Json.Nodes;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Tests.Support;
using SystemicRisk.Sources;
using static SystemicRisk.Pipeline.Tests.Support.SampleDrops;
using static SystemicRisk.Pipeline.Tests.Support.Site;

namespace SystemicRisk.Pipeline.Tests.Drops;

/// <summary>A file that does not say what it holds, and the .about file that does.</summary>
public class AboutTests
{
    private static readonly Quarter Q3 = SampleDrops.Quarter;
    private static readonly Sample InPercent = new("wide.csv.about", "values=edf\n");

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task They_come_in_either_order_and_nobody_is_told_of_a_refusal(bool isAnswerFirst)
    {
        await using var site = await Stage.StartAsync();
        foreach (Sample file in isAnswerFirst ? new[] { InPercent, Wide(Q3) } : [Wide(Q3), InPercent])
        {
            await site.Api.PutAsync(file);
            await site.Engine.PassAsync(0);
        }

        JsonNode run = await site.RunAsync(Filings(Q3), Accounts(Q3));
        Assert.Equal(ResultsOf([Filings(Q3), Accounts(Q3), Wide(Q3) with { Text = $"values=edf\n{Wide(Q3).Text}" }], site.Computes), await site.Api.ResultsAsync(run));
        Assert.Equal("published", run.Text("standing"));
        Assert.Empty(site.Mail.To(Operator));
        Assert.Contains("Its .about file states values=edf.", await site.Api.Http.GetStringAsync($"/api/runs/{run.Text("id")}/run.json"));
    }

    [Fact]
    public async Task A_question_is_mailed_once_and_its_answer_carries_over_to_the_next_quarter()
    {
        await using var site = await Stage.StartAsync();
        await site.UploadAsync(Filings(Q3), Accounts(Q3), Wide(Q3));
        await site.SettleAsync();
        await site.SettleAsync();
        Assert.Contains("upload the answer as wide.csv.about", Assert.Single(site.Mail.To(Operator)).TextBody);
        Assert.Contains("values=edf", (await DropAsync(site, "wide.csv"))["refusal"]!["answers"]!.AsArray().GetValues<string>());

        Assert.Equal("published", (await site.RunAsync(InPercent)).Text("standing"));
        JsonNode next = await site.RunAsync(Filings(Q3 + 1), Accounts(Q3 + 1), Wide(Q3 + 1));
        Assert.Equal(("2019Q4", "published"), (next.Text("quarter"), next.Text("standing")));
    }

    [Fact]
    public async Task Another_answer_is_another_input_and_its_withdrawal_brings_the_first_back()
    {
        await using var site = await Stage.StartAsync();
        JsonNode first = await site.RunAsync(Filings(Q3), Accounts(Q3), InPercent, Wide(Q3));
        JsonNode second = await site.RunAsync(InPercent with { Text = "values=pd\n" });
        Assert.Equal("held", second.Text("standing"));
        await site.Api.ActAsync(first.Text("id"), "resend", HttpStatusCode.Conflict, """{"email": true}""");

        string again = await site.Api.RerunAsync($$"""{"inputsOf": "{{first.Text("id")}}"}""");
        Assert.Equal(await site.Api.ResultsAsync(first), await site.Api.ResultsAsync(await site.Api.ClosedAsync(again)));

        await site.Api.WithdrawAsync("wide.csv.about");
        await site.SettleAsync();
        Assert.Equal("values=edf\n", (await DropAsync(site, "wide.csv")).Text("about"));
        Assert.Single(site.Mail.To(Analyst));
    }

    [Fact]
    public async Task Statements_for_the_next_upload_leave_the_last_one_as_it_was_read()
    {
        await using var site = await Stage.StartAsync();
        await site.RunAsync(Filings(Q3), Accounts(Q3), InPercent, Wide(Q3));
        await site.RunAsync(InPercent with { Text = "values=pd\n" }, Filings(Q3 + 1), Accounts(Q3 + 1), Wide(Q3 + 1).Scaled(0.01m, heading => heading != "date"));
        Assert.Equal(["values=edf\n", "values=pd\n"], (await site.Api.DropsAsync()).Where(drop => drop.Text("name") == "wide.csv").Select(drop => drop.Text("about")));
        Assert.Equal(2, site.Mail.To(Analyst).Count);
    }

    [Fact]
    public async Task The_same_answer_serves_two_files_and_a_faulty_one_holds_the_report()
    {
        await using var site = await Stage.StartAsync();
        JsonNode run = await site.RunAsync(
            Filings(Q3), Accounts(Q3), InPercent, Wide(Q3), InPercent with { Name = "old.csv.about" }, Wide(Q3 - 1) with { Name = "old.csv" }, new("z1.csv.about", "units=thousnds\n"));
        Assert.Equal(["z1.csv.about"], (await site.Api.DropsAsync()).Where(drop => drop.Text("status") != "accepted").Select(drop => drop.Text("name")));
        Assert.Contains("z1.csv.about was refused", run["hold"]!["reasons"]!.ToJsonString());
    }

    [Fact]
    public async Task A_preview_follows_the_questions_and_stores_nothing()
    {
        await using var site = await Stage.StartAsync();
        await site.Api.PutAsync(new Sample("pd.csv", "date,3-month,1-year\n2019-09-30,0.001,0.004\n"));
        string id = (await site.Api.DropsAsync()).Single().Text("id");
        async Task<JsonNode> PreviewAsync(string body, HttpStatusCode expected = HttpStatusCode.OK)
        {
            using var response = await site.Api.Http.PostAsync("/api/preview", new StringContent(body));
            Assert.Equal(expected, response.StatusCode);
            return JsonNode.Parse(await response.Content.ReadAsStringAsync())!;
        }

        Assert.Equal("ticker=", (string?)(await PreviewAsync($$"""{"id": "{{id}}", "answer": "values=pd"}"""))["refusal"]!["answers"]![0]);
        JsonNode read = await PreviewAsync($$"""{"id": "{{id}}", "about": "values=pd", "answer": "ticker=SYA", "file": "pd.csv"}""");
        Assert.Equal("ticker=SYA\nvalues=pd\n", read.Text("about"));
        Assert.Contains("pd: mean 0.004 of 1 values", read.Text("read"));
        Assert.Equal("answer", (await PreviewAsync($$"""{"id": "{{id}}", "answer": "values=odds"}""", HttpStatusCode.BadRequest)).Text("field"));
        await PreviewAsync("""{"id": "none"}""", HttpStatusCode.NotFound);
        Assert.Equal("refused", (await site.Api.DropsAsync()).Single().Text("status"));
    }

    [Fact]
    public async Task A_table_that_an_earlier_release_took_for_series_stays_series_until_it_is_explained()
    {
        await using var site = await Stage.StartAsync();
        await site.Api.PutAsync(Wide(Q3));
        string id = (await site.Api.DropsAsync()).Single().Text("id");
        ParsedDrop asSeries = await site.Get<DropArchive>().OpenAsync(id, "wide.csv", "values=series", Analysis.Templates.Default.ReadOptions);
        await site.Get<DropStore>().UpdateAsync(id, drop => drop with
        {
            About = null,
            Refusal = null,
            RefusedBy = null,
            Sha256 = asSeries.Sha256,
            Quarters = new Dictionary<InputKind, IReadOnlyList<Quarter>> { [InputKind.Series] = [Q3] },
        });

        JsonNode run = await site.RunAsync(ThreeSources);
        JsonNode record = await site.Api.GetAsync($"/api/runs/{run.Text("id")}/run.json");
        Assert.Equal(("published", "series"), (run.Text("standing"), (string?)record["inputs"]![0]!["tables"]![0]!["kind"]));

        await site.RunAsync(InPercent);
        Assert.Equal("edf", (string?)(await DropAsync(site, "wide.csv"))["holds"]![0]!["kind"]);
    }

    /// <summary>EDFs in percent, with a column for each bank.</summary>
    private static Sample Wide(Quarter quarter) => new("wide.csv", $"date,{string.Join(',', Enumerable.Range(9_000_001, Banks))}\n" + string.Concat(
        from month in Enumerable.Range(0, 3)
        let values = Enumerable.Range(1, Banks).Select(bank => (bank + month + (quarter.Number / 64.0)) * 0.0625)
        select $"{(quarter.FirstMonth + month).LastDay:O},{string.Join(',', values)}\n"));

    private static async Task<JsonNode> DropAsync(Stage site, string name) => (await site.Api.DropsAsync()).Last(drop => drop.Text("name") == name);
}
