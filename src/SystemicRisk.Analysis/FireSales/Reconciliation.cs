using SystemicRisk.Analysis.Samples;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>
/// Holds each filer's asset classes against its total assets. After a change of form, an item that is counted twice shows
/// as a gap, and one that is no longer counted shows as growth in the residual classes.
/// </summary>
internal sealed class Reconciliation(FireSaleSettings settings, RunContext context, bool isOfFilings, ResultWriter results)
{
    private (Quarter Quarter, double Share)? _lastUnclassified;

    /// <summary>In order of quarter, raises the notices for one quarter's sample, and for the larger filers that it passes over for want of capital.</summary>
    public void Check(Quarter quarter, IReadOnlyList<Filer> sample, IEnumerable<Filer> withoutCapital)
    {
        // Naming firms in every quarter of a long history would bury the other notices.
        void Report(IEnumerable<Filer> filers, string text, Func<Filer, string> figure, NoticeTopic topic = NoticeTopic.General)
        {
            if (filers.Select(filer => $"{Spelling.Clip(filer.Firm.Name)} ({figure(filer)})").ToList() is [_, ..] names)
            {
                var firms = filers.Select(filer => filer.Firm);
                results.Note(NoticeKind.DataQuality, topic, quarter == context.Quarter ? $"{text}: {Prose.List(names)}." : $"{text}.", quarter, firms);
            }
        }

        List<Filer> off = [.. sample.Where(filer => Math.Abs(filer.Holdings.Gap) > settings.ReconciliationTolerance)];
        Report(
            off,
            $"The asset classes of some filers miss their total assets by more than {settings.ReconciliationTolerance:0.#%}, and are scaled to fit",
            filer => $"{filer.Firm.Key}, {filer.Holdings.Gap:+0.0%;-0.0%}",
            NoticeTopic.FailedIdentity);
        if (quarter == context.Quarter && off.Count * 2 < sample.Count)
        {
            DoubtLargeGaps(off, sample.Sum(filer => filer.Seller!.Bank.Assets));
        }

        Report(
            sample.Where(filer => filer.Holdings.Unclassified > settings.UnclassifiedTolerance),
            $"Some filers have more than {settings.UnclassifiedTolerance:0.#%} of their assets in the residual classes, which take all that {HoldingsMapping.File} does not name",
            filer => $"{filer.Firm.Key}, {filer.Holdings.Unclassified:0%}");
        string lacking = isOfFilings ? "Filers without positive tier 1 capital" : "Banks without positive equity";
        Report(withoutCapital.Where(filer => filer.ReportsCapital), $"{lacking} below their total assets are left out", filer => filer.Firm.Key, NoticeTopic.FirmsLeftOut);
        Report(withoutCapital.Where(filer => !filer.ReportsCapital), "Filers whose tier 1 capital is not reported are left out", filer => filer.Firm.Key, NoticeTopic.FirmsLeftOut);

        double unclassified = Unclassified(sample);
        if (_lastUnclassified is var (before, share) && quarter - before == 1 && unclassified - share > settings.ReconciliationTolerance)
        {
            results.Warn($"The residual classes grow from {share:0%} to {unclassified:0%} of all assets. If the form has new items, {HoldingsMapping.File} needs their codes.", quarter);
        }

        _lastUnclassified = (quarter, unclassified);
    }

    public void Write(Quarter quarter, IReadOnlyList<Filer> sample)
    {
        results.Add(quarter, BankSaleMetrics.LargestReconciliationGap, sample.Max(filer => Math.Abs(filer.Holdings.Gap)));
        results.Add(quarter, BankSaleMetrics.UnclassifiedShare, Unclassified(sample));
        foreach (var filer in quarter == context.Quarter ? sample : [])
        {
            results.Add(quarter, filer.Firm.Key, BankSaleMetrics.ReconciliationGap, filer.Holdings.Gap);
            results.Add(quarter, filer.Firm.Key, BankSaleMetrics.UnclassifiedShare, filer.Holdings.Unclassified);
        }
    }

    /// <summary>Where most filers add up, the mapping is sound, and a large one that misses by twice the tolerance has a wrong item.</summary>
    private void DoubtLargeGaps(List<Filer> off, double assets)
    {
        bool IsInDoubt(Filer filer) =>
            context.InputNotices.Any(notice => notice.IsDoubt && notice.AppliesTo(context.Quarter) && notice.Firms.Any(firm => firm.Key == filer.Firm.Key));

        var large = off.Where(filer => filer.Seller!.Bank.Assets >= LargeFirms.LeastShare * assets && Math.Abs(filer.Holdings.Gap) > 2 * settings.ReconciliationTolerance);
        foreach (var filer in large.Where(filer => !IsInDoubt(filer)))
        {
            string files = string.Join(" and ", context.Data.TablesOf(InputKind.Y9c, context.Quarter));
            string text = $"{files}: the asset items of {Spelling.Clip(filer.Firm.Name)} ({filer.Firm.Key}) miss its total assets by {filer.Holdings.Gap:+0%;-0%}. "
                + "Check its row against the firm's own report, and correct the file if it is wrong.";
            results.Note(NoticeKind.DataQuality, NoticeTopic.BrokenBooks, text, context.Quarter, [filer.Firm]);
        }
    }

    private static double Unclassified(IReadOnlyList<Filer> sample) =>
        sample.Sum(filer => filer.Holdings.Unclassified * filer.Seller!.Bank.Assets) / sample.Sum(filer => filer.Seller!.Bank.Assets);
}
