using NetArchTest.Rules;

namespace SystemicRisk.Pipeline.Tests;

/// <summary>The folders of Pipeline depend on each other one way, as docs/architecture.md lists them.</summary>
public class FolderTests
{
    private const string Root = "SystemicRisk.Pipeline";

    /// <summary>Each may use those before it.</summary>
    private static readonly string[] Folders = ["Gate", "Configuration", "Storage", "Drops", "Runs", "Mail", "Review", "Orchestration", "Fetching", "Explore", "Transfer", "Http"];

    /// <summary>They stand above every folder. The other types outside a folder are small tools, which stand below.</summary>
    private static readonly string[] Wiring = [nameof(PipelineServices), nameof(Triggers), nameof(Sweeper)];

    public static TheoryData<string> Layers => [.. Folders];

    private static Types Pipeline => Types.InAssembly(typeof(Triggers).Assembly);

    [Theory]
    [MemberData(nameof(Layers))]
    public void A_folder_uses_none_that_comes_after_it(string folder) =>
        AssertNoneUses(Pipeline.That().ResideInNamespace($"{Root}.{folder}"), [.. Folders.SkipWhile(other => other != folder).Skip(1).Concat(Wiring).Select(name => $"{Root}.{name}")]);

    [Fact]
    public void The_small_tools_use_no_folder() =>
        AssertNoneUses(Pipeline.That().HaveName(nameof(Compute), nameof(Excerpt), nameof(Faults), nameof(HostCondition), nameof(Log)), [.. Folders.Select(name => $"{Root}.{name}")]);

    [Fact]
    public void Every_folder_has_its_place() => Assert.Equal(
        Folders.Order(),
        typeof(Triggers).Assembly.GetTypes().Select(type => type.Namespace).Where(name => name?.StartsWith($"{Root}.", StringComparison.Ordinal) == true).Select(name => name!.Split('.')[2]).Distinct().Order());

    [Fact]
    public void The_gate_uses_no_storage_and_no_clock() =>
        AssertNoneUses(Pipeline.That().ResideInNamespace($"{Root}.Gate"), ["Azure", "System.IO", "System.Threading.Tasks", "System.TimeProvider", "Microsoft.Extensions"]);

    private static void AssertNoneUses(PredicateList types, string[] forbidden)
    {
        Assert.NotEmpty(types.GetTypes());
        Assert.Empty(types.ShouldNot().HaveDependencyOnAny(forbidden).GetResult().FailingTypes.Select(type => $"{type.FullName}: {type.Explanation}"));
    }
}
