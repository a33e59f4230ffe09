using System.CommandLine;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Configuration;
using SystemicRisk.Cli.Serve;

namespace SystemicRisk.Cli.Demo;

/// <summary><c>sysrisk demo --serve</c>: the pipeline and its console, on the synthetic drops.</summary>
internal static class DemoServer
{
    public static Task<int> RunAsync(string folder, string drops, IReadOnlyList<string> names, int port, InvocationConfiguration streams, CancellationToken cancellation) =>
        ServeCommand.ServeAsync(Configure, Path.GetFullPath(folder), port, streams, (api, key) => UploadAsync(api, key, drops, names, cancellation), cancellation);

    /// <summary>It takes only the keys from the environment, so that synthetic figures cannot reach a real storage account or mail server.</summary>
    private static ConfigurationManager Configure()
    {
        var configuration = new ConfigurationManager();
        configuration.AddInMemoryCollection(new Dictionary<string, string?>
        {
            [ServeCommand.KeyVariable] = Environment.GetEnvironmentVariable(ServeCommand.KeyVariable),
            [ServeCommand.ReadKeyVariable] = Environment.GetEnvironmentVariable(ServeCommand.ReadKeyVariable),
            ["SystemicRisk:QuietPeriodSeconds"] = "3",
            ["SystemicRisk:From"] = "reports@example.org",
            ["SystemicRisk:Operators"] = "operators@example.org",
            ["SystemicRisk:Lists:board:To"] = "board@example.org",
            ["SystemicRisk:Lists:analysts:To"] = "analysts@example.org",
            ["Logging:LogLevel:SystemicRisk"] = "Warning",
        });
        return configuration;
    }

    /// <summary>Leaves out what an earlier start uploaded, so that a withdrawal stands.</summary>
    private static async Task UploadAsync(Uri api, string key, string folder, IReadOnlyList<string> names, CancellationToken cancellation)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = api, DefaultRequestHeaders = { { ApiKey.Header, key } } };
        JsonNode listed = (await http.GetFromJsonAsync<JsonNode>("drops", cancellation))!;
        HashSet<string?> known = [.. listed["drops"]!.AsArray().Select(drop => (string?)drop!["sha256"])];
        foreach (string name in names)
        {
            byte[] bytes = await File.ReadAllBytesAsync(Path.Combine(folder, name), cancellation);
            if (!known.Contains(Convert.ToHexStringLower(SHA256.HashData(bytes))))
            {
                using var body = new ByteArrayContent(bytes);
                using HttpResponseMessage answer = await http.PutAsync($"drops/{name}", body, cancellation);
                if (!answer.IsSuccessStatusCode)
                {
                    throw new ServeException($"The upload of {name} failed: {await answer.Content.ReadAsStringAsync(cancellation)}");
                }
            }
        }
    }
}
