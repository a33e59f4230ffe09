namespace SystemicRisk.Analysis;

/// <summary>Words that two kinds of notice hold. To tell notices apart, use <see cref="Sources.Notice.Topic"/>.</summary>
public static class NoticeTopics
{
    /// <summary>Begins each notice on a what-if scenario.</summary>
    public const string Scenario = "In the scenario";

    /// <summary>Stands in each notice on the capital ratios of a Granger network.</summary>
    public const string CapitalRatio = "capital ratio";
}
