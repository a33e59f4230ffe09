using System.Diagnostics;
using System.Formats.Tar;

namespace SystemicRisk.Benchmarks;

/// <summary>A build of <c>sysrisk</c>. Both releases are made by the same <c>dotnet publish</c>, under <c>artifacts/benchmarks</c>.</summary>
internal sealed record Build(string Name, string Folder)
{
    public const string FirstRelease = "56bc8f9";

    private static readonly Lazy<string> Root = new(() => Run(AppContext.BaseDirectory, "git", "rev-parse", "--show-toplevel").Trim());

    /// <summary>What <c>dotnet run</c> starts, which is not compiled ahead of time.</summary>
    public static Build Plain { get; } = new("this checkout, not precompiled", AppContext.BaseDirectory);

    public string Assembly => Path.Combine(Folder, "SystemicRisk.Cli.dll");

    public static Build Current() => Publish("this checkout", Root.Value, Kept("current"));

    public static Build Released(string commit)
    {
        var built = new Build(commit, Kept(commit));
        if (File.Exists(built.Assembly))
        {
            return built;
        }

        // Outside the checkout, or it would take this one's build settings.
        using var source = new Scratch();
        Run(Root.Value, "git", "archive", "--output", source["source.tar"], commit);
        TarFile.ExtractToDirectory(source["source.tar"], source[""], overwriteFiles: false);
        return Publish(commit, source[""], built.Folder);
    }

    private static string Kept(string name) => Path.Combine(Root.Value, "artifacts", "benchmarks", name);

    private static Build Publish(string name, string source, string folder)
    {
        Run(source, "dotnet", "publish", "src/SystemicRisk.Cli", "--output", folder, "--disable-build-servers", "-p:RunAnalyzers=false", "-p:NuGetAudit=false");
        return new(name, folder);
    }

    private static string Run(string folder, string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { WorkingDirectory = folder, RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} {arguments[0]} failed:\n{output}");
    }
}
