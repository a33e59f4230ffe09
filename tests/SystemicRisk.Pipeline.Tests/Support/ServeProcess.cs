using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;
using SystemicRisk.Cli.Serve;

namespace SystemicRisk.Pipeline.Tests.Support;

/// <summary>The real <c>sysrisk serve</c>, in a process of its own.</summary>
internal sealed partial class ServeProcess : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _lines = [];

    public ServeProcess(string dataFolder, Dictionary<string, string?> settings, Action<string, ServeProcess>? onLine = null)
        : this(["serve", "--data", dataFolder], settings, onLine)
    {
    }

    public ServeProcess(string[] command, Dictionary<string, string?> settings, Action<string, ServeProcess>? onLine = null)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(ServeApp).Assembly.Location, .. command, "--port", "0"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["AzureWebJobsStorage"] = null,
                ["SYSRISK_KEY"] = ApiClient.Key,
                ["Serve__LockSeconds"] = "10",
                ["Logging__LogLevel__SystemicRisk"] = "Debug",
            },
        };
        foreach ((string name, string? value) in settings)
        {
            start.Environment[name.Replace(":", "__", StringComparison.Ordinal)] = value;
        }

        void Hear(object sender, DataReceivedEventArgs line)
        {
            _lines.Enqueue(line.Data ?? "");
            onLine?.Invoke(line.Data ?? "", this);
        }

        _process = Process.Start(start)!;
        _process.OutputDataReceived += Hear;
        _process.ErrorDataReceived += Hear;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public int Id => _process.Id;

    public string Output => string.Join('\n', _lines);

    public async Task<ApiClient> ListeningAsync()
    {
        await SaidAsync("Listening: ");
        return new(Address().Match(Output).Groups[1].Value);
    }

    public async Task SaidAsync(string words)
    {
        await Eventually.TrueAsync($"serve to say '{words}'", () => _process.HasExited || Output.Contains(words, StringComparison.Ordinal));
        Assert.False(_process.HasExited, Output);
    }

    public async Task<int> ExitCodeAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(5));
        return _process.ExitCode;
    }

    /// <summary>Ends it with no chance to tidy up.</summary>
    public void Kill() => _process.Kill();

    /// <summary>Asks it to stop, as a service manager would.</summary>
    public void Terminate() => Process.Start("sh", ["-c", $"kill -TERM {Id}"]).Dispose();

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    [GeneratedRegex(@"Listening: (http://127\.0\.0\.1:\d+)")]
    private static partial Regex Address();
}
