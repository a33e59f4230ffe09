using SystemicRisk.Analysis;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Sections;

/// <summary>A result's notices, worded for the foot of the exhibit that they affect.</summary>
internal static class CaveatText
{
    // Every assumption behind the latest figure is stated. Notices of other kinds and times share what room is left.
    private const int Room = 900;

    /// <summary>For an exhibit of the latest period; null without notices.</summary>
    public static string? Caveats(this SectionContext context, VariantResult? result = null) => Write(context, (result ?? context.Result).Notices.Where(context.IsCurrent));

    /// <summary>For an exhibit of the whole history, so each notice is dated.</summary>
    public static string? CaveatsOverTime(this SectionContext context, VariantResult? result = null, Func<Notice, bool>? only = null) =>
        Write(context, (result ?? context.Result).Notices.Where(only ?? (_ => true)));

    /// <summary>What some variants assume or lack in one period, beyond what the benchmark does.</summary>
    public static string? CaveatsOfVariants(this SectionContext context, IEnumerable<VariantResult> variants, Period period) => Write(
        context,
        from result in variants
        from notice in result.Notices
        where notice.AppliesTo(period.Quarter) && !notice.IsBreak && !context.Result.Notices.Any(own => own.Text == notice.Text)
        group result.Variant by (notice.Kind, notice.Text) into same
        select new Notice(same.Key.Kind, $"{same.Key.Text.TrimEnd('.')} ({string.Join(", ", same.Distinct())})."));

    private static string? Write(SectionContext context, IEnumerable<Notice> notices)
    {
        var all = notices.Where(notice => notice.Kind != NoticeKind.Undefined)
            .OrderByDescending(context.IsCurrent)
            .ThenBy(notice => notice.Kind)
            .ThenByDescending(notice => notice.IsBreak ? notice.Periods[^1].Code : notice.Periods.Count)
            .ToList();

        // An earlier period's notice may be the latest one's without the firms' names.
        var latest = all.FindAll(context.IsCurrent);
        all.RemoveAll(notice => !latest.Contains(notice) && latest.Exists(fuller => fuller.Text.StartsWith(notice.Text.TrimEnd('.') + ":", StringComparison.Ordinal)));
        int room = Room;
        var shown = all.TakeWhile(notice => (room -= notice.Text.Length) >= 0 || (notice.Kind == NoticeKind.Assumption && context.IsCurrent(notice))).ToList();

        string Dated(Notice notice) => notice.Periods.Count == 0 || context.Result.Rows.Periods.All(notice.Periods.Contains)
            ? notice.Text
            : $"{notice.Text.TrimEnd('.')} ({PeriodText.Describe(notice.Periods)}).";
        var sentences = shown.GroupBy(notice => notice.Kind).OrderBy(kind => kind.Key)
            .Select(kind => context.Common[kind.Key == NoticeKind.Assumption ? "assumed" : "distrusted", new { Notices = PeriodText.InNotice(string.Join(' ', kind.Select(Dated))) }])
            .Concat(shown.Count < all.Count ? [context.Common["more_caveats", new { Count = all.Count - shown.Count }]] : []);
        return all.Count == 0 ? null : string.Join(' ', sentences);
    }
}
