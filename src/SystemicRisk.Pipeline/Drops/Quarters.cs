using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Drops;

/// <summary>Every answer to "which quarter?" that the drops give.</summary>
/// <param name="ledger">The drops.</param>
/// <param name="required">The sources that a quarter must have to be reported.</param>
internal sealed class Quarters(Ledger ledger, IReadOnlyList<InputKind> required)
{
    /// <summary>The source whose quarters are reported on.</summary>
    private InputKind Books => required.Contains(InputKind.InsuredBanks) && !required.Contains(InputKind.Y9c) ? InputKind.InsuredBanks : InputKind.Y9c;

    /// <summary>The quarter of an automatic run: the newest that has every required source.</summary>
    public Quarter? Ready => Newest(required.Select(kind => ledger.Covered(kind).AsEnumerable()).Aggregate(Enumerable.Intersect));

    /// <summary>The quarter of a rerun that names none. As on the command line, it is the newest with filings that is complete in every source.</summary>
    public Quarter? Filed => Newest(ledger.Covered(Books).Except(ledger.Gaps().Select(gap => gap.Quarter)));

    /// <summary>The quarter whose sources are awaited.</summary>
    public Quarter? Next => (Ready + 1) ?? Newest(ledger.Covered(Books));

    /// <summary>The newest quarter that had ended on a day.</summary>
    public static Quarter EndedBy(DateTimeOffset day) => Quarter.Of(DateOnly.FromDateTime(day.UtcDateTime)) - 1;

    /// <summary>The quarter whose report the stakeholders are owed. One that has its sources is owed until it is published.</summary>
    public Quarter? Owed(Quarter? newestPublished) => Ready is { } ready && !(newestPublished >= ready) ? ready : Next;

    /// <summary>The quarter that the analysts are working on: the one that is owed, unless it has yet to end.</summary>
    public Quarter InHand(Quarter? newestPublished, DateTimeOffset now) => Ready is { } ready
        ? ready < EndedBy(now) ? Owed(newestPublished)!.Value : ready
        : Newest(ledger.Accepted.SelectMany(drop => drop.Quarters.GetValueOrDefault(Books, []))) ?? EndedBy(now);

    /// <summary>Whether a quarter lacks a required source that it once had.</summary>
    public bool HasLostSource(Quarter quarter) => Lacking(quarter)
        .Any(kind => ledger.Entries.Any(entry => entry.Status is DropStatus.Withdrawn or DropStatus.Superseded && entry.Drop.Serves(kind, quarter)));

    /// <summary>The required sources that a quarter lacks or, without a quarter, that every quarter lacks.</summary>
    public IReadOnlyList<InputKind> Lacking(Quarter? quarter) =>
        [.. required.Where(kind => quarter is { } one ? !ledger.Covered(kind).Contains(one) : ledger.Covered(kind).Count == 0)];

    private static Quarter? Newest(IEnumerable<Quarter> quarters) => quarters.Max(quarter => (Quarter?)quarter);
}
