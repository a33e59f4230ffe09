using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reflection;
using System.Text.Json.Nodes;

namespace SystemicRisk.Functions.Tests;

/// <summary>The Bicep compiler from its NuGet package, at work on a copy of <c>infra</c>. It needs no Azure account.</summary>
internal static class Bicep
{
    public static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "infra");

    private static readonly Lazy<JsonNode[]> Predicted = new(() =>
    {
        Run("snapshot", "main.bicepparam", "--mode", "overwrite", "--subscription-id", $"{Guid.Empty}", "--resource-group", "sample", "--location", "westeurope");
        return [.. JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, "main.snapshot.json")))!["predictedResources"]!.AsArray().OfType<JsonNode>()];
    });

    private static readonly ConcurrentDictionary<string, string> Built = [];

    /// <summary>A template as ARM JSON. Building it runs the linter too.</summary>
    public static string Build(string file) => Built.GetOrAdd(file, _ => Run("build", file, "--stdout"));

    /// <summary>The resources of a type that the sample parameters would deploy, with every expression evaluated that can be without Azure.</summary>
    public static IEnumerable<JsonNode> Resources(string type) => Predicted.Value.Where(resource => (string?)resource["type"] == type);

    /// <summary>Returns what the compiler printed. A warning fails the test.</summary>
    private static string Run(params string[] arguments)
    {
        string path = typeof(Bicep).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(item => item.Key == "Bicep").Value!;
        using var bicep = Process.Start(new ProcessStartInfo(path, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        Task<string> diagnostics = bicep.StandardError.ReadToEndAsync();
        string output = bicep.StandardOutput.ReadToEnd();
        bicep.WaitForExit();
        Assert.True(bicep.ExitCode == 0 && diagnostics.Result.Length == 0, $"bicep {string.Join(' ', arguments)}: {diagnostics.Result}");
        return output;
    }
}
