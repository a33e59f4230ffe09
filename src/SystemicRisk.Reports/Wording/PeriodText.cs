using System.Text.RegularExpressions;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Wording;

/// <summary>Periods for readers: a quarter as 2019Q3, and a month in words.</summary>
internal static partial class PeriodText
{
    /// <summary>"September 2019".</summary>
    public static string InWords(this Period period) => period.IsQuarter ? $"{period}" : $"{period.LastDay:MMMM yyyy}";

    /// <summary>"Sep 2019", for an axis or a narrow column.</summary>
    public static string InShort(this Period period) => period.IsQuarter ? $"{period}" : $"{period.LastDay:MMM yyyy}";

    /// <summary>Runs of periods, as <see cref="Period.Describe"/> gives them.</summary>
    public static string Describe(IEnumerable<Period> periods) => InNotice(Period.Describe(periods, mostRuns: 2));

    /// <summary>Notices and reasons are stored with months as results write them. A month inside a file's name or a full date is left alone.</summary>
    public static string InNotice(string text) => StoredMonth().Replace(text, month => Period.Parse(month.Value).InWords());

    [GeneratedRegex(@"(?<=^|[ (])(?:19|20)\d\d-(?:0[1-9]|1[0-2])(?=$|[ ,;:)]|\.(?:$| ))")]
    private static partial Regex StoredMonth();
}
