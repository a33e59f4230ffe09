using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace SystemicRisk.Pipeline.Tests.Support;

/// <summary>Calls the API as a user's script would.</summary>
/// <param name="address">Where it listens.</param>
/// <param name="beforeRequest">Runs before each request.</param>
/// <param name="meanwhile">What to do while waiting, if not to let real time pass.</param>
internal sealed class ApiClient(string address, Action? beforeRequest = null, Func<Task>? meanwhile = null) : IDisposable
{
    public const string Key = "a-key-for-tests-3f9c", ReadKey = "a-read-only-key-71d2";

    public HttpClient Http { get; } = new(new Hook(beforeRequest)) { BaseAddress = new(address), DefaultRequestHeaders = { { "x-functions-key", Key } } };

    public async Task<JsonNode> GetAsync(string path) => JsonNode.Parse(await Http.GetStringAsync(path))!;

    public Task<JsonNode> RunAsync(string id) => GetAsync($"/api/runs/{id}");

    /// <summary>The id of the report that stands for the latest quarter, if there is one.</summary>
    public async Task<string?> LatestAsync()
    {
        using HttpResponseMessage answer = await Http.GetAsync("/api/runs/latest");
        return answer.StatusCode == HttpStatusCode.NotFound ? null : JsonNode.Parse(await answer.Content.ReadAsStringAsync())!.Text("id");
    }

    public async Task WithdrawAsync(string name) => (await Http.DeleteAsync($"/api/drops/{name}")).EnsureSuccessStatusCode();

    public async Task PutAsync(params IEnumerable<Sample> files)
    {
        foreach (Sample file in files)
        {
            using HttpResponseMessage answer = await Http.PutAsync($"/api/drops/{Uri.EscapeDataString(file.Name)}", new ByteArrayContent(file.Bytes));
            Assert.Equal(HttpStatusCode.Accepted, answer.StatusCode);
        }
    }

    public Task<HttpResponseMessage> PostAsync(string body) => Http.PostAsync("/api/runs", new StringContent(body, Encoding.UTF8, "application/json"));

    /// <summary>Posts to a run's <c>release</c>, <c>discard</c>, <c>cancel</c>, <c>resend</c> or <c>retract</c>, and returns the answer, which must have the status given.</summary>
    public async Task<JsonNode> ActAsync(string id, string action, HttpStatusCode expected, string body = "")
    {
        using HttpResponseMessage answer = await Http.PostAsync($"/api/runs/{id}/{action}", new StringContent(body, Encoding.UTF8, "application/json"));
        string text = await answer.Content.ReadAsStringAsync();
        Assert.True(answer.StatusCode == expected, $"{answer.StatusCode}: {text}");
        return JsonNode.Parse(text)!;
    }

    /// <summary>Returns the new run's id.</summary>
    public async Task<string> RerunAsync(string body)
    {
        using HttpResponseMessage answer = await PostAsync(body);
        string text = await answer.Content.ReadAsStringAsync();
        Assert.True(answer.StatusCode == HttpStatusCode.Accepted, text);
        string id = JsonNode.Parse(text)!.Text("id");
        Assert.Equal($"/api/runs/{id}", answer.Headers.Location?.OriginalString);
        return id;
    }

    /// <summary>Oldest first.</summary>
    public async Task<List<string>> RunIdsAsync() => [.. (await GetAsync("/api/runs")).Items("runs").Select(run => run.Text("id")).Reverse()];

    /// <summary>Waits until nothing more will happen to the run, its mail included, and returns it.</summary>
    public Task<JsonNode> ClosedAsync(string id) =>
        Eventually.GetAsync($"run {id} to close", async () => await GetAsync($"/api/runs/{id}") is var run && (bool)run["email"]!["done"]! ? run : null, meanwhile);

    /// <summary>Waits for the run of this number, counted from one, to appear and to close.</summary>
    public async Task<JsonNode> ClosedAsync(int number)
    {
        try
        {
            return await ClosedAsync(await Eventually.GetAsync($"run number {number}", async () => (await RunIdsAsync()).ElementAtOrDefault(number - 1), meanwhile));
        }
        catch (TimeoutException stuck)
        {
            IEnumerable<JsonNode> unused = (await GetAsync("/api/drops")).Items("drops").Where(drop => drop.Text("status") != "accepted");
            throw new TimeoutException($"{stuck.Message} Runs: {await GetAsync("/api/runs")}. Drops that are not accepted: {string.Join('\n', unused)}");
        }
    }

    public Task<string> ResultsAsync(JsonNode run) => Http.GetStringAsync($"/api/runs/{run.Text("id")}/results.csv");

    /// <summary>Waits until every drop has been read, and returns them, oldest first.</summary>
    public Task<List<JsonNode>> DropsAsync() => Eventually.GetAsync("the drops to be read", async () =>
        (await GetAsync("/api/drops")).Items("drops").Reverse().ToList() is var drops && drops.All(drop => drop.Text("status") != "pending") ? drops : null, meanwhile);

    public void Dispose() => Http.Dispose();

    private sealed class Hook(Action? before) : DelegatingHandler(new SocketsHttpHandler())
    {
        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            before?.Invoke();
            return base.SendAsync(request, cancellationToken);
        }
    }
}

internal static class JsonReading
{
    public static string Text(this JsonNode node, string name) => (string?)node[name] ?? throw new KeyNotFoundException($"No {name} in {node}");

    public static IEnumerable<JsonNode> Items(this JsonNode node, string name) => node[name]!.AsArray()!;
}
