using System.Diagnostics;

namespace SystemicRisk.Cli.Tests;

[Collection(nameof(DemoRun))]
public class CoreCountTests(DemoRun demo)
{
    /// <summary>Each of these variants spreads its own work over the cores, and the Granger months are cut up by their number.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public async Task Results_are_the_same_to_the_bit_on_any_number_of_cores(int cores)
    {
        using var work = new Workspace();
        string[] arguments = ["report", demo["drops"], "--out", work["out"], "--no-pdf", "--only", "granger:benchmark,nvi:benchmark,fire-sale:benchmark,clearing:benchmark,market"];
        using Process tool = Process.Start(new ProcessStartInfo("dotnet", [typeof(CommandLine).Assembly.Location, .. arguments])
        {
            RedirectStandardError = true,
            Environment = { ["DOTNET_PROCESSOR_COUNT"] = $"{cores}" },
        })!;
        string error = await tool.StandardError.ReadToEndAsync();
        await tool.WaitForExitAsync();
        Assert.True(tool.ExitCode == 0, error);

        var results = Workspace.Results(work["out/results.csv"]);
        Assert.Equal(5, results.Keys.DistinctBy(key => key[..key.IndexOf(',')]).Count());
        Assert.DoesNotContain(results, row => demo.Results[row.Key] != row.Value);
    }
}
