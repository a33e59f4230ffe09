namespace SystemicRisk.Sources.Checks;

/// <summary>Single firms whose figures jump as a wrong unit would make them. That is a doubt where the firm is large, and a notice where it is not.</summary>
internal sealed class FirmJumps(IReadOnlyList<Reading> readings, IEnumerable<Comparison> comparisons, Sizes sizes)
{
    /// <summary>One firm moves further than most firms do together.</summary>
    private const double Tolerance = 50;

    /// <summary>The share of a file's total from which one firm can move a headline.</summary>
    private const double LargeShare = 0.005;

    private const int MostNamed = 20;

    private static readonly Quantity[] Watched = [Quantity.Assets, Quantity.Liabilities, Quantity.MarketValue, Quantity.Price, Quantity.Probability, Quantity.Collateral];

    /// <summary>Whether one firm's figure can truly move a hundredfold in a day, as the firm fails.</summary>
    public static bool MovesWithMarkets(Quantity quantity) => quantity == Quantity.MarketValue || quantity == Quantity.Price || quantity == Quantity.Probability;

    public IEnumerable<Notice> Notices()
    {
        List<Found> found = [.. Steps().Concat(Strays()).Where(IsWatched)];
        var falls = found.Where(one => one.IsInTime && one.Jump.Ratio < 1).Select(one => (one.Jump.Party, one.Jump.Date, one.Reading.Quantity)).ToHashSet();

        // A share price and a market value that fall together are a collapse, and no slip.
        bool IsCollapse(Found one) => falls.Contains((one.Jump.Party, one.Jump.Date, Quantity.Price)) && falls.Contains((one.Jump.Party, one.Jump.Date, Quantity.MarketValue));

        return found.Where(one => !IsCollapse(one))
            .DistinctBy(one => (one.Jump.Party, Quarter.Of(one.Jump.Date), one.Reading.File))
            .GroupBy(one => one.Reading.File)
            .SelectMany(file => file.OrderByDescending(one => one.Jump.Date).ThenByDescending(one => one.Greater).Take(MostNamed))
            .Select(ToNotice);
    }

    /// <summary>The jumps between two files that give the same dates, which no event in the markets can explain.</summary>
    public IEnumerable<Notice> Revisions() => Strays().Where(IsWatched).DistinctBy(one => one.Jump.Party).OrderByDescending(one => one.Greater).Take(MostNamed).Select(ToNotice);

    private static bool IsWatched(Found found) => Watched.Contains(found.Reading.Quantity) && Figures.Factor(found.Jump.Ratio) >= Tolerance;

    /// <summary>Where most firms step together, the file is in doubt as a whole.</summary>
    private IEnumerable<Found> Steps() =>
        from reading in readings
        from together in reading.Steps.GroupBy(step => Month.Of(step.Date))
        where together.Count() < Slip.FewestFirms || together.Count() * 2 <= reading.In(together.Key.Quarter).Count()
        from step in together
        select new Found(reading, step, "the figure before it", IsInTime: true);

    private IEnumerable<Found> Strays() =>
        from comparison in comparisons
        let subject = comparison.Subject
        where comparison.IsLikeForLike || subject.Quantity == Quantity.Assets || subject.Quantity == Quantity.MarketValue
        from stray in comparison.Strays
        let against = $"{(subject.Quantity.Title == comparison.OtherTitle ? "that" : $"the {comparison.OtherTitle}")} in {comparison.Other.File}"
        orderby comparison.IsLikeForLike descending
        where !comparison.IsLikeForLike || !HasFigureBetween(comparison, stray)
        select new Found(subject, stray, against, comparison.IsLikeForLike);

    /// <summary>A file is also held against the one before last, which would name a firm's one jump in two quarters.</summary>
    private bool HasFigureBetween(Comparison comparison, Jump stray)
    {
        var since = comparison.Other.Parties[stray.Party][^1].LastDay;
        return readings.Any(reading => reading.Kind == comparison.Subject.Kind && reading.Quantity == comparison.Subject.Quantity
            && reading.Parties.TryGetValue(stray.Party, out var quarters) && quarters[^1].LastDay > since && quarters[^1].LastDay < stray.Date);
    }

    private Notice ToNotice(Found found)
    {
        var (reading, (party, date, _, ratio), against, _) = found;
        var quarter = Quarter.Of(date);
        bool isDistress = reading.Quantity == Quantity.Probability && ratio > 1 && (Exits.HasFailed(party.Firm, quarter) || sizes.HasCrashed(party, quarter));
        var notice = Doubts.In(
            quarter,
            IsLarge(found, quarter) && !isDistress ? NoticeTopic.DoubtfulUnit : NoticeTopic.UnitJump,
            $"The {reading.Quantity.Title} of {Spelling.Clip(party.Name)} in {reading.File} is {Figures.Times(ratio)} {against}. Check the unit.",
            [party]);
        return notice with { Tables = [reading.File] };
    }

    /// <summary>By the greater of its two figures, since a small firm that is made a thousand times larger counts as one that is.</summary>
    private bool IsLarge(Found found, Quarter quarter)
    {
        var peers = readings.Where(reading => reading.Kind == found.Reading.Kind && reading.Quantity == found.Reading.Quantity)
            .SelectMany(reading => reading.In(quarter)).DistinctBy(peer => peer.Party).ToList();
        if (found.Reading.Quantity.IsSize)
        {
            return found.Greater >= LargeShare * peers.Sum(peer => peer.Value);
        }

        var (weights, _) = sizes.Weigh([.. peers.Select(peer => peer.Party)], quarter);
        return weights.GetValueOrDefault(found.Jump.Party) >= LargeShare * weights.Values.Sum();
    }

    private sealed record Found(Reading Reading, Jump Jump, string Against, bool IsInTime)
    {
        public double Greater => Math.Max(Jump.Value, Jump.Value / Jump.Ratio);
    }
}
