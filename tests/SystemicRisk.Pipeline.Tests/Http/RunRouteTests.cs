using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Microsoft.OpenApi.Reader;
using SystemicRisk.Pipeline.Http;
using SystemicRisk.Pipeline.Tests.Support;

namespace SystemicRisk.Pipeline.Tests.Http;

[Collection(nameof(ReportedQuarter))]
public class RunRouteTests(ReportedQuarter fixture)
{
    private static readonly string[] Columns = ["measure", "variant", "period", "entity", "metric"];

    private readonly ApiClient _api = fixture.Site.Api;
    private readonly string _id = fixture.Run.Text("id");

    [Fact]
    public async Task Twenty_simultaneous_reruns_all_complete_each_with_its_own_settings_and_mail_nobody()
    {
        string[] settings = [.. Enumerable.Range(1, 20).Select(step => string.Create(CultureInfo.InvariantCulture, $$$"""{"nvi": {"bankruptcy_cost": {{{step / 100.0}}} }}"""))];
        int mailed = fixture.Site.Mail.To(Site.Analyst).Count;

        string[] ids = await Task.WhenAll(settings.Select(json => _api.RerunAsync($$"""{"only": ["nvi:benchmark"], "settings": {{json}} }""")));

        HashSet<string> distinct = [];
        foreach ((string run, string json) in ids.Zip(settings))
        {
            string results = await _api.ResultsAsync(await _api.ClosedAsync(run));
            Assert.Equal(SampleDrops.ResultsOf(ReportedQuarter.Files, ["nvi:benchmark"], json), results);
            Assert.True(distinct.Add(results));
        }

        Assert.Equal(mailed, fixture.Site.Mail.To(Site.Analyst).Count);

        List<JsonNode> listed = await AllPagesAsync("/api/runs?limit=7", "runs");
        Assert.Equal((await _api.RunIdsAsync()).AsEnumerable().Reverse(), listed.Select(run => run.Text("id")));
        Assert.Equal(listed.Select(run => run.Text("id")[..19]).OrderDescending(StringComparer.Ordinal), listed.Select(run => run.Text("id")[..19]));
    }

    [Fact]
    public async Task A_rerun_of_an_earlier_quarter_mails_only_the_recipient_it_names()
    {
        int before = fixture.Site.Mail.To("chair@example.org").Count;

        JsonNode run = await _api.ClosedAsync(await _api.RerunAsync("""{"quarter": "2019Q2", "only": "nvi:benchmark", "email": ["Deputy@example.org"]}"""));

        Assert.DoesNotContain("2019Q3", await _api.ResultsAsync(run));
        Assert.Contains("2019Q2", fixture.Site.Mail.To("deputy@example.org")[^1].Subject);
        Assert.Equal(before, fixture.Site.Mail.To("chair@example.org").Count);
        Assert.Single(run["email"]!.Items("deliveries"));
    }

    [Theory]
    [InlineData("limit=1500&measure=&variant=", "")]
    [InlineData("measure=nvi&variant=benchmark&limit=7", "^nvi,benchmark,")]
    [InlineData("entity=9000003&period=2019Q2", ",2019Q2,9000003,")]
    [InlineData("metric=av&entity=system&limit=5", ",system,av,")]
    public async Task The_pages_of_a_query_are_the_matching_rows_of_results_csv(string query, string pattern)
    {
        List<string> expected = [.. (await _api.ResultsAsync(fixture.Run)).Split('\n')[1..^1].Where(line => System.Text.RegularExpressions.Regex.IsMatch(line, pattern))];

        List<JsonNode> rows = await AllPagesAsync($"/api/runs/{_id}/results?{query}", "results");

        Assert.NotEmpty(expected);
        Assert.Equal(expected, rows.Select(row => string.Join(',', [.. Columns.Select(row.Text), ((double)row["value"]!).ToString(CultureInfo.InvariantCulture)])));
    }

    [Fact]
    public async Task A_filter_is_text_and_not_part_of_a_storage_query() =>
        Assert.Empty(await AllPagesAsync($"/api/runs/{_id}/results?variant={Uri.EscapeDataString("x' or Variant ne 'x")}", "results"));

    [Theory]
    [InlineData("results?measure=fire-sales", "measure", "the nearest is 'fire-sale'")]
    [InlineData("results?metric=weigted_pd", "metric", "the nearest is 'weighted_pd'")]
    [InlineData("results?measure=nvi&metric=av", "metric", "unknown nvi metric 'av'")]
    [InlineData("diff/ID?metric=sirsk", "metric", "the nearest is 'srisk'")]
    public async Task An_unknown_measure_or_metric_is_400_with_the_nearest_name(string query, string field, string cause)
    {
        using HttpResponseMessage answer = await fixture.Site.Api.Http.GetAsync($"/api/runs/{_id}/{query.Replace("ID", _id)}");
        JsonNode problem = JsonNode.Parse(await answer.Content.ReadAsStringAsync())!;

        Assert.Equal((400, field), ((int)answer.StatusCode, problem.Text("field")));
        Assert.Contains(cause, problem.Text("detail"));
    }

    [Fact]
    public async Task The_metrics_come_with_unit_and_direction()
    {
        JsonNode measure = (await fixture.Site.Api.GetAsync("/api/metrics?measure=contagion")).Items("measures").Single();
        JsonNode netWorth = measure.Items("metrics").Single(metric => metric.Text("name") == "net_worth");

        Assert.Equal(("USD millions", "lower"), (netWorth.Text("unit"), netWorth.Text("riskier")));
    }

    [Fact]
    public async Task A_diff_names_the_setting_and_the_rows_that_changed()
    {
        JsonNode other = await _api.ClosedAsync(await _api.RerunAsync("""{"only": "nvi:benchmark,fire-sale:rounds-2", "settings": {"nvi": {"bankruptcy_cost": 0.25}}}"""));

        JsonNode diff = await _api.GetAsync($"/api/runs/{_id}/diff/{other.Text("id")}");
        JsonNode same = await _api.GetAsync($"/api/runs/{_id}/diff/{_id}");

        Assert.Equal("nvi.bankruptcy_cost", diff.Items("settings").Single().Text("setting"));
        Assert.Equal("nvi", diff["variants"]!.Items("changed").Single().Text("measure"));
        Assert.Contains("fire-sale:benchmark", diff["variants"]!.Items("removed").Select(key => (string?)key));
        JsonNode change = diff.Items("changes").Single(row => (row.Text("period"), row.Text("entity"), row.Text("metric")) == ("2019Q3", "system", "nvi"));
        Assert.Contains($"nvi,benchmark,2019Q3,system,nvi,{change["from"]}\n", await _api.ResultsAsync(fixture.Run));
        Assert.Contains($"nvi,benchmark,2019Q3,system,nvi,{change["to"]}\n", await _api.ResultsAsync(other));
        Assert.Equal((false, true, 0), ((bool)diff["identical"]!, (bool)same["identical"]!, (int)same["total"]!));
    }

    [Fact]
    public async Task The_openapi_description_is_valid_and_describes_every_route_and_every_field_of_its_answers()
    {
        string json = await _api.Http.GetStringAsync("/api/openapi.json");
        (OpenApiDocument? document, OpenApiDiagnostic? diagnostic) = OpenApiDocument.Parse(json, "json");

        Assert.Empty(diagnostic!.Errors);
        var described = document!.Paths.SelectMany(path => path.Value.Operations!, (path, entry) => (Path: path.Key, Method: entry.Key, Operation: entry.Value)).ToList();
        Assert.Equal(
            fixture.Site.Get<Api>().Operations.Select(operation => $"{operation.Name} {operation.Method} /{operation.Route.Replace("*", "")}").Order(),
            described.Select(entry => $"{entry.Operation.OperationId} {entry.Method} {entry.Path}").Order());

        foreach ((string path, _, OpenApiOperation operation) in described.Where(entry => entry.Method == HttpMethod.Get))
        {
            using HttpResponseMessage answer = await _api.Http.GetAsync(fixture.Example(path));
            IOpenApiSchema? schema = operation.Responses![$"{(int)answer.StatusCode}"].Content![answer.Content.Headers.ContentType!.MediaType!].Schema;
            Assert.True(answer.IsSuccessStatusCode, path);
            if (schema is not null)
            {
                AssertDescribed(JsonNode.Parse(await answer.Content.ReadAsStringAsync()), schema, path);
            }
        }
    }

    private static void AssertDescribed(JsonNode? value, IOpenApiSchema schema, string place)
    {
        if (value is JsonArray items && schema.Items is { } item)
        {
            Assert.All(items.Take(50), element => AssertDescribed(element, item, $"{place}[]"));
        }
        else if (value is JsonObject fields && schema.Properties is { Count: > 0 } properties)
        {
            Assert.All(schema.Required ?? new HashSet<string>(), name => Assert.True(fields.ContainsKey(name), $"{place} lacks {name}."));
            foreach ((string name, JsonNode? field) in fields)
            {
                Assert.True(properties.ContainsKey(name), $"{place}.{name} is not described.");
                AssertDescribed(field, properties[name], $"{place}.{name}");
            }
        }
    }

    private async Task<List<JsonNode>> AllPagesAsync(string? path, string items)
    {
        List<JsonNode> all = [];
        while (path is not null)
        {
            JsonNode page = await _api.GetAsync(path);
            all.AddRange(page.Items(items));
            path = (string?)page["next"];
        }

        return all;
    }
}
