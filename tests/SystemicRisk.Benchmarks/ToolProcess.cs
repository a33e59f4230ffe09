using System.Collections.Concurrent;
using System.Diagnostics;

namespace SystemicRisk.Benchmarks;

/// <summary><c>sysrisk</c> in a process of its own, with what it has said and what it has used.</summary>
internal sealed class ToolProcess : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _lines = [];

    public ToolProcess(Build build, IEnumerable<string> arguments, params IEnumerable<(string Name, string? Value)> environment)
    {
        var start = new ProcessStartInfo("dotnet", [build.Assembly, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string? value) in environment)
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public IReadOnlyCollection<string> Lines => _lines;

    /// <summary>Runs a command to its end, which must be a success.</summary>
    public static (double Seconds, Usage Usage) Run(Build build, params IEnumerable<string> arguments)
    {
        var clock = Stopwatch.StartNew();
        using var tool = new ToolProcess(build, arguments);
        Usage usage = default;
        while (!tool._process.WaitForExit(20))
        {
            usage = Usage.Of(tool._process) ?? usage;
        }

        tool._process.WaitForExit();
        return tool._process.ExitCode == 0 ? (clock.Elapsed.TotalSeconds, usage) : throw tool.Failure();
    }

    /// <summary>What a process that should still be running has used so far.</summary>
    public Usage Used() => Usage.Of(_process) ?? throw Failure();

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private InvalidOperationException Failure() => new($"sysrisk has ended:\n{string.Join('\n', _lines.TakeLast(20))}");
}

/// <summary>A process's time on all cores, and the system's own high-water mark of its memory.</summary>
internal readonly record struct Usage(double CpuSeconds, long PeakBytes)
{
    /// <summary>Null once the process has exited, which takes both figures with it.</summary>
    public static Usage? Of(Process process)
    {
        try
        {
            process.Refresh();
            return new Usage(process.TotalProcessorTime.TotalSeconds, process.PeakWorkingSet64) is { PeakBytes: > 0 } usage ? usage : null;
        }
        catch (Exception gone) when (gone is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return null;
        }
    }

    public override string ToString() => $"{CpuSeconds:F1} s of CPU, {PeakBytes / 1e6:N0} MB at the peak";
}
