using SystemicRisk.Sources.Checks;

namespace SystemicRisk.Sources.Corroboration;

/// <summary>New data is new: a quarter's figures are not those of an earlier date, as they are when a file is frozen, pasted or dated anew.</summary>
internal static class Repeats
{
    /// <summary>Daily rows may be monthly figures that are carried forward, so those must repeat for longer than a month.</summary>
    private const int LeastDailyLag = 35;

    /// <summary>One daily value recurs by chance, and a week of them does not.</summary>
    private const int DailyRows = 5;

    private const int MostNamed = 3;

    /// <summary>Looks at the quarter's last day, and then at every fortnight before it, as only a part may have been pasted.</summary>
    public static void Find(Gauge gauge, Quarter quarter, Sizes sizes, Findings findings)
    {
        for (var day = quarter.LastDay; day >= quarter.FirstDay; day = day.AddDays(-14))
        {
            List<Step> last = [.. gauge.Trails.Select(trail => new Step(trail, trail.RowThrough(day))).Where(step => step.Row > 0 && step.Date >= quarter.FirstDay)];
            if (Repeated(last) is { } repeated)
            {
                var place = Place.Of(gauge, [.. repeated], sizes);
                string figure = gauge.Title + gauge.Whose(place.Firms.Count, last.Count);
                string finding = $"for {place.Date:yyyy-MM-dd} it gives the {figure} exactly as for {repeated.Key:yyyy-MM-dd}.";
                string named = last.Count == 1 ? "" : $" They are {Figures.Some(place.Firms, MostNamed)}.";
                findings.OfSource(NoticeTopic.RepeatedData, place, $"{finding}{named} Download the figures for {quarter} again.");
                return;
            }
        }
    }

    /// <summary>The earlier date, if any, on which most firms stood as they do after these steps, with those firms' steps.</summary>
    private static IGrouping<DateOnly, Step>? Repeated(List<Step> last)
    {
        // A value that several firms share is a floor or a cap, at which they can sit for years.
        var shared = last.CountBy(step => step.Value).Where(value => value.Value >= Slip.FewestFirms).Select(value => value.Key).ToHashSet();
        var matches = last.Where(step => !shared.Contains(step.Value)).SelectMany(EarlierDates, (step, date) => (Step: step, Date: date));
        var best = matches.GroupBy(match => match.Date, match => match.Step).OrderBy(same => same.Key).MaxBy(same => same.Count());
        return best?.Count() * 2 > last.Count && (best!.Count() >= Slip.FewestFirms || best!.First().IsOvernight) ? best : null;
    }

    /// <summary>The dates on which a trail stood just as it does after a step.</summary>
    private static List<DateOnly> EarlierDates(Step step)
    {
        var values = step.Trail.Values.AsSpan();
        int length = Math.Min(step.IsOvernight ? DailyRows : 1, step.Row);
        var tail = values[(step.Row + 1 - length)..(step.Row + 1)];
        List<DateOnly> dates = [];
        for (int row = step.Trail.RowThrough(step.Date.AddDays(step.IsOvernight ? -LeastDailyLag : -1)); row >= length - 1; row--)
        {
            if (values[row] == step.Value && values[(row + 1 - length)..(row + 1)].SequenceEqual(tail))
            {
                dates.Add(step.Trail.Dates[row]);
            }
        }

        return dates;
    }
}
