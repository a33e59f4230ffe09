using System.Globalization;
using SystemicRisk.Pipeline.Gate;

namespace SystemicRisk.Pipeline.Tests.Gate.Model;

/// <summary>Random stories against the promises in <see cref="Diary"/>.</summary>
public class SequenceTests
{
    private const int ShortStory = 7, LongStory = 16;

    private static readonly int More = int.Parse(Environment.GetEnvironmentVariable("SYSRISK_SEQUENCES") ?? "0", CultureInfo.InvariantCulture);

    /// <summary>For each rule, a short story that goes wrong without it.</summary>
    private static readonly Dictionary<string, int> SeedOfRule = new()
    {
        ["WhatHasEndedStaysEnded"] = 23,
        ["ABenchmarkMustNotHaveFailed"] = 18,
        ["AHoldGivesWayToItsSuccessor"] = 9,
        ["AMessageGivesWayToALaterOne"] = 27,
        ["ARevisedReportStaysIn"] = 87,
        ["ItsInputsMustStand"] = 70,
        ["DoubtsNeedAPerson"] = 25,
        ["NewFilesAreCheckedFirst"] = 84,
        ["NobodyGetsItTwiceUnasked"] = 9,
        ["OneMessageGoesAtATime"] = 87,
    };

    public static TheoryData<string> Rules => [.. Rulebook.Rules.Select(rule => rule.Method.Name)];

    public static TheoryData<int, int> Stories
    {
        get
        {
            TheoryData<int, int> stories = [];
            SeedOfRule.Values.Distinct().ToList().ForEach(seed => stories.Add(seed, ShortStory));
            Enumerable.Range(1000, 1 + More).ToList().ForEach(seed => stories.Add(seed, LongStory));
            return stories;
        }
    }

    [Theory]
    [MemberData(nameof(Stories))]
    public async Task Every_promise_is_kept(int seed, int steps)
    {
        string? broken = await BrokenPromiseAsync(seed, steps, Rulebook.Rules);
        Assert.True(broken is null, broken);
    }

    /// <summary>A change to <see cref="Sequence"/> gives each seed another story. With <c>SYSRISK_SEQUENCES</c> set, this then looks for a new seed.</summary>
    [Theory]
    [MemberData(nameof(Rules))]
    public async Task A_promise_is_broken_without_the_rule(string rule)
    {
        List<Rule> others = [.. Rulebook.Rules.Where(other => other.Method.Name != rule)];
        int? found = await Enumerable.Range(0, More).Prepend(SeedOfRule.GetValueOrDefault(rule)).Select(seed => (int?)seed).ToAsyncEnumerable()
            .FirstOrDefaultAsync(async (seed, _) => await BrokenPromiseAsync(seed!.Value, ShortStory, others) is not null);
        Assert.Equal(SeedOfRule.GetValueOrDefault(rule, -1), found);
    }

    /// <summary>The promise and the story that broke it, or null.</summary>
    private static async Task<string?> BrokenPromiseAsync(int seed, int steps, IEnumerable<Rule> rules)
    {
        List<string> story = [];
        try
        {
            await Sequence.PlayAsync(seed, steps, rules, story);
            return null;
        }
        catch (BrokenPromiseException broken)
        {
            return $"Broken: {broken.Message}.\n{string.Join('\n', story)}";
        }
    }
}
