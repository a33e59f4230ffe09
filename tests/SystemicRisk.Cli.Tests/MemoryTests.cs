using System.Diagnostics;

namespace SystemicRisk.Cli.Tests;

/// <summary>The tool's real process under a limit on its heap, as in a small container.</summary>
public class MemoryTests
{
    [Theory]
    [InlineData(16)]
    [InlineData(24)]
    [InlineData(32)]
    public async Task Too_little_memory_ends_with_a_message(int mebibytes)
    {
        using var workspace = new Workspace();
        string file = workspace.Write("pd.csv", "date,id,pd\n" + string.Concat(Enumerable.Range(0, 400_000).Select(firm => $"2019-09-30,F{firm},0.01\n")));
        using Process tool = Process.Start(new ProcessStartInfo("dotnet", [typeof(CommandLine).Assembly.Location, "report", file, "--out", workspace["out"]])
        {
            RedirectStandardError = true,
            Environment = { ["DOTNET_GCHeapHardLimit"] = $"0x{mebibytes << 20:x}" },
        })!;
        string error = await tool.StandardError.ReadToEndAsync();
        await tool.WaitForExitAsync();
        Assert.InRange(tool.ExitCode, ExitCode.Failed, ExitCode.Refused);
        Assert.Matches(@"error: .* memory .*\s*$", error);
    }
}
