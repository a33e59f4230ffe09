namespace SystemicRisk.Sources.Checks;

/// <summary>A large firm that is gone, and the one that has grown by about its size.</summary>
internal sealed record Merger(Party Gone, double Assets, Party Acquirer, double Growth, Quarter Quarter)
{
    public Notice ToNotice() => Doubts.In(
        Quarter,
        NoticeTopic.LikelyMerger,
        $"{Spelling.Clip(Gone.Name)} has likely merged into {Spelling.Clip(Acquirer.Name)}: it is gone with assets of {Figures.Money(Assets)}, "
            + $"and the other has grown by {Figures.Money(Growth)}.",
        [Gone, Acquirer]);
}

/// <summary>Tells a merger from a lost row by where the assets went.</summary>
internal static class Mergers
{
    /// <summary>A large firm often grows by less than this in a quarter, without buying anything.</summary>
    private const double OrdinaryGrowth = 0.04;

    /// <summary>What two firms owe each other drops out, and the buyer sells some of what it bought.</summary>
    private const double WidestMiss = 1.0 / 3;

    /// <param name="before">A source's firms in one quarter.</param>
    /// <param name="now">The same in a later one.</param>
    /// <param name="gone">Large firms that have vanished in between, the largest first.</param>
    public static IEnumerable<Merger> Between(Roster before, Roster now, IEnumerable<Party> gone)
    {
        List<Party> stayed = [.. now.Firms.Where(before.Has)];
        double Growth(Party firm) => now.Weights[firm] - before.Weights[firm];
        double Rate(Party firm) => Growth(firm) / before.Weights[firm];

        var absorbed = new Dictionary<Party, double>();
        foreach (var firm in gone)
        {
            // The nearer a firm's growth is to the ordinary, the more closely it must match, or chance would find a buyer for anyone.
            bool Matches(Party buyer)
            {
                double earlier = absorbed.GetValueOrDefault(buyer), bought = earlier + before.Weights[firm], miss = Math.Abs(Growth(buyer) - bought);
                return Rate(buyer) >= OrdinaryGrowth && miss <= Math.Min(WidestMiss, 3 * Rate(buyer)) * bought && miss < Math.Abs(Growth(buyer) - earlier);
            }

            if (stayed.Where(Matches).OrderByDescending(Rate).ToList() is [var acquirer, ..])
            {
                absorbed[acquirer] = absorbed.GetValueOrDefault(acquirer) + before.Weights[firm];
                yield return new(firm, before.Weights[firm], acquirer, Growth(acquirer), now.Quarter);
            }
        }
    }
}
