using System.Collections.Concurrent;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.RegularExpressions;

namespace SystemicRisk.Cli.Serve;

/// <summary>A private Azurite on free loopback ports, which stops, with its data saved, when its owner does.</summary>
internal sealed partial class Azurite : ILocalDisk, IAsyncDisposable
{
    private const string Account = "devstoreaccount1";

    /// <summary>Begins the line by which <c>azurite-host.cjs</c> gives the cause of a failed save, or nothing once all is saved again.</summary>
    private const string SaveLine = "sysrisk-unsaved:";

    private static readonly string[] Services = ["Blob", "Queue", "Table"];

    private readonly Process _process;
    private readonly FileStream _folderLock;
    private readonly string _folder;
    private readonly ConcurrentDictionary<string, string> _endpoints = [];
    private readonly ConcurrentQueue<string> _lastWords = [];
    private readonly TaskCompletionSource _listening = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile string? _saveFault;

    private Azurite(Process process, FileStream folderLock, string folder)
    {
        _process = process;
        _folderLock = folderLock;
        _folder = folder;
        process.OutputDataReceived += (_, line) => Hear(line.Data);
        process.ErrorDataReceived += (_, line) => Hear(line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        Exited = process.WaitForExitAsync();
    }

    public string ConnectionString { get; private set; } = "";

    public Task Exited { get; }

    /// <summary>The end of Azurite's output, to explain an early exit.</summary>
    public string LastWords => string.Join(Environment.NewLine, _lastWords);

    /// <summary>The size of the one file in which Azurite saves all tables.</summary>
    public long TableBytes => new FileInfo(Path.Combine(_folder, "__azurite_db_table__.json")) is { Exists: true } file ? file.Length : 0;

    /// <summary>A save writes a whole new file beside the old one.</summary>
    public long SpareBytes => new DriveInfo(_folder).AvailableFreeSpace - TableBytes;

    public string? SaveFault => _saveFault;

    public static async Task<Azurite> StartAsync(string folder, Action<string> say, CancellationToken cancellation = default)
    {
        string script = await AzuritePackage.InstallAsync(say, cancellation);
        folder = Path.GetFullPath(folder);
        _ = OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(folder)
            : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);

        FileStream folderLock = await FileLock.WaitAsync(Path.Combine(folder, "owner.lock"), TimeSpan.FromSeconds(2), cancellation)
            ?? throw new ServeException(
                $"Another sysrisk serve is using {folder}. To share its work, set AzureWebJobsStorage to the text of the " +
                "connection-string file there. Otherwise choose another --data folder.");

        Azurite? azurite = null;
        try
        {
            string key = await AccountKeyAsync(folder, cancellation);
            azurite = new Azurite(AzuritePackage.Start(await CommandAsync(script, folder, key, cancellation)), folderLock, folder);
            if (await Task.WhenAny(azurite._listening.Task, azurite.Exited).WaitAsync(cancellation) == azurite.Exited)
            {
                throw new ServeException($"Azurite did not start:{Environment.NewLine}{azurite.LastWords}");
            }

            azurite.ConnectionString = $"DefaultEndpointsProtocol=http;AccountName={Account};AccountKey={key};"
                + string.Join(';', Services.Select(service => $"{service}Endpoint={azurite._endpoints[service]}/{Account}"));
            await File.WriteAllTextAsync(Path.Combine(folder, "connection-string"), azurite.ConnectionString, cancellation);
            return azurite;
        }
        catch
        {
            await (azurite?.DisposeAsync() ?? folderLock.DisposeAsync());
            throw;
        }
    }

    /// <exception cref="ServeException">Its data could not be saved.</exception>
    public async Task StopAsync()
    {
        _process.StandardInput.Close();
        await Exited;
        if (SaveFault is not null || _process.ExitCode != 0)
        {
            throw new ServeException(
                $"Storage in {_folder} was not saved ({SaveFault ?? $"Azurite ended with code {_process.ExitCode}"}). What came after the last save is lost: "
                + "make room, start again, and see that GET /api/drops has the latest uploads.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        _process.StandardInput.Close();
        await Exited;
        _process.Dispose();
        await _folderLock.DisposeAsync();
    }

    /// <summary>Azurite's default key is public, and would open the data to every user of the machine.</summary>
    private static async Task<string> AccountKeyAsync(string folder, CancellationToken cancellation)
    {
        string path = Path.Combine(folder, "account-key");
        if (!File.Exists(path))
        {
            await File.WriteAllTextAsync(path, Convert.ToBase64String(RandomNumberGenerator.GetBytes(64)), cancellation);
        }

        return await File.ReadAllTextAsync(path, cancellation);
    }

    private static async Task<ProcessStartInfo> CommandAsync(string script, string folder, string key, CancellationToken cancellation)
    {
        string host = Path.Combine(folder, "azurite-host.cjs");
        await using (Stream source = typeof(Azurite).Assembly.GetManifestResourceStream("azurite-host.cjs")!)
        await using (FileStream copy = File.Create(host))
        {
            await source.CopyToAsync(copy, cancellation);
        }

        string[] arguments =
        [
            host, Path.Combine(folder, "azurite.pid"), script,
            "--location", folder, "--silent", "--skipApiVersionCheck", "--disableTelemetry",
            .. Services.Select(service => service.ToLowerInvariant())
                .SelectMany(service => (string[])[$"--{service}Host", "127.0.0.1", $"--{service}Port", "0"]),
        ];
        return new ProcessStartInfo("node", arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["AZURITE_ACCOUNTS"] = $"{Account}:{key}" },
        };
    }

    [GeneratedRegex(@"Azurite (\w+) service is successfully listening at (\S+)")]
    private static partial Regex ListeningLine();

    private void Hear(string? line)
    {
        const int LinesKept = 20;
        _lastWords.Enqueue(line ?? "");
        if (_lastWords.Count > LinesKept)
        {
            _lastWords.TryDequeue(out _);
        }

        if (line?.StartsWith(SaveLine, StringComparison.Ordinal) == true)
        {
            _saveFault = line[SaveLine.Length..].Trim() is [_, ..] cause ? cause : null;
        }

        if (ListeningLine().Match(line ?? "") is { Success: true } match)
        {
            _endpoints[match.Groups[1].Value] = match.Groups[2].Value;
            if (_endpoints.Count == Services.Length)
            {
                _listening.TrySetResult();
            }
        }
    }
}
