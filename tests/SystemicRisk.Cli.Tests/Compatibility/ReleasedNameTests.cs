using System.Reflection;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text.RegularExpressions;
using SystemicRisk.Analysis;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Cli.Tests.Compatibility;

/// <summary>Whatever a user's script, program, settings or storage may name since a release is still there.</summary>
public sealed partial class ReleasedNameTests
{
    private static readonly string[] Libraries = ["Measures", "Sources", "Analysis", "Reports", "Pipeline"];

    [Fact]
    public async Task CommandsAndFlags()
    {
        List<string> offered = [];
        string help = (await Workspace.RunAsync("--help")).Output;
        offered.AddRange(Flags(help).Select(flag => $"sysrisk {flag}"));
        foreach (string command in FirstWord().Matches(help.Split("Commands:")[1]).Select(match => match.Groups[1].Value))
        {
            offered.Add($"sysrisk {command}");
            offered.AddRange(Flags((await Workspace.RunAsync(command, "--help")).Output).Select(flag => $"sysrisk {command} {flag}"));
        }

        Baseline.AssertKept("commands.txt", offered);
    }

    /// <summary>The pipeline's tests hold the OpenAPI description to the routes that are served, and to their answers.</summary>
    [Fact]
    public void RoutesWithTheirParametersAndFields() => Baseline.AssertKept("routes.txt", RouteNames.All());

    [Fact]
    public void SettingsAndPipelineConfiguration() => Baseline.AssertKept("settings.txt", SettingNames.OfAnalysis().Concat(SettingNames.OfPipeline()));

    /// <summary>A user's file that replaces no template is refused, so none may be renamed.</summary>
    [Fact]
    public void TemplateFiles() => Baseline.AssertKept("templates.txt", Templates.Default.Names);

    /// <summary>The analyzer that guards public members sees neither a lost base type nor a new member that callers must supply.</summary>
    [Fact]
    public void WhatPublicTypesInheritAndDemand()
    {
        var types = Libraries.SelectMany(library => Assembly.Load($"SystemicRisk.{library}").GetExportedTypes()).ToList();
        var inherited = types.SelectMany(type => Ancestors(type).Select(ancestor => $"{type} is {ancestor}"));
        var demanded = types.Where(CanBeMadeByUsers).Select(type => $"{type} demands [{string.Join(", ", Demands(type))}]");

        // It would also hold a constant to its value, so the formats' versions are listed here, by name alone.
        var versions = types.SelectMany(type => type.GetFields())
            .Where(field => field.IsLiteral && field.Name.EndsWith("Version", StringComparison.Ordinal))
            .Select(field => $"{field.DeclaringType} has {field.Name}");
        Baseline.AssertKept("types.txt", [.. inherited, .. demanded, .. versions]);
    }

    /// <summary>A sample of a stored format stands for what users hold. Made anew, it would prove nothing.</summary>
    [Fact]
    public void StoredSamples()
    {
        var samples = Directory.EnumerateFiles(Path.Combine(SharedData.Repository, "tests"), "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(SharedData.Repository, path).Replace('\\', '/'))
            .Where(path => StoredSample().IsMatch(path) && !path.Contains("/bin/", StringComparison.Ordinal));
        Baseline.AssertKept("stored-samples.sha256", samples.Select(path => $"{Sha256(path)}  {path}"));
    }

    private static string Sha256(string path) => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(Path.Combine(SharedData.Repository, path))));

    private static IEnumerable<string> Flags(string help) =>
        FlagList().Matches(help).SelectMany(match => match.Groups[1].Value.Split(", "));

    private static List<Type> Ancestors(Type type)
    {
        if (type.IsEnum)
        {
            return [];
        }

        List<Type> ancestors = [.. type.GetInterfaces().Where(contract => contract.IsVisible)];
        for (var parent = type.BaseType; parent is not null && parent != typeof(object); parent = parent.BaseType)
        {
            ancestors.Add(parent);
        }

        return ancestors;
    }

    private static bool CanBeMadeByUsers(Type type) =>
        type.IsInterface || type.GetConstructors(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic).Any(maker => maker.IsPublic || maker.IsFamily);

    private static IEnumerable<string> Demands(Type type) => type.GetMembers(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
        .Where(member => member is MethodInfo { IsAbstract: true } || (member is not Type && member.IsDefined(typeof(RequiredMemberAttribute))))
        .Select(member => member.Name)
        .Order(StringComparer.Ordinal);

    [GeneratedRegex(@"^  ([a-z][a-z-]*)", RegexOptions.Multiline)]
    private static partial Regex FirstWord();

    [GeneratedRegex(@"^  (-[-\w?]+(?:, -[-\w?]+)*)", RegexOptions.Multiline)]
    private static partial Regex FlagList();

    [GeneratedRegex(@"/Fixtures/.*-(v|format-)\d+\.[^/]+$")]
    private static partial Regex StoredSample();
}
