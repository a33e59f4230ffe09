using SystemicRisk.Sources.Checks;
using SystemicRisk.Sources.Data;

namespace SystemicRisk.Sources;

/// <summary>The checks that take more than one row, made before any number is used. Every <see cref="Dataset"/> has been through them.</summary>
public sealed class InputChecks
{
    private readonly CheckOptions _options;
    private readonly List<Notice> _ofUnits;
    private readonly Exits _exits;
    private readonly Completeness _completeness;

    /// <exception cref="InputException">A file is in the wrong unit.</exception>
    internal InputChecks(DatasetMerge merge, CheckOptions options)
    {
        var units = new UnitChecks(merge, options);
        (_options, _exits) = (options, new Exits(merge));
        (_ofUnits, _completeness) = Cores.Both(units.Run, () => new Completeness(merge, units.Sizes, _exits, options));
    }

    internal IReadOnlyList<IncompleteQuarter> Gaps => _completeness.Gaps;

    /// <summary>What is doubtful in one drop, taken by itself.</summary>
    /// <exception cref="InputException">It is in the wrong unit.</exception>
    public static IReadOnlyList<Notice> DoubtsOf(ParsedDrop drop, CheckOptions? options = null) =>
        [.. new UnitChecks(new DatasetMerge([drop], null), options ?? CheckOptions.Default).Run().Where(notice => notice.IsDoubt)];

    /// <param name="data">Built from the merge that was checked, without its gaps.</param>
    internal IEnumerable<Notice> Notices(Dataset data) =>
    [
        .. _ofUnits,
        .. Gaps.Select(gap => gap.ToNotice("They are left out.")),
        .. new Departures(_completeness.Complete, data.Nodes, _exits, _options).Notices(),
        .. LateSeries.Notices(data),
        .. FilingItems.Notices(data.Y9c.Values),
    ];
}
