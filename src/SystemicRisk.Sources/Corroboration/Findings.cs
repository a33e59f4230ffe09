using SystemicRisk.Sources.Checks;
using SystemicRisk.Sources.Data;

namespace SystemicRisk.Sources.Corroboration;

/// <summary>Where in the inputs something was found.</summary>
/// <param name="Kind">The source.</param>
/// <param name="Fields">What was read.</param>
/// <param name="Date">The row's date.</param>
/// <param name="Firms">Whose rows, the largest first.</param>
internal sealed record Place(InputKind Kind, string[] Fields, DateOnly Date, IReadOnlyList<Party> Firms)
{
    public Quarter Quarter => Quarter.Of(Date);

    public static Place Of(Gauge gauge, IReadOnlyList<Step> steps, Sizes sizes)
    {
        var (weights, _) = sizes.Weigh([.. steps.Select(step => step.Party)], Quarter.Of(steps[0].From));
        List<Step> bySize = [.. steps.OrderByDescending(step => weights[step.Party])];
        return new(gauge.Kind, gauge.MainField is null ? gauge.Fields : [gauge.MainField(bySize[0])], bySize[0].Date, bySize.ConvertAll(step => step.Party));
    }
}

/// <summary>Collects the tests' findings as notices that name the file and its own column. One mistake shows in many figures, and is reported once.</summary>
internal sealed class Findings(Dataset data, DatasetMerge merge, IEnumerable<Notice> known)
{
    private readonly List<Notice> _notices = [];
    private readonly List<Quarter> _withBooks = [.. data.QuartersWithBooks.Distinct().Order()];
    private readonly HashSet<(InputKind, Quarter, Party?)> _named = [];

    /// <summary>The tables that are in doubt as a whole.</summary>
    private readonly HashSet<string> _doubted = [.. known.Where(notice => notice is { IsDoubt: true, Periods: [] }).SelectMany(notice => notice.Tables)];

    public IReadOnlyList<Notice> Notices => _notices;

    /// <summary>A finding on a source's firms as a whole. None on a single firm follows it in that quarter.</summary>
    /// <param name="topic">Which test it is from.</param>
    /// <param name="place">Where it is.</param>
    /// <param name="text">The finding, to follow the file's name, and what would settle it.</param>
    /// <param name="lasts">Whether it bears on every later report too.</param>
    public void OfSource(NoticeTopic topic, Place place, string text, bool lasts = false)
    {
        if (_named.Add((place.Kind, place.Quarter, null)))
        {
            Add(topic, place, text, lasts);
        }
    }

    /// <summary>A finding on one firm, which bears on the reports of its own quarter and of some that follow.</summary>
    public void OfFirm(NoticeTopic topic, Place place, string text, int laterQuarters = 0)
    {
        if (!_named.Contains((place.Kind, place.Quarter, null)) && _named.Add((place.Kind, place.Quarter, place.Firms[0])))
        {
            Add(topic, place, text, lasts: false, laterQuarters);
        }
    }

    private void Add(NoticeTopic topic, Place place, string text, bool lasts, int laterQuarters = 0)
    {
        var table = merge.Origin(place.Kind, place.Firms[0], place.Date, place.Fields);
        if (lasts ? !_doubted.Add(table.Name) : _doubted.Contains(table.Name))
        {
            return;
        }

        string[] headings = [.. place.Fields.Select(field => table.HeadingOf(field, place.Firms[0].Firm)).OfType<string>().Select(heading => Spelling.Clip(heading))];
        string columns = headings.Length == 0 ? "" : $", {(headings.Length == 1 ? "column" : "columns")} {string.Join(" and ", headings)}";
        _notices.Add(new(NoticeKind.DataQuality, $"{table.Name}{columns}: {text}", lasts ? [] : [.. ReportedIn(place.Quarter).Union(After(place.Quarter, laterQuarters)).Order()])
        {
            Topic = topic,
            Tables = [table.Name],
            Firms = place.Kind is InputKind.Market or InputKind.FinancialAccounts ? [] : [.. place.Firms.Select(firm => firm.InNotice)],
        });
    }

    private IEnumerable<Period> After(Quarter quarter, int count) =>
        Enumerable.Range(1, count).Select(step => quarter + step).Where(later => later <= (merge.Last ?? data.DefaultQuarter)).Select(later => (Period)later);

    /// <summary>A quarter between two that have balance sheets gets no report of its own, and so is new to the next one.</summary>
    private List<Period> ReportedIn(Quarter quarter)
    {
        int next = ~_withBooks.BinarySearch(quarter);
        return next > 0 && next < _withBooks.Count && _withBooks[next] - _withBooks[next - 1] <= Completeness.Reach ? [quarter, _withBooks[next]] : [quarter];
    }
}
