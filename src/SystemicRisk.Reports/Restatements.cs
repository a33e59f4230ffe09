using MathNet.Numerics.Statistics;
using SystemicRisk.Analysis;
using SystemicRisk.Reports.Composition;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports;

/// <summary>What the stakeholders were last told.</summary>
/// <param name="Quarter">Its quarter.</param>
/// <param name="Headlines">The figures on its first page.</param>
/// <param name="Results">At least the variants of those figures.</param>
public sealed record MailedReport(Quarter Quarter, IReadOnlyList<Headline> Headlines, ResultSet Results);

/// <summary>The past stays put: a run gives the headlines of a mailed report, and their histories, as that report printed them.</summary>
public static class Restatements
{
    /// <summary>A notice for each headline that differs in some period, with the key of the variant that is to state it.</summary>
    /// <param name="run">The new run.</param>
    /// <param name="mailed">A report on the same quarter or an earlier one.</param>
    /// <param name="largeShare">A figure that moves by more than this share of its mailed value is a doubt, unless a declared change explains it.</param>
    /// <exception cref="InputException">A wording template is refused.</exception>
    public static IReadOnlyList<(string Variant, Notice Notice)> Of(RunRecord run, MailedReport mailed, double largeShare)
    {
        var edition = new Edition(run, null);
        return
        [
            .. from headline in mailed.Headlines
               let notice = Of(edition, mailed, headline, largeShare)
               where notice is not null
               select ($"{headline.Measure}:{headline.Variant}", notice),
        ];
    }

    private static Notice? Of(Edition edition, MailedReport mailed, Headline headline, double largeShare)
    {
        var (run, words) = (edition.Run, edition.SummaryWords);
        Notice Stated(bool isLarge, string text) =>
            new(NoticeKind.DataQuality, text, [run.Quarter]) { Topic = isLarge ? NoticeTopic.LargeRestatement : NoticeTopic.Restatement };

        // A later report need not have every figure of an earlier one. A revision must, from the same variant or from one that stands in for it.
        bool isRevision = mailed.Quarter == run.Quarter;
        var figure = edition.Indicators.FirstOrDefault(one => (one.Headline.Measure, one.Headline.Metric) == (headline.Measure, headline.Metric))?.Figure;
        if (isRevision && figure?.Result.Value(headline.Period, headline.Metric) is null)
        {
            return Stated(isLarge: true, words["restated_gone", new { headline.Label, Period = headline.Period.InWords(), Before = headline.Text }]);
        }

        var then = mailed.Results.Find(headline.Measure, headline.Variant);
        var now = isRevision ? figure!.Result : run.Results.Find(headline.Measure, headline.Variant);
        if (figure is null || then is null || now is null)
        {
            return null;
        }

        string Printed(double value) => figure.Format.Fitting(value).Of(value);

        // A figure that was near zero long ago has not moved greatly by doubling.
        var history = then.Series(headline.Metric);
        double usual = history.Select(point => Math.Abs(point.Value)).Median();
        var changes = (
            from before in history
            let value = now.Value(before.Period, headline.Metric) ?? before.Value
            let format = figure.Format.Fitting([before.Value, value])
            where format.Of(value) != format.Of(before.Value)
            let share = Math.Abs(value - before.Value) / Math.Max(Math.Abs(before.Value), before.Period == headline.Period ? 0 : usual)
            let isLarge = share > largeShare && !IsDeclared(then, now, before.Period)
            orderby isLarge descending, before.Period == headline.Period descending, share descending
            select (before.Period, Before: Printed(before.Value), Value: Printed(value), IsLarge: isLarge)).ToList();
        return changes is not [var first, ..] ? null : Stated(first.IsLarge, words["restated", new
        {
            figure.Label,
            Period = first.Period.InWords(),
            first.Value,
            first.Before,
            Others = changes.Count - 1,
            Monthly = !first.Period.IsQuarter,
        }]);
    }

    /// <summary>A declaration explains a change once: in the first report that states it.</summary>
    private static bool IsDeclared(VariantResult then, VariantResult now, Period period) => now.Notices.Any(notice =>
        (notice.Topic == NoticeTopic.NewHistory || (notice.Topic == NoticeTopic.DeclaredBreak && period.Quarter >= notice.Periods[0].Quarter))
        && !then.Notices.Any(known => known.Topic == notice.Topic && known.Periods.SequenceEqual(notice.Periods)));
}
