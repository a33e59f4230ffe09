using SystemicRisk.Sources.Checks;
using SystemicRisk.Sources.Corroboration;
using SystemicRisk.Sources.Data;
using SystemicRisk.Sources.Fdic;

namespace SystemicRisk.Sources;

/// <summary>The checks that take more than one row, made before any number is used. Every <see cref="Dataset"/> has been through them.</summary>
public sealed class InputChecks
{
    private readonly DatasetMerge _merge;
    private readonly Sizes _sizes;
    private readonly CheckOptions _options;
    private readonly List<Notice> _ofUnits;
    private readonly Exits _exits;
    private readonly Completeness _completeness;
    private readonly BankChecks _banks;

    /// <exception cref="InputException">A file is in the wrong unit.</exception>
    internal InputChecks(DatasetMerge merge, CheckOptions options)
    {
        var units = new UnitChecks(merge, options);
        (_merge, _sizes, _options, _exits) = (merge, units.Sizes, options, new Exits(merge));
        (_ofUnits, _completeness) = Cores.Both(units.Run, () => new Completeness(merge, units.Sizes, _exits, options));
        _banks = new BankChecks(merge, options);
    }

    internal IReadOnlyList<IncompleteQuarter> Gaps => [.. _completeness.Gaps, .. _banks.Gaps];

    /// <summary>The quarters of insured banks that are complete.</summary>
    internal IReadOnlyList<BankQuarter> Banks => _banks.Quarters;

    /// <summary>What is doubtful in one drop, taken by itself: as a whole, or in its last quarter. Which firms it lacks takes the other drops to tell.</summary>
    /// <exception cref="InputException">It is in the wrong unit.</exception>
    public static IReadOnlyList<Notice> DoubtsOf(ParsedDrop drop, CheckOptions? options = null)
    {
        var data = Dataset.Merge([drop], null, (options ?? CheckOptions.Default) with { MissingShare = 1 });
        bool IsRecent(Notice notice) => notice.Periods.Count == 0 || notice.Periods[^1].Quarter >= data.DefaultQuarter;
        return [.. data.Notices.Where(notice => notice is { IsDoubt: true, Tables.Count: > 0 } && IsRecent(notice))];
    }

    /// <summary>The latest date of a drop that has rows after today; null where it has none.</summary>
    public static DateOnly? LastFutureDay(ParsedDrop drop, DateOnly today) =>
        drop.Tables.SelectMany(table => Authenticity.Early(table, today)).Max(track => (DateOnly?)track.Dates[^1]);

    /// <param name="data">Built from the merge that was checked, without its gaps.</param>
    internal IEnumerable<Notice> Notices(Dataset data)
    {
        _exits.Failures = (_merge.Last ?? data.DefaultQuarter) is { } last ? new(data, _completeness.Complete, _banks.Closings, last) : null;
        return
        [
            .. _ofUnits,
            .. _banks.Notices,
            .. Gaps.Select(gap => gap.ToNotice("They are left out.")),
            .. new Departures(_completeness.Complete, data.Nodes, _exits, _options).Notices(),
            .. LateSeries.Notices(data),
            .. _exits.Mergers.Select(merger => merger.ToNotice()),
            .. _exits.Failures?.Notices() ?? [],
            .. _options.Breaks.Where(declared => !(declared.Quarter > _merge.Last) && data.Has(declared.Source)).Select(declared => declared.ToNotice()),
            .. Corroborator.Notices(data, _merge, _sizes, _options, _ofUnits),
        ];
    }
}
