namespace SystemicRisk.Sources.Checks;

/// <summary>Single firms on which two files are a unit apart. That is a doubt where the firm is large, and a notice where it is not.</summary>
internal sealed class FirmConflicts(IReadOnlyList<Reading> readings, Sizes sizes)
{
    /// <summary>One firm strays further than most firms do together.</summary>
    private const double Tolerance = 50;

    private const int MostNamed = 20;

    private static readonly Quantity[] Watched = [Quantity.Assets, Quantity.Liabilities, Quantity.MarketValue, Quantity.Price, Quantity.Probability, Quantity.Collateral];

    public IEnumerable<Notice> In(IEnumerable<Comparison> comparisons) => comparisons
        .Where(comparison => Watched.Contains(comparison.Subject.Quantity))
        .SelectMany(comparison => comparison.Strays, (comparison, stray) => (Comparison: comparison, Stray: stray))
        .Where(found => Figures.Factor(found.Stray.Ratio) >= Tolerance && (found.Comparison.IsLikeForLike || !HasMoved(found.Comparison.Subject, found.Stray)))
        .DistinctBy(found => (found.Stray.Party, Quarter.Of(found.Stray.Date)))
        .OrderByDescending(found => found.Stray.Date)
        .ThenByDescending(found => Greater(found.Stray))
        .Take(MostNamed)
        .Select(found => ToNotice(found.Comparison, found.Stray));

    private static double Greater(Jump stray) => Math.Max(stray.Value, stray.Value / stray.Ratio);

    /// <summary>Whether the firm's figure has come so far within its own source. That may be a collapse, and is left to the test of moves.</summary>
    private bool HasMoved(Reading own, Jump stray) => Peers(own).Any(reading =>
        reading.Parties.GetValueOrDefault(stray.Party) is [var earliest, ..]
        && earliest.FirstDay < stray.Date
        && Figures.Factor(earliest.First / stray.Value) >= Tolerance);

    private IEnumerable<Reading> Peers(Reading own) => readings.Where(reading => reading.Kind == own.Kind && reading.Quantity == own.Quantity);

    private Notice ToNotice(Comparison comparison, Jump stray)
    {
        var (reading, quarter) = (comparison.Subject, Quarter.Of(stray.Date));
        string against = $"{(reading.Quantity.Title == comparison.OtherTitle ? "that" : $"the {comparison.OtherTitle}")} in {comparison.Other.File}";
        var notice = Doubts.In(
            quarter,
            IsLarge(reading, stray, quarter) ? NoticeTopic.DoubtfulUnit : NoticeTopic.UnitJump,
            $"The {reading.Quantity.Title} of {Spelling.Clip(stray.Party.Name)} in {reading.File} is {Figures.Times(stray.Ratio)} {against}. Check the unit.",
            [stray.Party]);
        return notice with { Tables = [reading.File] };
    }

    /// <summary>By the greater of its two figures, since a small firm that is made a thousand times larger counts as one that is.</summary>
    private bool IsLarge(Reading own, Jump stray, Quarter quarter)
    {
        var peers = Peers(own).SelectMany(reading => reading.In(quarter)).DistinctBy(peer => peer.Party).ToList();
        return own.Quantity.IsSize
            ? Greater(stray) >= Sizes.LargeShare * peers.Sum(peer => peer.Value)
            : sizes.IsLarge(stray.Party, [.. peers.Select(peer => peer.Party)], quarter);
    }
}
