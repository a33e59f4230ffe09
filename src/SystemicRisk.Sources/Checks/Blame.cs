namespace SystemicRisk.Sources.Checks;

/// <summary>Which of two readings that are a unit apart is the wrong one.</summary>
/// <param name="Culprit">The one that the evidence is against, or else the later.</param>
/// <param name="Grounds">The evidence, as a sentence; null where there is none.</param>
/// <param name="IsSure">Whether the evidence leaves no real question.</param>
internal sealed record Verdict(Reading Culprit, string? Grounds, bool IsSure);

/// <summary>Weighs the evidence on two readings that conflict. The order of arrival counts last.</summary>
internal sealed class Blame(IReadOnlyList<Comparison> comparisons, CheckOptions options)
{
    private readonly ILookup<Reading, Comparison> _involving = comparisons
        .SelectMany(comparison => new[] { comparison.Subject, comparison.Other }, (comparison, side) => (comparison, side))
        .ToLookup(pair => pair.side, pair => pair.comparison);

    public Verdict For(Comparison conflict)
    {
        var (one, other) = (conflict.Subject, conflict.Other);
        Reading? Lower(Func<Reading, int> credit) => (credit(one) - credit(other)) switch { < 0 => one, > 0 => other, _ => null };

        if (Lower(side => Bounds.Oddity(side) is null ? 1 : 0) is { } odd)
        {
            return new(odd, $"Besides, {Bounds.Oddity(odd)}.", IsSure: true);
        }

        // A file that a report has relied on is the measure for its own successors, but no proof against another source.
        var newcomer = Lower(side => options.Trusted.Any(name => IsPartOf(side.File, name)) ? 1 : 0);
        if (newcomer is not null && conflict.IsLikeForLike)
        {
            return new(newcomer, "A report has relied on the other file.", IsSure: true);
        }

        var outvoted = Lower(side => Witnesses(side, conflict));
        var unusual = Lower(side => Bounds.IsUsual(side) ? 1 : 0);
        if (outvoted is not null && (conflict.IsLikeForLike || (unusual ?? outvoted) == outvoted))
        {
            return new(outvoted, "The other sources on the same firms side against this file.", IsSure: (newcomer ?? outvoted) == outvoted);
        }

        if (unusual is not null)
        {
            return new(unusual, "The other file's figures are of the usual size.", IsSure: newcomer == unusual);
        }

        var outnumbered = conflict.IsLikeForLike ? Lower(side => Kin(side).Count) : null;
        return outnumbered is not null ? new(outnumbered, "More files agree with the other one.", IsSure: true)
            : new(newcomer ?? Lower(side => side.Quantity.Yardstick is null ? 1 : 0) ?? Lower(side => -side.Order) ?? one, null, IsSure: false);
    }

    /// <summary>A table's name is its drop's, followed by the path inside it.</summary>
    private static bool IsPartOf(string table, string drop) =>
        table.StartsWith(drop, StringComparison.Ordinal) && (table.Length == drop.Length || !table.AsSpan(drop.Length).StartsWith(" (of ", StringComparison.Ordinal));

    /// <summary>How many other kinds of source agree with a reading and its kin, less those that do not.</summary>
    private int Witnesses(Reading side, Comparison conflict) => Kin(side)
        .SelectMany(reading => _involving[reading], (reading, comparison) => (comparison.Opposite(reading).Kind, comparison.IsConflict))
        .Where(witness => witness.Kind != conflict.Subject.Kind && witness.Kind != conflict.Other.Kind)
        .Distinct()
        .Sum(witness => witness.IsConflict ? -1 : 1);

    /// <summary>The readings of the same source that are in the same unit, this one included.</summary>
    private HashSet<Reading> Kin(Reading reading)
    {
        HashSet<Reading> kin = [reading];
        var waiting = new Stack<Reading>(kin);
        while (waiting.TryPop(out var next))
        {
            foreach (var agreement in _involving[next].Where(comparison => comparison is { IsLikeForLike: true, IsConflict: false }))
            {
                if (kin.Add(agreement.Opposite(next)))
                {
                    waiting.Push(agreement.Opposite(next));
                }
            }
        }

        return kin;
    }
}
