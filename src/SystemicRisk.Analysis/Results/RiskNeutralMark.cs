using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>The notice that every variant carries whose figures rest on risk-neutral probabilities.</summary>
internal static class RiskNeutralMark
{
    /// <summary>For a variant that uses the dataset's EDFs. There is none where all of them are real-world.</summary>
    public static IEnumerable<Notice> Of(RunContext context) => context.InputNotices.Where(IsOne);

    /// <summary>For a second-stage variant, which rests on whatever the results that it reads rest on.</summary>
    public static IEnumerable<Notice> Inherited(RunContext context, Variant variant) =>
        variant.Reads.Count > 0 && variant.Needs.Any(need => need.AnyOf.Contains(InputKind.Edf))
            ? Of(context)
            : context.Earlier.Where(result => variant.Reads.Contains(result.Key)).SelectMany(result => result.Notices).Where(IsOne).Distinct();

    private static bool IsOne(Notice notice) => notice.Topic == NoticeTopic.RiskNeutral;
}
