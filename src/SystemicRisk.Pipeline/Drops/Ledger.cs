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

        Accepted = [.. _entries.Where(entry => entry is { Status: DropStatus.Accepted, Drop.States: null }).Select(entry => entry.Drop)];
    }

    /// <summary>In order of arrival.</summary>
    public IReadOnlyList<LedgerEntry> Entries => _entries;

    /// <summary>The data, without the <c>.about</c> files. It is in order of arrival, which is the order in which it is merged.</summary>
    public IReadOnlyList<Drop> Accepted { get; }

    /// <summary>The quarters for which a kind of input is all there. Nodes stand in for FR Y-9C filings.</summary>
    public HashSet<Quarter> Covered(InputKind kind) =>
    [
        .. from drop in Accepted
           from held in drop.Quarters
           where held.Key == kind || (held.Key, kind) is (InputKind.Nodes, InputKind.Y9c)
           from quarter in kind == InputKind.Failures ? UpToUpload(held.Value[0], drop) : held.Value
           where kind != InputKind.Edf || quarter != drop.UnfinishedEdfQuarter
           where !drop.Gaps.Any(gap => gap.Kind == held.Key && gap.Quarter == quarter)
           select quarter,
    ];

    /// <summary>The accepted drops' incomplete quarters.</summary>
    public IEnumerable<Gap> Gaps() => Accepted.SelectMany(drop => drop.Gaps).DistinctBy(gap => (gap.Kind, gap.Quarter));

    /// <summary>The statements in force for the uploads of a name; empty where there are none.</summary>
    public string AboutOf(string name) =>
        _entries.FindLast(entry => entry is { Status: DropStatus.Accepted, Drop.States: not null } && entry.Drop.Name == name + About.Ending)?.Drop.States ?? "";

    /// <summary>
    /// The uploads that were read under other statements than are now in force. An <c>.about</c> file speaks of the latest upload of its name
    /// and of those to come. Earlier ones may have come from another source, and keep their reading.
    /// </summary>
    public IEnumerable<Drop> ToReadAgain() =>
        from entry in _entries
        where About.SubjectOf(entry.Drop.Name) is null
        group entry.Drop by entry.Drop.Name into uploads
        let latest = uploads.Last()
        where !latest.Withdrawn && (latest.About ?? "") != AboutOf(latest.Name)
        select latest;

    /// <summary>The ledger after one record has changed.</summary>
    public Ledger With(Drop changed) => new(_entries.Select(entry => entry.Drop.Id == changed.Id ? changed : entry.Drop));

    /// <summary>The record of an upload that a run was made from.</summary>
    public LedgerEntry? Find(string id) => _entries.Find(entry => entry.Drop.Id == id);

    /// <summary>
    /// The drops that can bear on a quarter's report. Leaving out those that begin later means that the first file of a
    /// new quarter does not count as a revision of the last one.
    /// </summary>
    public IReadOnlyList<Drop> InputsFor(Quarter? quarter) => [.. Accepted.Where(drop => quarter is not { } last || drop.BearsOn(last))];

    /// <summary>
    /// Some teams save each quarter under the same name. So a file replaces its namesake only if it covers all the
    /// same ground, or is the same file under new statements. Otherwise both count, and the later wins where they differ.
    /// </summary>
    public static bool Replaces(Drop later, Drop earlier) =>
        later.Name == earlier.Name
        && (later.Sha256 == earlier.Sha256 || earlier.Quarters.All(held => later.Quarters.TryGetValue(held.Key, out var covered) && Covers(covered, held.Value, earlier.Modified)));

    /// <summary>
    /// A mistyped date is no ground that a correction must cover. It shows as a quarter that had not begun when its file came,
    /// or as one that trails over a year behind the end of a history that both files have.
    /// </summary>
    private static bool Covers(IReadOnlyList<Quarter> later, IReadOnlyList<Quarter> earlier, DateTimeOffset uploaded)
    {
        const int Year = 4;
        Quarter present = Quarter.Of(DateOnly.FromDateTime(uploaded.UtcDateTime));
        bool sharesHistory = later.Intersect(earlier).Any();
        bool IsMistyped(Quarter quarter) => quarter > present || (sharesHistory && quarter - later[^1] > Year);

        return earlier.Except(later).All(IsMistyped);
    }

    /// <summary>No bank fails in most quarters, so a list of failures speaks of all up to the day when it came.</summary>
    private static IEnumerable<Quarter> UpToUpload(Quarter first, Drop drop) =>
        Enumerable.Range(0, Math.Max(0, Quarters.EndedBy(drop.Modified) - first + 1)).Select(offset => first + offset);

    private LedgerEntry Admit(Drop drop)
    {
        if (drop.Withdrawn || drop.Refusal is not null)
        {
            return new(drop, drop.Withdrawn ? DropStatus.Withdrawn : DropStatus.Refused);
        }

        List<Drop> inForce = [.. _entries.Where(entry => entry.Status == DropStatus.Accepted).Select(entry => entry.Drop)];
        Drop? original = inForce.Find(other => other.Identity() == drop.Identity());
        List<Drop> replaced = inForce.FindAll(other => other != original && Replaces(drop, other));
        if (original is not null && replaced.Count == 0)
        {
            return new(drop, DropStatus.Duplicate, original);
        }

        // Bytes that are in force under another name still correct their namesake, and the other name is then the copy.
        for (int index = 0; index < _entries.Count; index++)
        {
            LedgerEntry entry = _entries[index];
            if (replaced.Contains(entry.Drop))
            {
                _entries[index] = entry with { Status = DropStatus.Superseded, Other = drop };
            }
            else if (original is not null && (entry.Drop == original || (entry.Status == DropStatus.Duplicate && entry.Other == original)))
            {
                _entries[index] = entry with { Status = DropStatus.Duplicate, Other = drop };
            }
        }

        return new(drop, DropStatus.Accepted);
    }
}
