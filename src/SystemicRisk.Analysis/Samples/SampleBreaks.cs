using MathNet.Numerics.Statistics;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Samples;

/// <summary>Notices on the periods in which a figure is not comparable with the one before: its sample changes, or a firm's books jump.</summary>
internal static class SampleBreaks
{
    /// <summary>Small firms make a break when together they hold this much of the assets, as when a threshold for filing rises.</summary>
    private const double ManySmallFirms = 0.05;

    /// <summary>No large firm grows or shrinks this much in its ordinary business within <see cref="JumpMonths"/>.</summary>
    private const double Jump = 1.5;

    /// <summary>Nor does it outgrow its peers by this much, where that adds <see cref="WeightyGrowth"/> to the whole sample.</summary>
    private const double Purchase = 1.2, WeightyGrowth = 0.02;

    /// <summary>A buyer's growth matches a firm that left to within this share, as it seldom keeps all that it buys.</summary>
    private const double WidestMiss = 1.0 / 3;

    private const int JumpMonths = 6;

    /// <summary>Compares each of some periods, given in order, with the one before it.</summary>
    public static void Note(ISampledFigure figure, IEnumerable<Period> periods, ResultWriter results)
    {
        Sample? before = null;
        foreach (var period in results.Trial is null ? periods : [])
        {
            var now = new Sample(period, figure.SampleIn(period));
            if (before is not null)
            {
                NoteMissing(before, now, "left", period, results);
                NoteMissing(now, before, "entered", period, results);
                NoteJumps(before, now, figure.BooksNoun, results);
            }

            before = now;
        }
    }

    /// <summary>The ids of the firms whose books jump between two periods.</summary>
    public static IEnumerable<string> Jumps(ISampledFigure figure, Period before, Period now) => Jumps(new(before, figure.SampleIn(before)), new(now, figure.SampleIn(now)));

    /// <summary>The firms of one sample that the other lacks.</summary>
    private static void NoteMissing(Sample own, Sample other, string verb, Period period, ResultWriter results)
    {
        var missing = own.Firms.Where(firm => !other.ById.ContainsKey(firm.Id)).OrderByDescending(firm => firm.Size).ToList();
        var large = missing.Where(firm => own.Large.Contains(firm.Id)).ToList();
        if (large.Count > 0)
        {
            foreach (var alike in large.GroupBy(firm => verb == "left" && results.HasFailed(firm, period), firm => firm.Firm))
            {
                string text = $"{Prose.List(alike.Select(firm => firm.Name))} {(alike.Key ? "failed" : $"{verb} the sample")}.";
                results.Note(NoticeKind.DataQuality, NoticeTopic.SampleChange, text, period, alike);
            }
        }
        else if (LargeFirms.Assets(missing) / LargeFirms.Assets(own.Firms) is >= ManySmallFirms and var share)
        {
            results.Note(NoticeKind.DataQuality, NoticeTopic.SampleChange, $"{missing.Count:N0} smaller firms {verb} the sample, with {share:0%} of its assets.", period);
        }
    }

    private static List<string> Jumps(Sample before, Sample now)
    {
        double Ratio(string id) => now.ById[id].Books / before.ById[id].Books;

        var stayed = now.Large.Union(before.Large).Where(id => now.ById.ContainsKey(id) && before.ById.ContainsKey(id) && double.IsFinite(Ratio(id))).ToList();
        double ofPeers = Math.Max(1, stayed.Select(Ratio).Median()), weighty = WeightyGrowth * before.Firms.Select(firm => firm.Books).Where(double.IsFinite).Sum();
        bool IsPurchase(string id) => Ratio(id) >= Purchase * ofPeers && now.ById[id].Books - before.ById[id].Books >= weighty;

        return now.Period.Month - before.Period.Month > JumpMonths ? [] : stayed.FindAll(id => Ratio(id) >= Jump || Ratio(id) <= 1 / Jump || IsPurchase(id));
    }

    private static void NoteJumps(Sample before, Sample now, string books, ResultWriter results)
    {
        var jumps = Jumps(before, now).ConvertAll(id => (Firm: now.ById[id], Had: before.ById[id].Books));
        foreach (var (firm, had) in jumps)
        {
            double ratio = firm.Books / had;
            string move = ratio > 1 ? $"jump to {ratio:0.0} times" : $"drop to {ratio:0%} of";
            results.Note(NoticeKind.DataQuality, NoticeTopic.BookJump, $"The {books} of {Spelling.Clip(firm.Firm.Name)} {move} their last value.", now.Period, [firm.Firm]);
        }

        // Only the insured banks are a whole population. Elsewhere the buyer may not be in the sample, and a failed firm may have had none.
        var matches = (
            from gone in before.Firms
            where before.Large.Contains(gone.Id) && !now.ById.ContainsKey(gone.Id)
                && gone.Entity.StartsWith("bank:", StringComparison.Ordinal) && !results.HasFailed(gone, now.Period)
            from buyer in jumps
            where Math.Abs(buyer.Firm.Books - buyer.Had - gone.Books) <= WidestMiss * gone.Books
            select (Buyer: buyer.Firm.Firm, Bought: gone.Firm)).ToList();

        // In a wave of mergers sizes match by chance. A buyer that takes the other's name would seem to buy itself.
        if (matches is [var (acquirer, bought)] && acquirer.Name != bought.Name)
        {
            string text = $"{Spelling.Clip(acquirer.Name)} has likely acquired {Spelling.Clip(bought.Name)}.";
            results.Note(NoticeKind.DataQuality, NoticeTopic.Acquisition, text, now.Period, [acquirer, bought]);
        }
    }

    private sealed record Sample(Period Period, IReadOnlyList<SampleFirm> Firms)
    {
        public Dictionary<string, SampleFirm> ById { get; } = Firms.ToDictionary(firm => firm.Id);

        public HashSet<string> Large { get; } = LargeFirms.In(Firms);
    }
}
