using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Drops;

/// <summary>A refusal must not quietly become a report without that file, on last quarter's figures.</summary>
internal static class Refusals
{
    /// <summary>The files that were refused since a time, and that would have given a quarter something it still lacks.</summary>
    public static IEnumerable<Drop> Unmended(Ledger ledger, Quarter quarter, DateTimeOffset since) =>
        from uploads in ledger.Entries.GroupBy(entry => entry.Drop.Name)
        let last = uploads.Last()
        where last.Status == DropStatus.Refused && last.Drop.Changed > since && IsMissed(ledger, [.. uploads], quarter)
        select last.Drop;

    /// <summary>Where a name has served before, its earlier upload says what it was for, even if the refused one could not be read.</summary>
    private static bool IsMissed(Ledger ledger, List<LedgerEntry> uploads, Quarter quarter)
    {
        Drop refused = uploads[^1].Drop;
        if (About.SubjectOf(refused.Name) is { } subject)
        {
            // The file that it was to describe is being read without it.
            return ledger.InputsFor(quarter).Any(drop => drop.Name == subject);
        }

        Drop? earlier = uploads.FindLast(entry => entry.Status == DropStatus.Accepted)?.Drop;
        IEnumerable<InputKind> kinds = refused.Quarters.Keys.Where(kind => refused.Holds(kind, quarter))
            .Concat(earlier?.Quarters.Keys.Where(kind => earlier.Holds(kind, quarter - 1)) ?? []);
        return kinds.Any(kind => !ledger.Covered(kind).Contains(quarter));
    }
}
