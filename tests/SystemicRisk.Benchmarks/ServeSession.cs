using System.Diagnostics;
using System.Globalization;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace SystemicRisk.Benchmarks;

/// <summary><c>sysrisk serve</c> on its own Azurite and the outbox, driven through its API as a user would.</summary>
internal sealed class ServeSession : IDisposable
{
    /// <summary>Above the time between two uploads. It is counted in what is measured.</summary>
    public const int QuietSeconds = 5;

    private static readonly TimeSpan Patience = TimeSpan.FromHours(1);

    private readonly ToolProcess _serve;
    private readonly Process _azurite;
    private readonly HttpClient _http = new() { Timeout = Patience };
    private readonly HashSet<string> _seen = [];

    public ServeSession(string folder)
    {
        string key = RandomNumberGenerator.GetHexString(32);
        _serve = new(
            ["serve", "--port", "0", "--data", folder, "--quiet-period", $"{QuietSeconds}"],
            ("SYSRISK_KEY", key),
            ("AzureWebJobsStorage", null),
            ("SystemicRisk__Smtp__Host", null));
        string listening = WaitFor(() => _serve.Lines.FirstOrDefault(line => line.StartsWith("Listening: ", StringComparison.Ordinal)));
        _http.BaseAddress = new($"{listening.Split(' ')[1]}/");
        _http.DefaultRequestHeaders.Add("x-functions-key", key);
        _azurite = Process.GetProcessById(int.Parse(File.ReadAllText(Path.Combine(folder, "storage", "azurite.pid")), CultureInfo.InvariantCulture));
    }

    public int FilesParsed => _serve.Lines.Count(line => line.Contains("] Parsing ", StringComparison.Ordinal));

    public string Usage => $"serve {_serve.Used()}; Azurite {Benchmarks.Usage.Of(_azurite)}";

    /// <summary>Uploads files and waits until the run that they start has been mailed. Returns the run.</summary>
    public JsonNode Report(string folder, IEnumerable<string> names)
    {
        foreach (string name in names)
        {
            using var upload = new HttpRequestMessage(HttpMethod.Put, $"drops/{string.Join('/', name.Split('/').Select(Uri.EscapeDataString))}") { Content = new StreamContent(File.OpenRead(Path.Combine(folder, name)), 1 << 20) };
            _http.Send(upload).EnsureSuccessStatusCode();
        }

        string id = WaitFor(() => Get("runs")["runs"]!.AsArray().Select(run => (string)run!["id"]!).FirstOrDefault(_seen.Add));
        JsonNode closed = WaitFor(() => Get($"runs/{id}") is var run && (bool)run["email"]!["done"]! ? run : null);
        return (string?)closed["status"] == "completed" && closed["failed"]!.AsArray().Count == 0 && Get("runs")["runs"]!.AsArray().Count == _seen.Count
            ? closed
            : throw new InvalidOperationException($"The files did not give one whole run: {closed["error"]} {closed["failed"]}");
    }

    public JsonNode Get(string path) => _http.GetFromJsonAsync<JsonNode>(path).Result!;

    public Stream Results(JsonNode run) => _http.GetStreamAsync($"runs/{run["id"]}/results.csv").Result;

    public void Dispose()
    {
        _serve.Dispose();
        _azurite.WaitForExit(TimeSpan.FromMinutes(1));
        _azurite.Dispose();
        _http.Dispose();
    }

    private T WaitFor<T>(Func<T?> look)
        where T : class
    {
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < Patience; Thread.Sleep(1000))
        {
            _ = _serve.Used();
            if (look() is { } found)
            {
                return found;
            }
        }

        throw new TimeoutException(string.Join('\n', _serve.Lines.TakeLast(20)));
    }
}
