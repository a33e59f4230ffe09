using System.Diagnostics;
using System.Text.Json.Nodes;
using SystemicRisk.Pipeline.Tests.Support;
using Xunit.Abstractions;

namespace SystemicRisk.Functions.Tests;

/// <summary>Takes a folder of any size through the worker, within what a 2 GB instance of Flex Consumption leaves it.</summary>
public class InstanceTests(ITestOutputHelper output)
{
    private static readonly string? Folder = Environment.GetEnvironmentVariable("SYSRISK_SCALE_DROPS");

    [FolderFact]
    public async Task A_folder_is_reported_on_one_core_with_a_heap_of_one_and_a_half_gibibytes()
    {
        await using var storage = await LocalStorage.StartAsync();
        await using var host = await ExtensionHost.StartAsync(storage.ConnectionString, new()
        {
            ["DOTNET_PROCESSOR_COUNT"] = "1",
            ["DOTNET_GCHeapHardLimit"] = $"0x{1536L << 20:x}",
            ["SystemicRisk__QuietPeriodSeconds"] = "30",
        });
        Process worker = (await host.Channel.WorkerAsync()).Process;
        var clock = Stopwatch.StartNew();
        string[] files = Directory.GetFiles(Folder!, "*", SearchOption.AllDirectories);
        foreach (string file in files)
        {
            await using FileStream content = File.OpenRead(file);
            await host.DropAsync(Path.GetRelativePath(Folder!, file).Replace('\\', '/'), content);
        }

        JsonNode? run = null;
        using var stuck = new CancellationTokenSource(TimeSpan.FromHours(1));
        while ((bool?)run?["email"]!["done"] != true)
        {
            await Task.Delay(TimeSpan.FromSeconds(3), stuck.Token);
            string? id = (string?)(await host.Channel.JsonAsync("ListRuns", "runs"))["runs"]!.AsArray().FirstOrDefault()?["id"];
            run = id is null ? null : await host.Channel.JsonAsync("GetRun", $"runs/{id}");
        }

        Assert.Equal(1, host.Channel.WorkersStarted);
        output.WriteLine($"{clock.Elapsed.TotalSeconds:F0} s, of which the worker used {worker.TotalProcessorTime.TotalSeconds:F0} s of CPU, with a peak of {worker.PeakWorkingSet64 / 1e9:F2} GB");
        Assert.Equal(("completed", "[]", files.Length), ((string?)run!["status"], run["failed"]!.ToJsonString(), run["inputs"]!.AsArray().Count));
        Assert.DoesNotContain(host.Channel.Log, line => line.Contains(nameof(OutOfMemoryException), StringComparison.Ordinal));
    }

    private sealed class FolderFactAttribute : FactAttribute
    {
        public FolderFactAttribute() => Skip = Folder is null ? "Set SYSRISK_SCALE_DROPS to a folder of drops." : null;
    }
}
