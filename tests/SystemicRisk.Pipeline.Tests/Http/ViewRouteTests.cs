using System.Net;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using SystemicRisk.Pipeline.Http;
using SystemicRisk.Pipeline.Tests.Support;

namespace SystemicRisk.Pipeline.Tests.Http;

/// <summary>The routes that the console reads, against the plain rows of the same run.</summary>
[Collection(nameof(ReportedQuarter))]
public class ViewRouteTests(ReportedQuarter fixture)
{
    private readonly ApiClient _api = fixture.Site.Api;
    private readonly string _run = $"/api/runs/{fixture.Run.Text("id")}";

    [Fact]
    public async Task A_series_is_its_variants_rows_and_its_band_is_the_range_of_all_variants()
    {
        List<JsonNode> rows = await RowsAsync("measure=fire-sale&metric=av&entity=system");
        JsonNode series = await _api.GetAsync($"{_run}/series?measure=fire-sale&metric=av&width=600");

        Assert.Equal(
            rows.GroupBy(row => row.Text("period")).Select(same => (same.Key, Value(same.Single(row => row.Text("variant") == "benchmark")), same.Min(Value), same.Max(Value))),
            series.Items("points").Select(point => (point.Text("period"), Value(point), (double)point["low"]!, (double)point["high"]!)));
        Assert.Equal(2, series.Items("points").Count());
        Assert.Equal("600", XElement.Parse(series.Text("chart")).Attribute("width")!.Value);
    }

    [Fact]
    public async Task A_firms_page_has_its_latest_rows_and_ranks_it_with_the_riskiest_first()
    {
        List<JsonNode> rows = await RowsAsync("measure=fire-sale&variant=benchmark&period=2019Q3");
        List<JsonNode> own = rows.FindAll(row => row.Text("entity") == "9000002");
        List<JsonNode> values = [.. (await _api.GetAsync($"{_run}/firm?key=9000002")).Items("measures").Single(measure => measure.Text("name") == "fire-sale").Items("values")];

        Assert.Equal(own.Select(row => (row.Text("metric"), Value(row))).Order(), values.Select(value => (value["metric"]!.Text("name"), Value(value))).Order());
        JsonNode ranked = values.Single(value => value["metric"]!.Text("name") == "systemicness");
        List<double> banks = [.. rows.Where(row => row.Text("metric") == "systemicness" && row.Text("entity").All(char.IsDigit)).Select(Value)];
        Assert.Equal((banks.Count(other => other >= Value(ranked)), SampleDrops.Banks), ((int)(double)ranked["rank"]!, (int)(double)ranked["among"]!));
    }

    [Fact]
    public async Task The_summary_says_what_page_one_says()
    {
        JsonNode summary = await _api.GetAsync($"{_run}/summary");
        string page = Pdf.Pages(await _api.Http.GetByteArrayAsync($"{_run}/report.pdf")).First();
        static string Bare(string text) => string.Concat(text.Where(letter => !char.IsWhiteSpace(letter)));

        Assert.Contains(Bare(summary.Text("verdict")), Bare(page));
        Assert.NotEmpty(summary.Items("dashboard"));
        Assert.All(summary.Items("dashboard"), row => Assert.Contains(Bare(row["headline"]!.Text("text")), Bare(page)));
    }

    [Theory]
    [InlineData("2019Q3", "arrived")]
    [InlineData("2019Q4", "missing")]
    public async Task A_quarter_lists_its_required_sources(string quarter, string status) => Assert.Equal(
        [status, status, status],
        (await _api.GetAsync($"/api/quarter?quarter={quarter}")).Items("sources").Where(source => (bool)source["required"]!).Select(source => source.Text("status")));

    [Theory]
    [InlineData("series?measure=nvi", 400)]
    [InlineData("series?measure=nvi&metric=nvl", 400)]
    [InlineData("series?measure=nvi&metric=nvi&variant=none", 400)]
    [InlineData("series?measure=nvi&metric=nvi&width=1", 400)]
    [InlineData("series?measure=market&metric=srisk", 404)]
    [InlineData("firm?key=../run.json", 404)]
    [InlineData("network?measure=nvi", 404)]
    public async Task What_a_run_lacks_is_refused_and_not_shown_as_empty(string view, int status) =>
        Assert.Equal(status, (int)(await _api.Http.GetAsync($"{_run}/{view}")).StatusCode);

    [Fact]
    public async Task The_page_needs_no_key_and_may_load_only_its_own_files()
    {
        using var stranger = new HttpClient { BaseAddress = _api.Http.BaseAddress };
        using HttpResponseMessage page = await stranger.GetAsync("/");

        Assert.Equal(("/api/console", "text/html"), (page.RequestMessage!.RequestUri!.AbsolutePath, page.Content.Headers.ContentType!.MediaType));
        string policy = page.Headers.GetValues("Content-Security-Policy").Single();
        Assert.StartsWith("default-src 'none'; script-src 'self';", policy);
        Assert.DoesNotContain("unsafe", policy);
        Assert.Equal(HttpStatusCode.NotFound, (await stranger.GetAsync("/api/console/openapi.json")).StatusCode);
    }

    [Fact]
    public async Task The_read_only_key_opens_every_get_and_nothing_else()
    {
        using var reader = new HttpClient { BaseAddress = _api.Http.BaseAddress, DefaultRequestHeaders = { { "x-functions-key", ApiClient.ReadKey } } };
        foreach (Operation operation in fixture.Site.Get<Api>().Operations)
        {
            using HttpResponseMessage answer = await reader.SendAsync(new(new(operation.Method), fixture.Example(operation.Route)));
            Assert.Equal((operation.Name, operation.Method == "GET" ? HttpStatusCode.OK : HttpStatusCode.Forbidden), (operation.Name, answer.StatusCode));
        }
    }

    private static double Value(JsonNode row) => (double)row["value"]!;

    private async Task<List<JsonNode>> RowsAsync(string query) => [.. (await _api.GetAsync($"{_run}/results?{query}")).Items("results")];
}
