using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>A notice on a run's own quarter, and the key of the variant that it is about, if any.</summary>
internal sealed record Finding(NoticeTopic Topic, string Text, string? Variant = null);

/// <summary>What only a run's results can show.</summary>
/// <param name="Notices">For its report to state.</param>
/// <param name="Doubts">For the gate.</param>
internal sealed record Findings(IReadOnlyList<Finding> Notices, IReadOnlyList<Doubt> Doubts)
{
    public static Findings None { get; } = new([], []);

    /// <summary>A notice goes with its variant where the run has that, so that an edition without the measure leaves it out.</summary>
    public RunRecord StatedIn(RunRecord run)
    {
        ILookup<string?, Notice> added = Notices.ToLookup(
            found => run.Results.Any(result => result.Key == found.Variant) ? found.Variant : null,
            found => new Notice(NoticeKind.DataQuality, found.Text, [run.Quarter]) { Topic = found.Topic });
        return Notices.Count == 0 ? run : run with
        {
            Notices = [.. run.Notices.Union(added[null])],
            Results = new(run.Results.Select(result => result with { Notices = [.. result.Notices.Union(added[result.Key])] })),
        };
    }
}
