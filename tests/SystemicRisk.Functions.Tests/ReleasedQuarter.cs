using System.Net;
using System.Text.Json.Nodes;
using SystemicRisk.Pipeline.Tests.Support;

namespace SystemicRisk.Functions.Tests;

/// <summary>One quarter, taken through the real extensions from its drops to a hold, its release and its mail.</summary>
public sealed class ReleasedQuarter : IAsyncLifetime
{
    public const string Analyst = "analyst@example.org";
    public const string Operator = "operator@example.org";

    internal LocalStorage Storage { get; private set; } = null!;

    internal MailServer Mail { get; } = new();

    internal ExtensionHost Host { get; private set; } = null!;

    internal string Id { get; private set; } = "";

    /// <summary>The run as it stood while it was held.</summary>
    internal JsonNode Held { get; private set; } = null!;

    /// <summary>How many messages the analyst had while the run was held, and after its release.</summary>
    internal (int Held, int Released) Mailed { get; private set; }

    public async Task InitializeAsync()
    {
        Storage = await LocalStorage.StartAsync();
        Mail.Start();
        Host = await ExtensionHost.StartAsync(Storage.ConnectionString, new()
        {
            ["SystemicRisk__QuietPeriodSeconds"] = "1",
            ["SystemicRisk__RetrySeconds"] = "0.01",
            ["SystemicRisk__Hold"] = "always",
            ["SystemicRisk__From"] = "risk@example.org",
            ["SystemicRisk__Operators"] = Operator,
            ["SystemicRisk__Lists__analysts__To"] = Analyst,
            ["SystemicRisk__Smtp__Host"] = "127.0.0.1",
            ["SystemicRisk__Smtp__Port"] = $"{Mail.Port}",
        });

        // One file comes through the API and two as blob events.
        Sample[] files = SampleDrops.ThreeSources;
        await ExpectAsync(HttpStatusCode.Accepted, "PutDrop", HttpMethod.Put, $"drops/2019/{files[0].Name}", files[0].Text);
        foreach (Sample file in files[1..])
        {
            await Host.DropAsync(file.Name, new MemoryStream(file.Bytes));
        }

        Id = await Eventually.GetAsync("the run", async () => (string?)(await Host.Channel.JsonAsync("ListRuns", "runs"))["runs"]!.AsArray().FirstOrDefault()?["id"]);
        Held = await ClosedAsync(Id);
        int whileHeld = Mail.To(Analyst).Count;
        await ExpectAsync(HttpStatusCode.Accepted, "ReleaseRun", HttpMethod.Post, $"runs/{Id}/release");
        await ClosedAsync(Id);
        Mailed = (whileHeld, Mail.To(Analyst).Count);
    }

    public async Task DisposeAsync()
    {
        await Host.DisposeAsync();
        await Mail.DisposeAsync();
        await Storage.DisposeAsync();
    }

    /// <summary>Waits until nothing more will happen to a run, its mail included.</summary>
    internal Task<JsonNode> ClosedAsync(string id) =>
        Eventually.GetAsync($"run {id} to close", async () => await Host.Channel.JsonAsync("GetRun", $"runs/{id}") is var run && (bool)run["email"]!["done"]! ? run : null);

    /// <summary>Sends a request whose answer must have a status, and returns its body.</summary>
    internal async Task<JsonNode?> ExpectAsync(HttpStatusCode status, string function, HttpMethod method, string path, string body = "")
    {
        using HttpResponseMessage answer = await Host.Channel.SendAsync(function, method, path, new StringContent(body));
        string text = await answer.Content.ReadAsStringAsync();
        Assert.True(answer.StatusCode == status, $"{path}: {answer.StatusCode} {text}\n{string.Join('\n', Host.Channel.Log.TakeLast(10))}");
        return text.Length == 0 ? null : JsonNode.Parse(text);
    }
}
