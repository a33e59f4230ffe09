using System.CommandLine;
using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using SystemicRisk.Analysis;
using SystemicRisk.Sources;

namespace SystemicRisk.Cli.Serve;

/// <summary><c>sysrisk check URL</c>: proves of a running pipeline what no test can, and says how to mend what fails.</summary>
internal static class CheckCommand
{
    private const string KeyVariable = "SYSRISK_KEY";

    public static Command Create()
    {
        var url = new Argument<string>("URL") { Description = $"The pipeline's address, such as https://NAME.azurewebsites.net. The key is taken from {KeyVariable}." };
        var wait = new Option<int>("--wait") { Description = "How long to wait for the blob's event, up to 180.", HelpName = "SECONDS", DefaultValueFactory = _ => 90 };
        var command = new Command("check", "Try a running pipeline: health, key, storage, engine, blob events, mail to the operators and the sweep.") { url, wait };
        command.SetAction((line, cancellation) => RunAsync(
            line.GetRequiredValue(url), Environment.GetEnvironmentVariable(KeyVariable), line.GetValue(wait), line.InvocationConfiguration.Output, cancellation));
        return command;
    }

    public static async Task<int> RunAsync(string url, string? key, int waitSeconds, TextWriter output, CancellationToken cancellation)
    {
        if (waitSeconds is < 1 or > 180)
        {
            throw new SettingsException("--wait", "must be from 1 to 180.");
        }

        // A redirect would carry the key to wherever it leads.
        using var http = new HttpClient(new HttpClientHandler { AllowAutoRedirect = false }) { BaseAddress = ApiOf(url), Timeout = TimeSpan.FromSeconds(waitSeconds + 45) };
        bool isSound = true;
        await foreach (Line line in LinesAsync(http, key?.Trim(), waitSeconds).WithCancellation(cancellation))
        {
            isSound &= line.Remedy is null;
            await output.WriteLineAsync($"{(line.Remedy is null ? "ok" : "FAILED"),-7}{Spelling.Clip(line.Name, 8),-9}{Spelling.Clip(line.Detail, 600)}");
            await output.WriteAsync(line.Remedy is null ? "" : $"{"",16}{Spelling.Clip(line.Remedy, 600)}{Environment.NewLine}");
        }

        return isSound ? ExitCode.Done : ExitCode.Failed;
    }

    private static Uri ApiOf(string url)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out Uri? address) || !(address.Scheme == Uri.UriSchemeHttps || (address.Scheme == Uri.UriSchemeHttp && address.IsLoopback)))
        {
            throw new SettingsException("URL", "must begin with https://, or with http:// on this machine, since the key is sent to it.");
        }

        string root = address.GetLeftPart(UriPartial.Path).TrimEnd('/');
        return new(root.EndsWith("/api", StringComparison.Ordinal) ? $"{root}/" : $"{root}/api/");
    }

    private static async IAsyncEnumerable<Line> LinesAsync(HttpClient http, string? key, int waitSeconds)
    {
        Answer health = await AskAsync(http, HttpMethod.Get, "health", key: null);
        if (health is { Status: HttpStatusCode.OK, Body: not null })
        {
            yield return new("health", $"{http.BaseAddress} answers.");
        }
        else if (health.Status == HttpStatusCode.ServiceUnavailable && health.Body is not null)
        {
            yield return new("health", health.Words, "The app runs, but cannot use its storage. Under serve, make room on the disk. In Azure, see the identity's roles.");
        }
        else
        {
            yield return new("health", health.Words, "See that the address is right and that the code is published. A wrong setting stops the app, and its log names it.");
            yield break;
        }

        Answer? tried = string.IsNullOrEmpty(key) || !key.All(letter => letter is > ' ' and <= '~') ? null : await AskAsync(http, HttpMethod.Post, $"check?wait={waitSeconds}", key);
        if (tried is null or { Status: HttpStatusCode.Unauthorized })
        {
            yield return new("key", tried is null ? $"{KeyVariable} does not hold a key." : "The key is refused.", $"Set {KeyVariable} to the key of serve, or to one from az functionapp keys list.");
            yield break;
        }

        yield return new("key", "The key is accepted.");
        if (tried.Body?["checks"] is not JsonArray checks)
        {
            yield return new("check", tried.Words, tried.Status == HttpStatusCode.NotFound ? "The pipeline is of an earlier release. Upgrade it." : "Mend what is named above, or see the log.");
            yield break;
        }

        foreach (JsonNode? check in checks)
        {
            yield return new($"{check?["name"]}", $"{check?["detail"]}", check?["remedy"]?.ToString());
        }
    }

    private static async Task<Answer> AskAsync(HttpClient http, HttpMethod method, string path, string? key)
    {
        using var request = new HttpRequestMessage(method, path);
        request.Headers.TryAddWithoutValidation(ApiKey.Header, key is null ? [] : [key]);
        try
        {
            using HttpResponseMessage answer = await http.SendAsync(request);
            JsonObject? body = Parse(await answer.Content.ReadAsStringAsync());
            return new(answer.StatusCode, body, $"It answers {(int)answer.StatusCode}. {body?["detail"] ?? (body is null ? "That is not the pipeline's own answer." : "")}".TrimEnd());
        }
        catch (Exception fault) when (fault is HttpRequestException or TaskCanceledException)
        {
            return new(null, null, $"It does not answer: {fault.GetBaseException().Message}");
        }
    }

    private static JsonObject? Parse(string text)
    {
        try
        {
            return JsonNode.Parse(text) as JsonObject;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Answer(HttpStatusCode? Status, JsonObject? Body, string Words);

    private sealed record Line(string Name, string Detail, string? Remedy = null);
}
