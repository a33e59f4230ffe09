namespace SystemicRisk.Sources.Checks;

/// <summary>How one reading stands to another, over the parties that both have.</summary>
/// <param name="Subject">The reading above the line.</param>
/// <param name="Other">The reading below it.</param>
/// <param name="OtherTitle">What of <paramref name="Other"/> was used.</param>
/// <param name="Count">How many parties were compared.</param>
/// <param name="Strays">Those beyond the tolerance.</param>
internal sealed record Comparison(Reading Subject, Reading Other, string OtherTitle, int Count, IReadOnlyList<Jump> Strays)
{
    private const int MostOnStack = 256;

    /// <summary>Whether the two give the same thing, from the same kind of source.</summary>
    public bool IsLikeForLike => Subject.Kind == Other.Kind && Subject.Quantity == Other.Quantity && Subject.Version == Other.Version;

    /// <summary>The strays on the side that most of them are on.</summary>
    public IReadOnlyList<Jump> Majority { get; } = Strays.Count == 0 ? [] : [.. Strays.GroupBy(stray => stray.Ratio > 1).MaxBy(side => side.Count())!];

    public bool IsConflict => Majority.Count * 2 > Count;

    public double Ratio => Figures.Median(Majority.Select(stray => stray.Ratio));

    /// <summary>Every pair that can be compared: each file with the two before it in time, and with other sources in the same quarters.</summary>
    public static List<Comparison> All(IReadOnlyList<Reading> readings)
    {
        var pairs = new Dictionary<(Reading Subject, Reading Other), Tally>();
        void Add(Reading subject, Reading other, Quantity used, (Jump Jump, bool Strays)? found)
        {
            if (found is var (jump, strays))
            {
                var tally = pairs.GetValueOrDefault((subject, other)) ?? (pairs[(subject, other)] = new(used.Title));
                tally.Count++;
                if (strays)
                {
                    tally.Strays.Add(jump);
                }
            }
        }

        var histories = readings.SelectMany(reading => reading.Parties, (reading, party) => new History(reading, party.Key, party.Value));
        foreach (var party in histories.GroupBy(history => history.Party))
        {
            List<History[]> sources =
            [
                .. party.GroupBy(history => (history.Reading.Kind, history.Reading.Quantity, history.Reading.Version))
                    .Select(source => source.OrderBy(history => history.Values[0].FirstDay).ThenBy(history => history.Reading.Order).ToArray()),
            ];
            foreach (var (before, after) in sources.SelectMany(source => source.Zip(source.Skip(1)).Concat(source.Zip(source.Skip(2)))))
            {
                Add(after.Reading, before.Reading, before.Reading.Quantity, InCommonQuarters(after, before.Values, usual: 1) ?? AcrossTime(after, before));
            }

            foreach (var (subjects, other, used, usual) in AcrossSources(sources))
            {
                foreach (var subject in subjects)
                {
                    Add(subject.Reading, other, used.Reading.Quantity, InCommonQuarters(subject, used.Values, usual));
                }
            }
        }

        return [.. pairs.Select(pair => new Comparison(pair.Key.Subject, pair.Key.Other, pair.Value.Title, pair.Value.Count, pair.Value.Strays))];
    }

    public Reading Opposite(Reading side) => side == Subject ? Other : Subject;

    /// <summary>Each source of one party, with each file of another source that can be its yardstick.</summary>
    private static IEnumerable<(History[] Subjects, Reading Other, History Used, double Usual)> AcrossSources(List<History[]> sources)
    {
        foreach (var (index, subjects) in sources.Index())
        {
            var own = subjects[0].Reading.Quantity;
            foreach (var (otherIndex, others) in sources.Index())
            {
                var theirs = others[0].Reading.Quantity;
                bool byEquity = own.Yardstick?.Other == Quantity.BookEquity && others[0].Reading.BookEquity is not null;
                double? usual = own == theirs && otherIndex < index ? 1
                    : byEquity || own.Yardstick?.Other == theirs ? own.Yardstick!.Value.Ratio
                    : null;
                foreach (var other in usual is null ? [] : others)
                {
                    if ((byEquity ? other.BookEquity() : other) is { } used)
                    {
                        yield return (subjects, other.Reading, used, usual!.Value);
                    }
                }
            }
        }
    }

    /// <summary>By the median over the quarters that both have, so that a firm's worst days do not count against its file.</summary>
    private static (Jump, bool)? InCommonQuarters(History subject, List<QuarterValues> theirs, double usual)
    {
        var (own, quantity) = (subject.Values, subject.Reading.Quantity);
        if (own[^1].Quarter < theirs[0].Quarter || theirs[^1].Quarter < own[0].Quarter)
        {
            return null;
        }

        var shorter = own.Count <= theirs.Count ? own : theirs;
        Span<double> ratios = shorter.Count <= MostOnStack ? stackalloc double[shorter.Count] : new double[shorter.Count];
        int count = 0;
        QuarterValues latest = default;
        foreach (var values in shorter)
        {
            var (mine, its) = (Reading.IndexOf(own, values.Quarter), Reading.IndexOf(theirs, values.Quarter));
            if (mine >= 0 && its >= 0 && (!quantity.IsFickle || own[mine].LastDay == theirs[its].LastDay))
            {
                latest = own[mine];
                ratios[count++] = latest.Last / theirs[its].Last;
            }
        }

        if (count == 0)
        {
            return null;
        }

        ratios[..count].Sort();
        double median = ratios[count / 2];
        return (new(subject.Party, latest.LastDay, latest.Last, median), Figures.Factor(median / usual) >= quantity.Tolerance);
    }

    private static (Jump, bool)? AcrossTime(History later, History earlier)
    {
        var (after, party, first) = (later.Reading, later.Party, later.Values[0]);
        var previous = earlier.Values.FindLast(values => values.Quarter <= first.Quarter);
        int days = Math.Abs(first.FirstDay.DayNumber - previous.LastDay.DayNumber);
        if (!after.CanCompare(first.First, previous.Last, days))
        {
            return null;
        }

        double ratio = first.First / previous.Last;
        return (new(party, first.FirstDay, first.First, ratio), Figures.Factor(ratio) >= after.ToleranceOver(days));
    }

    /// <summary>One party's values in one reading.</summary>
    private sealed record History(Reading Reading, Party Party, List<QuarterValues> Values)
    {
        public History? BookEquity() => Reading.BookEquity?.Parties.GetValueOrDefault(Party) is { } equity ? new(Reading.BookEquity, Party, equity) : null;
    }

    private sealed record Tally(string Title)
    {
        public int Count { get; set; }

        public List<Jump> Strays { get; } = [];
    }
}
