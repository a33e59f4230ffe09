using System.Net;
using System.Text.Json.Nodes;
using SystemicRisk.Pipeline.Http;
using SystemicRisk.Pipeline.Tests.Support;

namespace SystemicRisk.Pipeline.Tests.Http;

[Collection(nameof(ReportedQuarter))]
public class RefusalTests(ReportedQuarter fixture)
{
    private readonly ApiClient _api = fixture.Site.Api;

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData("a-key-for-tests-3f9")]
    [InlineData("A-KEY-FOR-TESTS-3F9C")]
    public async Task Without_the_key_every_route_but_health_is_401(string? key)
    {
        using var stranger = new HttpClient { BaseAddress = _api.Http.BaseAddress };
        if (key is not null)
        {
            stranger.DefaultRequestHeaders.Add("x-functions-key", key);
        }

        foreach (Operation operation in fixture.Site.Get<Api>().Operations.Append(new("Unknown", "GET", "other")).Append(new("Wrong method", "POST", "health")))
        {
            string path = fixture.Example(operation.Route);
            using HttpResponseMessage answer = await stranger.SendAsync(new(new(operation.Method), path));
            Assert.Equal((path, operation.Name is "Health" or "GetConsole" or "GetConsoleFile" ? HttpStatusCode.OK : HttpStatusCode.Unauthorized), (path, answer.StatusCode));
        }
    }

    [Theory]
    [InlineData("{", "body", "not valid JSON")]
    [InlineData("[]", "body", "object")]
    [InlineData("""{"quarter": "2019Q3", "quarter": "2019Q2"}""", "body", "not valid JSON")]
    [InlineData("""{"inputsOf": "\ud800"}""", "body", "not valid JSON")]
    [InlineData("""{"quater": "2019Q3"}""", "quater", "the nearest is 'quarter'")]
    [InlineData("""{"quarter": "2019Q5"}""", "quarter", "2019Q3")]
    [InlineData("""{"quarter": 2019}""", "quarter", "2019Q3")]
    [InlineData("""{"quarter": "2031Q1"}""", "quarter", "no input has data")]
    [InlineData("""{"only": ["nvl"]}""", "only", "the nearest is 'nvi'")]
    [InlineData("""{"only": []}""", "only", "one or more")]
    [InlineData("""{"only": [1]}""", "only", "one or more")]
    [InlineData("""{"settings": "low"}""", "settings", "object")]
    [InlineData("""{"settings": {"nvi": {"bankruptcy_cots": 0.1}}}""", "settings.nvi.bankruptcy_cots", "bankruptcy_cost")]
    [InlineData("""{"settings": {"nvi": {"bankruptcy_cost": -1}}}""", "settings.nvi.bankruptcy_cost", "")]
    [InlineData("""{"inputsOf": "../drops"}""", "inputsOf", "no run")]
    [InlineData("""{"email": ["stranger@example.net"]}""", "email", "not a configured")]
    [InlineData("""{"email": 1}""", "email", "true or false")]
    public async Task A_bad_body_is_400_with_the_field(string body, string field, string cause)
    {
        JsonNode problem = await ProblemAsync(await _api.PostAsync(body), HttpStatusCode.BadRequest);

        Assert.Equal(field, problem.Text("field"));
        Assert.Contains(cause, problem.Text("detail"));
    }

    [Theory]
    [InlineData("runs?limit=0", "limit")]
    [InlineData("runs?after=x'", "after")]
    [InlineData("runs/ID/results?metrics=nvi", "metrics")]
    [InlineData("runs/ID/results?period=2019", "period")]
    [InlineData("runs/ID/results?after=-1.0", "after")]
    [InlineData("runs/ID/results?entity=a&entity=b", "entity")]
    public async Task A_bad_parameter_is_400_with_its_name(string path, string field) =>
        Assert.Equal(field, (await ProblemAsync(await _api.Http.GetAsync($"/api/{path.Replace("ID", fixture.Run.Text("id"))}"), HttpStatusCode.BadRequest)).Text("field"));

    [Theory]
    [InlineData("runs/20190101-000000-000-abcdef")]
    [InlineData("runs/a'%23%3F/report.pdf")]
    [InlineData("other")]
    public async Task What_does_not_exist_is_404(string path) => await ProblemAsync(await _api.Http.GetAsync($"/api/{path}"), HttpStatusCode.NotFound);

    [Theory]
    [InlineData("../outbox/x.csv")]
    [InlineData("..%2Foutbox%2Fx.csv")]
    [InlineData("%2e%2e%2foutbox%2fx.csv")]
    [InlineData("%252e%252e%252foutbox%252fx.csv")]
    [InlineData("..%5Coutbox%5Cx.csv")]
    [InlineData("a/../../outbox/x.csv")]
    [InlineData("/outbox/x.csv")]
    [InlineData("x%0D%0A.csv")]
    [InlineData("x.csv.")]
    [InlineData("")]
    public async Task A_drops_name_cannot_leave_its_container(string name)
    {
        var asWritten = new Uri($"{_api.Http.BaseAddress}api/drops/{name}", new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true });
        using HttpResponseMessage answer = await _api.Http.PutAsync(asWritten, new StringContent("a,b\n1,2\n"));

        Assert.Contains(answer.StatusCode, new[] { HttpStatusCode.BadRequest, HttpStatusCode.NotFound });
        Assert.Empty(await fixture.Site.Storage.Outbox.GetBlobsAsync().ToListAsync());
        Assert.Equal(ReportedQuarter.Files.Length, await fixture.Site.Storage.Drops.GetBlobsAsync().CountAsync());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_body_past_the_limit_is_413_whether_or_not_it_declares_its_length(bool chunked)
    {
        async Task<HttpResponseMessage> PostAsync(int bytes) => await _api.Http.SendAsync(new(HttpMethod.Post, "/api/runs")
        {
            Content = new StringContent("[]".PadRight(bytes)),
            Headers = { TransferEncodingChunked = chunked },
        });

        await ProblemAsync(await PostAsync(JsonBody.MostBytes), HttpStatusCode.BadRequest);
        await ProblemAsync(await PostAsync(JsonBody.MostBytes + 1), HttpStatusCode.RequestEntityTooLarge);
    }

    [Fact]
    public async Task A_drop_past_the_limit_is_refused_before_it_is_sent_and_an_empty_one_is_not_stored()
    {
        using var patient = new HttpClient(new SocketsHttpHandler { Expect100ContinueTimeout = TimeSpan.FromMinutes(1) }) { BaseAddress = _api.Http.BaseAddress };
        using var huge = new HttpRequestMessage(HttpMethod.Put, "/api/drops/huge.csv")
        {
            Content = new StreamContent(Stream.Null) { Headers = { ContentLength = (4L << 30) + 1 } },
            Headers = { { "x-functions-key", ApiClient.Key }, { "Expect", "100-continue" } },
        };

        await ProblemAsync(await patient.SendAsync(huge), HttpStatusCode.RequestEntityTooLarge);
        await ProblemAsync(await _api.Http.PutAsync("/api/drops/empty.csv", new ByteArrayContent([])), HttpStatusCode.BadRequest);
        Assert.Equal(ReportedQuarter.Files.Length, await fixture.Site.Storage.Drops.GetBlobsAsync().CountAsync());
    }

    private static async Task<JsonNode> ProblemAsync(HttpResponseMessage answer, HttpStatusCode status)
    {
        string text = await answer.Content.ReadAsStringAsync();
        Assert.True(answer.StatusCode == status, $"{answer.StatusCode}: {text}");
        Assert.Equal("application/problem+json", answer.Content.Headers.ContentType?.MediaType);
        JsonNode problem = JsonNode.Parse(text)!;
        Assert.Equal((int)status, (int)problem["status"]!);
        return problem;
    }
}
