using SystemicRisk.Analysis;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Review;

/// <summary>The rules by which a report is in doubt. How far a new quarter has moved is not among them: a crisis is when the report matters most.</summary>
internal static class HoldReasons
{
    /// <summary>The run's doubts, but for those that a report has already gone out with.</summary>
    public static IEnumerable<string> OfDoubts(RunRecord run, IEnumerable<Notice> accepted) => run.Doubts
        .ExceptBy(accepted.Select(notice => notice.Text), doubt => doubt.Text, StringComparer.OrdinalIgnoreCase)
        .Select(doubt => doubt.Topic == NoticeTopic.UnexplainedExit ? $"{doubt.Text} No input says why." : doubt.Text);

    /// <summary>The headlines that a revision takes away, or moves by more than a share of the value that was mailed.</summary>
    public static IEnumerable<string> OfRevision(RunRecord run, RunRecord mailed, double share)
    {
        ILookup<(string, string), Headline> revised = Headlines.Of(run).ToLookup(headline => (headline.Measure, headline.Metric));
        foreach (Headline before in Headlines.Of(mailed))
        {
            // The figure of the same variant, or else of the one that now stands in for it.
            Headline? now = revised[(before.Measure, before.Metric)].OrderBy(headline => headline.Variant != before.Variant).FirstOrDefault();
            if (now is null)
            {
                yield return $"This revision has no {before.Label}. Run {mailed.Id} gave {before.Text}.";
            }
            else if (Math.Abs(now.Value - before.Value) > share * Math.Abs(before.Value) && now.Text != before.Text)
            {
                yield return $"This revision moves {now.Label} to {now.Text}, from {before.Text} in run {mailed.Id}: by more than {100 * share:0.#}% of its value.";
            }
        }
    }
}
