using System.Text.Json.Nodes;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>A row that differs between two runs. A side that has no such row is null.</summary>
internal readonly record struct RowChange(Period Period, string Entity, string Metric, double? From, double? To);

/// <summary>A setting that differs between two runs.</summary>
internal sealed record SettingChange(string Setting, JsonNode? From, JsonNode? To);

/// <summary>What differs between two runs.</summary>
internal static class RunChanges
{
    /// <summary>The inputs of one run that another does not have, or reads under other statements.</summary>
    public static IReadOnlyList<RunInput> InputsOnlyIn(RunDefinition run, RunDefinition other) =>
        [.. run.Inputs.ExceptBy(other.Inputs.Select(input => input.Identity()), input => input.Identity())];

    public static IEnumerable<SettingChange> Settings(JsonNode? from, JsonNode? to, string path = "") => (from, to) switch
    {
        (JsonObject before, JsonObject after) => before.Concat(after).Select(pair => pair.Key).Distinct()
            .SelectMany(key => Settings(before[key], after[key], path.Length == 0 ? key : $"{path}.{key}")),
        _ => JsonNode.DeepEquals(from, to) ? [] : [new(path, from, to)],
    };

    /// <summary>Walks two variants' rows together, which are both in order of period, entity and metric.</summary>
    public static IEnumerable<RowChange> Rows(ResultRows from, ResultRows to)
    {
        int left = 0, right = 0;
        while (left < from.Count || right < to.Count)
        {
            int order = left == from.Count ? 1 : right == to.Count ? -1 : Compare(from[left], to[right]);
            ResultRow row = order <= 0 ? from[left] : to[right];
            double? before = order <= 0 ? from[left++].Value : null;
            double? after = order >= 0 ? to[right++].Value : null;
            if (before != after)
            {
                yield return new(row.Period, row.Entity, row.Metric, before, after);
            }
        }
    }

    private static int Compare(ResultRow left, ResultRow right) =>
        left.Period != right.Period ? left.Period.CompareTo(right.Period)
        : left.Entity != right.Entity ? string.CompareOrdinal(left.Entity, right.Entity)
        : string.CompareOrdinal(left.Metric, right.Metric);
}
