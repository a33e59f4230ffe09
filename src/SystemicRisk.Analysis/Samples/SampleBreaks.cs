using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Samples;

/// <summary>Notices on the periods in which a figure is not comparable with the one before: its sample changes, or a firm's books jump.</summary>
internal static class SampleBreaks
{
    /// <summary>Small firms make a break when together they hold this much of the assets, as when a threshold for filing rises.</summary>
    private const double ManySmallFirms = 0.05;

    /// <summary>No large firm grows or shrinks this much in its ordinary business within <see cref="JumpMonths"/>.</summary>
    private const double Jump = 1.5;

    private const int JumpMonths = 6;

    /// <summary>Compares each of some periods, given in order, with the one before it.</summary>
    public static void Note(ISampledFigure figure, IEnumerable<Period> periods, ResultWriter results)
    {
        Sample? before = null;
        foreach (var period in periods)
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

    /// <summary>The firms of one sample that the other lacks.</summary>
    private static void NoteMissing(Sample own, Sample other, string verb, Period period, ResultWriter results)
    {
        var missing = own.Firms.Where(firm => !other.ById.ContainsKey(firm.Id)).OrderByDescending(firm => firm.Size).ToList();
        var large = missing.Where(firm => own.Large.Contains(firm.Id)).Select(firm => firm.Firm).ToList();
        if (large.Count > 0)
        {
            string text = $"{Prose.List(large.Select(firm => firm.Name))} {verb} the sample.";
            results.Note(NoticeKind.DataQuality, NoticeTopic.SampleChange, text, period, large);
        }
        else if (LargeFirms.Assets(missing) / LargeFirms.Assets(own.Firms) is >= ManySmallFirms and var share)
        {
            results.Note(NoticeKind.DataQuality, NoticeTopic.SampleChange, $"{missing.Count:N0} smaller firms {verb} the sample, with {share:0%} of its assets.", period);
        }
    }

    private static void NoteJumps(Sample before, Sample now, string books, ResultWriter results)
    {
        if (now.Period.Month - before.Period.Month > JumpMonths)
        {
            return;
        }

        foreach (string id in now.Large.Union(before.Large).Where(id => now.ById.ContainsKey(id) && before.ById.ContainsKey(id)))
        {
            var firm = now.ById[id];
            double ratio = firm.Books / before.ById[id].Books;
            if (double.IsFinite(ratio) && (ratio >= Jump || ratio <= 1 / Jump))
            {
                string move = ratio > 1 ? $"jump to {ratio:0.0} times" : $"drop to {ratio:0%} of";
                string text = $"The {books} of {Spelling.Clip(firm.Firm.Name)} {move} their last value.";
                results.Note(NoticeKind.DataQuality, NoticeTopic.BookJump, text, now.Period, [firm.Firm]);
            }
        }
    }

    private sealed record Sample(Period Period, IReadOnlyList<SampleFirm> Firms)
    {
        public Dictionary<string, SampleFirm> ById { get; } = Firms.ToDictionary(firm => firm.Id);

        public HashSet<string> Large { get; } = LargeFirms.In(Firms);
    }
}
