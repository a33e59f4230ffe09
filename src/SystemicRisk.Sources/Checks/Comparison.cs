namespace SystemicRisk.Sources.Checks;

/// <summary>How one reading stands to another, over the parties that both have.</summary>
/// <param name="Subject">The reading above the line.</param>
/// <param name="Other">The reading below it.</param>
/// <param name="OtherTitle">What of <paramref name="Other"/> was used.</param>
/// <param name="Count">How many parties were compared.</param>
/// <param name="Strays">Those beyond the tolerance.</param>
internal sealed record Comparison(Reading Subject, Reading Other, string OtherTitle, int Count, IReadOnlyList<Jump> Strays)
{
    /// <summary>
    /// In a crisis probabilities have risen twentyfold in a quarter, but they come down slowly. So a fall is held to a
    /// tighter tolerance, and a slip that a true rise partly hides is still seen.
    /// </summary>
    private const double SteepestFallInProbability = 12;

    /// <summary>Whether the two give the same thing, from the same kind of source.</summary>
    public bool IsLikeForLike => Subject.Kind == Other.Kind && Subject.Quantity == Other.Quantity && Subject.Version == Other.Version;

    /// <summary>The strays on the side that most of them are on.</summary>
    public IReadOnlyList<Jump> Majority { get; } = [.. Strays.GroupBy(stray => stray.Ratio > 1).MaxBy(side => side.Count()) ?? Enumerable.Empty<Jump>()];

    public bool IsConflict => Majority.Count * 2 > Count;

    public double Ratio => Figures.Median(Majority.Select(stray => stray.Ratio));

    /// <summary>Every pair that can be compared: each file with the two before it in time, and with other sources in the same quarters.</summary>
    public static List<Comparison> All(IReadOnlyList<Reading> readings)
    {
        var pairs = new Dictionary<(Reading Subject, Reading Other), Tally>();
        void Add(Reading subject, Reading other, Reading used, Party party, (Jump Jump, bool Strays)? found)
        {
            if (found is var (jump, strays))
            {
                var tally = pairs.GetValueOrDefault((subject, other)) ?? (pairs[(subject, other)] = new(used.Quantity.Title));
                tally.Count++;
                tally.Strays.AddRange(strays ? [jump with { Party = party }] : []);
            }
        }

        var byParty = readings.SelectMany(reading => reading.Parties.Keys, (reading, party) => (reading, party)).GroupBy(pair => pair.party, pair => pair.reading);
        foreach (var held in byParty)
        {
            var party = held.Key;
            var sources = held.GroupBy(reading => (reading.Kind, reading.Quantity.Title, reading.Version)).Select(source => source.ToList()).ToList();
            foreach (var source in sources)
            {
                var inTime = source.OrderBy(reading => reading.Parties[party][0].FirstDay).ThenBy(reading => reading.Order).ToList();
                foreach (var (before, after) in inTime.Zip(inTime.Skip(1)).Concat(inTime.Zip(inTime.Skip(2))))
                {
                    Add(after, before, before, party, InCommonQuarters(after, before, party, usual: 1) ?? AcrossTime(after, before, party));
                }
            }

            foreach (var (subject, other, used, usual) in AcrossSources(sources))
            {
                Add(subject, other, used, party, InCommonQuarters(subject, used, party, usual));
            }
        }

        return [.. pairs.Select(pair => new Comparison(pair.Key.Subject, pair.Key.Other, pair.Value.Title, pair.Value.Count, pair.Value.Strays))];
    }

    public Reading Opposite(Reading side) => side == Subject ? Other : Subject;

    private static IEnumerable<(Reading Subject, Reading Other, Reading Used, double Usual)> AcrossSources(List<List<Reading>> sources)
    {
        foreach (var (index, subjects) in sources.Index())
        {
            foreach (var (otherIndex, others) in sources.Index())
            {
                var (own, theirs) = (subjects[0].Quantity, others[0].Quantity);
                bool byEquity = own.Yardstick?.Other == Quantity.BookEquity && others[0].BookEquity is not null;
                double? usual = own == theirs && otherIndex < index ? 1
                    : byEquity || own.Yardstick?.Other == theirs ? own.Yardstick!.Value.Ratio
                    : null;
                if (usual is { } ratio)
                {
                    foreach (var (subject, other) in subjects.SelectMany(_ => others, (subject, other) => (subject, other)))
                    {
                        yield return (subject, other, byEquity ? other.BookEquity! : other, ratio);
                    }
                }
            }
        }
    }

    /// <summary>By the median over the quarters that both have, so that a firm's worst days do not count against its file.</summary>
    private static (Jump, bool)? InCommonQuarters(Reading subject, Reading other, Party party, double usual)
    {
        if (!other.Parties.TryGetValue(party, out var theirs))
        {
            return null;
        }

        var own = subject.Parties[party];
        List<double>? ratios = null;
        QuarterValues latest = default;
        foreach (var quarter in (own.Count <= theirs.Count ? own : theirs).Select(values => values.Quarter))
        {
            if ((Reading.IndexOf(own, quarter), Reading.IndexOf(theirs, quarter)) is ( >= 0, >= 0) and var (mine, its)
                && (!subject.Quantity.IsFickle || own[mine].LastDay == theirs[its].LastDay))
            {
                latest = own[mine];
                (ratios ??= []).Add(latest.Last / theirs[its].Last);
            }
        }

        if (ratios is null)
        {
            return null;
        }

        double ratio = Figures.Median(ratios);
        return (new(party, latest.LastDay, latest.Last, ratio), Figures.Factor(ratio / usual) >= subject.Quantity.Tolerance);
    }

    private static (Jump, bool)? AcrossTime(Reading after, Reading before, Party party)
    {
        var first = after.Parties[party][0];
        var previous = before.Parties[party].FindLast(values => values.Quarter <= first.Quarter);
        int days = Math.Abs(first.FirstDay.DayNumber - previous.LastDay.DayNumber);
        if (!after.CanCompare(first.First, previous.Last, days))
        {
            return null;
        }

        const int HalfYear = 184;
        double ratio = first.First / previous.Last;
        bool fallsTooFast = after.Quantity == Quantity.Probability && days <= HalfYear && ratio <= 1 / SteepestFallInProbability;
        return (new(party, first.FirstDay, first.First, ratio), fallsTooFast || Figures.Factor(ratio) >= after.ToleranceOver(days));
    }

    private sealed record Tally(string Title)
    {
        public int Count { get; set; }

        public List<Jump> Strays { get; } = [];
    }
}
