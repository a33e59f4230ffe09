using SystemicRisk.TestSupport;

namespace SystemicRisk.Cli.Tests.Compatibility;

/// <summary>A list in the <c>compatibility</c> folder: what releases have offered, one thing to a line.</summary>
internal static class Baseline
{
    /// <summary>Fails where a released line is no longer offered. New lines pass, and <c>.ci/renew-baseline</c> adds them.</summary>
    public static void AssertKept(string name, IEnumerable<string> offered)
    {
        string path = Path.Combine(SharedData.Repository, "compatibility", name);
        string[] released = File.ReadAllLines(path);
        var now = offered.ToHashSet();
        string[] gone = [.. released.Where(line => !now.Contains(line))];
        Assert.True(gone.Length == 0, $"These lines of compatibility/{name} were released and no longer hold:\n{string.Join('\n', gone)}");

        if (Environment.GetEnvironmentVariable("SYSRISK_RENEW_BASELINE") == "1")
        {
            File.WriteAllText(path, string.Concat(now.Order(StringComparer.Ordinal).Select(line => line + "\n")));
        }
        else
        {
            Assert.NotEmpty(released);
        }
    }
}
