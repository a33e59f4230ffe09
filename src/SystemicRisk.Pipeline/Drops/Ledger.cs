using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Drops;

internal enum DropStatus
{
    /// <summary>In the container and not read yet.</summary>
    Pending,

    Accepted,
    Duplicate,
    Superseded,
    Refused,
    Withdrawn,
}

/// <summary>A drop's standing, with the drop that it repeats or that replaced it.</summary>
internal sealed record LedgerEntry(Drop Drop, DropStatus Status, Drop? Other = null);

/// <summary>
/// Which drops count. This is worked out from all the records each time, and never stored, so the outcome does not
/// depend on which of several workers finished reading first.
/// </summary>
internal sealed class Ledger
{
    private readonly List<LedgerEntry> _entries = [];

    public Ledger(IEnumerable<Drop> drops)
    {
        foreach (Drop drop in drops.OrderBy(drop => drop.Modified).ThenBy(drop => drop.Seen).ThenBy(drop => drop.Id, StringComparer.Ordinal))
        {
            _entries.Add(Admit(drop));
        }

        Accepted = [.. _entries.Where(entry => entry.Status == DropStatus.Accepted).Select(entry => entry.Drop)];
    }

    /// <summary>In order of arrival.</summary>
    public IReadOnlyList<LedgerEntry> Entries => _entries;

    /// <summary>In order of arrival, which is the order in which they are merged.</summary>
    public IReadOnlyList<Drop> Accepted { get; }

    /// <summary>The quarters for which a kind of input is all there. Nodes stand in for FR Y-9C filings.</summary>
    public HashSet<Quarter> Covered(InputKind kind) =>
    [
        .. from drop in Accepted
           from held in drop.Quarters
           where held.Key == kind || (held.Key, kind) is (InputKind.Nodes, InputKind.Y9c)
           from quarter in held.Value
           where kind != InputKind.Edf || quarter != drop.UnfinishedEdfQuarter
           where !drop.Gaps.Any(gap => gap.Kind == held.Key && gap.Quarter == quarter)
           select quarter,
    ];

    /// <summary>The accepted drops' incomplete quarters.</summary>
    public IEnumerable<Gap> Gaps() => Accepted.SelectMany(drop => drop.Gaps).DistinctBy(gap => (gap.Kind, gap.Quarter));

    /// <summary>The ledger after one record has changed.</summary>
    public Ledger With(Drop changed) => new(_entries.Select(entry => entry.Drop.Id == changed.Id ? changed : entry.Drop));

    /// <summary>The newest quarter that has every one of some sources.</summary>
    public Quarter? NewestWith(IEnumerable<InputKind> sources) =>
        sources.Select(kind => Covered(kind).AsEnumerable()).Aggregate(Enumerable.Intersect).Max(quarter => (Quarter?)quarter);

    /// <summary>
    /// The drops that can bear on a quarter's report. Leaving out those that begin later means that the first file of a
    /// new quarter does not count as a revision of the last one. Links between firms hold on both sides of their date.
    /// </summary>
    public IReadOnlyList<Drop> InputsFor(Quarter? quarter) =>
    [
        .. Accepted.Where(drop => quarter is not { } last || drop.Quarters.Any(held =>
            held.Key is InputKind.Firms or InputKind.BankLinks || held.Value.Count == 0 || held.Value[0] <= last)),
    ];

    /// <summary>
    /// Some teams save each quarter under the same name. So a file replaces its namesake only if it covers all the
    /// same ground. Otherwise both count, and the later wins where they differ.
    /// </summary>
    public static bool Replaces(Drop later, Drop earlier) =>
        later.Name == earlier.Name
        && earlier.Quarters.All(held => later.Quarters.TryGetValue(held.Key, out var quarters) && !held.Value.Except(quarters).Any());

    private LedgerEntry Admit(Drop drop)
    {
        if (drop.Withdrawn || drop.Refusal is not null)
        {
            return new(drop, drop.Withdrawn ? DropStatus.Withdrawn : DropStatus.Refused);
        }

        if (_entries.Find(entry => entry.Status == DropStatus.Accepted && entry.Drop.Sha256 == drop.Sha256) is { } original)
        {
            return new(drop, DropStatus.Duplicate, original.Drop);
        }

        for (int index = 0; index < _entries.Count; index++)
        {
            if (_entries[index].Status == DropStatus.Accepted && Replaces(drop, _entries[index].Drop))
            {
                _entries[index] = _entries[index] with { Status = DropStatus.Superseded, Other = drop };
            }
        }

        return new(drop, DropStatus.Accepted);
    }
}
