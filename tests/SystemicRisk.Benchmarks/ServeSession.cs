using System.Diagnostics;
using System.Globalization;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace SystemicRisk.Benchmarks;

/// <summary><c>sysrisk serve</c> on its own Azurite and the outbox, driven through its API as a user would.</summary>
internal sealed class ServeSession : IDisposable
{
    /// <summary>Above the time between two uploads.</summary>
    public const int QuietSeconds = 5;

    private static readonly TimeSpan Patience = TimeSpan.FromHours(1);

    private readonly ToolProcess _serve;
    private readonly Process _azurite;
    private readonly HttpClient _http = new() { Timeout = Patience };
    private readonly HashSet<string> _seen = [];

    public ServeSession(Build build, string folder)
    {
        string key = RandomNumberGenerator.GetHexString(32);
        _serve = new(
            build,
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

    /// <summary>Runs from the end of the last upload.</summary>
    public Stopwatch SinceUpload { get; } = new();

    public string Usage => $"serve {_serve.Used()}; Azurite {Benchmarks.Usage.Of(_azurite)}";

    /// <summary>Uploads files and waits until the run that they start has been mailed. Returns the run.</summary>
    public JsonNode Report(string folder, IEnumerable<string> names)
    {
        foreach (string name in names)
        {
            using var upload = new HttpRequestMessage(HttpMethod.Put, $"drops/{string.Join('/', name.Split('/').Select(Uri.EscapeDataString))}") { Content = new StreamContent(File.OpenRead(Path.Combine(folder, name)), 1 << 20) };
            _http.Send(upload).EnsureSuccessStatusCode();
        }

        SinceUpload.Restart();
        string id = WaitFor(() => Get("runs")["runs"]!.AsArray().Select(run => (string)run!["id"]!).FirstOrDefault(_seen.Add));

        // The list costs the server little to give, so it can be asked for often.
        WaitFor(() => (string?)Get("runs?limit=1")["runs"]![0]!["standing"] is "computing" or "waiting" or "sending" ? null : id, pause: 250);
        JsonNode closed = WaitFor(() => Get($"runs/{id}") is var run && (bool)run["email"]!["done"]! ? run : null, pause: 100);
        return (string?)closed["status"] == "completed" && closed["failed"]!.AsArray().Count == 0 && Get("runs")["runs"]!.AsArray().Count == _seen.Count
            ? closed
            : throw new InvalidOperationException($"The files did not give one whole run: {closed["error"]} {closed["failed"]}");
    }

    /// <summary>Asks for a rerun. Returns the seconds until its page one has been read, and until it has all its files.</summary>
    public (double Figures, double Files) TimeRerun(string request)
    {
        var clock = Stopwatch.StartNew();
        using var body = new StringContent(request, Encoding.UTF8, "application/json");
        string id = (string)_http.PostAsync("runs", body).Result.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonNode>().Result!["id"]!;
        _seen.Add(id);
        void Until(Func<JsonNode, bool> holds) => WaitFor(() => Get("runs?limit=1")["runs"]![0]! is var run && (holds(run) || (string?)run["status"] == "failed") ? id : null, pause: 50);

        Until(run => (bool)run["hasFigures"]!);
        Get($"runs/{id}/summary");
        double figures = clock.Elapsed.TotalSeconds;
        Until(run => (string?)run["status"] == "completed");
        double files = clock.Elapsed.TotalSeconds;
        JsonNode closed = WaitFor(() => Get($"runs/{id}") is var run && (bool)run["email"]!["done"]! ? run : null, pause: 100);
        return (string?)closed["status"] == "completed" && closed["failed"]!.AsArray().Count == 0
            ? (figures, files)
            : throw new InvalidOperationException($"The rerun failed: {closed["error"]} {closed["failed"]}");
    }

    public JsonNode Get(string path) => _http.GetFromJsonAsync<JsonNode>(path).Result!;

    public byte[] Bytes(string path) => _http.GetByteArrayAsync(path).Result;

    public Stream Results(JsonNode run) => _http.GetStreamAsync($"runs/{run["id"]}/results.csv").Result;

    public void Dispose()
    {
        _serve.Dispose();
        _azurite.WaitForExit(TimeSpan.FromMinutes(1));
        _azurite.Dispose();
        _http.Dispose();
    }

    private T WaitFor<T>(Func<T?> look, int pause = 1000)
        where T : class
    {
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < Patience; Thread.Sleep(pause))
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
