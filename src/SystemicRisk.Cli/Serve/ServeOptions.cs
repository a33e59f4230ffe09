using SystemicRisk.Pipeline.Configuration;

namespace SystemicRisk.Cli.Serve;

/// <summary>The <c>Serve</c> configuration section: what <c>host.json</c> and the platform settle in Azure.</summary>
internal sealed class ServeOptions
{
    public const string Section = "Serve";

    /// <summary>How long the work of a process that has died stays its own. The engine renews its hold every five seconds.</summary>
    public double LockSeconds { get; set; } = 30;

    /// <summary>The longest wait between looks at an empty queue.</summary>
    public double PollSeconds { get; set; } = 1;

    /// <summary>Short, because the blob listener can skip a blob that is written while it scans (Azure/azure-sdk-for-net#62763).</summary>
    public double SweepSeconds { get; set; } = 30;

    /// <summary>How many activities this process runs at once.</summary>
    public int Activities { get; set; } = Math.Max(2, Environment.ProcessorCount);

    /// <summary>With less than this to spare on the disk of its own Azurite, <c>serve</c> takes no more work.</summary>
    public int LeastFreeMegabytes { get; set; } = 200;

    public void Check()
    {
        OptionsBinder.RequireRange($"{Section}__{nameof(LeastFreeMegabytes)}", LeastFreeMegabytes, 0, int.MaxValue);
        OptionsBinder.RequireRange($"{Section}__{nameof(LockSeconds)}", LockSeconds, 10, 3600);
        OptionsBinder.RequireRange($"{Section}__{nameof(PollSeconds)}", PollSeconds, 0.05, 60);
        OptionsBinder.RequireRange($"{Section}__{nameof(SweepSeconds)}", SweepSeconds, 0.5, 86_400);
        OptionsBinder.RequireRange($"{Section}__{nameof(Activities)}", Activities, 1, 256);
    }
}
