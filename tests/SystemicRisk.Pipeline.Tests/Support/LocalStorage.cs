using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using SystemicRisk.Cli.Serve;

namespace SystemicRisk.Pipeline.Tests.Support;

/// <summary>An empty account of its own, in the one Azurite that a test process starts. That keeps all in memory, and ends with the process.</summary>
internal sealed partial class LocalStorage : IAsyncDisposable
{
    private const int Accounts = 1000;

    private static readonly string Key = Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));
    private static readonly string[] Services = ["Blob", "Queue", "Table"];
    private static readonly Lazy<Task<(Process Process, Dictionary<string, string> Endpoints)>> Shared = new(() => Task.Run(LaunchAsync));
    private static int _taken;

    private LocalStorage(string connectionString) => ConnectionString = connectionString;

    public string ConnectionString { get; }

    /// <param name="isLikeServes">Whether it has the name of the account that <c>serve</c> makes, which the blob listener treats in a way of its own. Only one can.</param>
    public static async Task<LocalStorage> StartAsync(bool isLikeServes = false)
    {
        Dictionary<string, string> endpoints = (await Shared.Value).Endpoints;
        string account = Name(isLikeServes ? 0 : Interlocked.Increment(ref _taken));
        return new($"DefaultEndpointsProtocol=http;AccountName={account};AccountKey={Key};" + string.Join(';', Services.Select(service => $"{service}Endpoint={endpoints[service]}/{account}")));
    }

    /// <summary>Azurite keeps the blobs of all accounts in one list, and would slow down as it grew. A container that a stopped host has leased stays.</summary>
    public async ValueTask DisposeAsync()
    {
        var blobs = new BlobServiceClient(ConnectionString);
        await foreach (var container in blobs.GetBlobContainersAsync().Where(container => container.Properties.LeaseStatus != LeaseStatus.Locked))
        {
            await blobs.DeleteBlobContainerAsync(container.Name);
        }
    }

    private static string Name(int number) => number == 0 ? "devstoreaccount1" : $"test{number}";

    private static async Task<(Process, Dictionary<string, string>)> LaunchAsync()
    {
        const string Host = "require(process.argv[1]); process.stdin.resume().on('close', () => process.exit());";
        string[] arguments =
        [
            "--max-semi-space-size=64", "--min-semi-space-size=64", "--eval", Host, "--", await AzuritePackage.InstallAsync(Console.WriteLine, CancellationToken.None),
            "--inMemoryPersistence", "--silent", "--skipApiVersionCheck", "--disableTelemetry",
            .. Services.Select(service => service.ToLowerInvariant()).SelectMany(service => (string[])[$"--{service}Host", "127.0.0.1", $"--{service}Port", "0"]),
        ];
        Process azurite = AzuritePackage.Start(new("node", arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            WorkingDirectory = Path.GetTempPath(),
            Environment = { ["AZURITE_ACCOUNTS"] = string.Join(';', Enumerable.Range(0, Accounts).Select(number => $"{Name(number)}:{Key}")) },
        });

        Dictionary<string, string> endpoints = [];
        while (endpoints.Count < Services.Length)
        {
            string line = await azurite.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException("Azurite did not start.");
            if (ListeningLine().Match(line) is { Success: true } match)
            {
                endpoints[match.Groups[1].Value] = match.Groups[2].Value;
            }
        }

        return (azurite, endpoints);
    }

    [GeneratedRegex(@"Azurite (\w+) service is successfully listening at (\S+)")]
    private static partial Regex ListeningLine();
}
