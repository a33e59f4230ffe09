using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Review;

/// <summary>Which automatic runs wait for a person.</summary>
internal enum HoldPolicy
{
    OnDoubt,
    Always,
    Never,
}

internal static class HoldPolicies
{
    private static readonly Dictionary<string, HoldPolicy> ByName = new(StringComparer.OrdinalIgnoreCase)
    {
        ["on-doubt"] = HoldPolicy.OnDoubt,
        ["always"] = HoldPolicy.Always,
        ["never"] = HoldPolicy.Never,
    };

    /// <exception cref="ConfigurationException">The setting names no policy.</exception>
    public static HoldPolicy Parse(string name) => ByName.TryGetValue(name, out HoldPolicy policy)
        ? policy
        : throw new ConfigurationException($"{PipelineOptions.Section}__{nameof(PipelineOptions.Hold)}: {Spelling.Unknown("value", name, ByName.Keys)}");
}
