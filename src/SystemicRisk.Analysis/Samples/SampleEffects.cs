using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Samples;

/// <summary>The two periods of a like-for-like change, and the firms that are in both.</summary>
internal sealed record LikeForLike(Period Before, Period Now, IReadOnlySet<string> Firms);

/// <summary>Tells a change of risk from a change of sample in a figure's latest value, and says where a few firms make up the figure.</summary>
internal sealed class SampleEffects(ISampledFigure figure, ResultWriter results)
{
    /// <summary>How far back to look for a period with a value.</summary>
    private const int MostCandidates = 14;

    /// <summary>How many entrants, and how many leavers, are weighed one by one.</summary>
    private const int MostWeighed = 6;

    /// <summary>A firm that is not large is still named where it moves the figure by this much of its value.</summary>
    private const double NotableEffect = 0.02;

    private HeadlineMetrics Metrics => figure.Metrics;

    /// <summary>Writes the rows of <see cref="HeadlineMetrics"/>.</summary>
    /// <returns>What was compared, for a measure that splits the change into causes; null where nothing was.</returns>
    public LikeForLike? Write()
    {
        results.Trial?.Add(figure);
        if (results.Trial is not null || figure.Periods is not [.., var now] || figure.ValueIn(now) is not { } value)
        {
            return null;
        }

        results.Add(now, Metrics.Firms, figure.SampleIn(now).Count);
        WriteDominant(now);
        foreach (var before in ComparisonPeriod.Candidates(figure.Periods).Take(MostCandidates))
        {
            if (figure.ValueIn(before) is { } earlier)
            {
                return Compare(before, now, value - earlier, scale: Math.Max(Math.Abs(value), Math.Abs(earlier)));
            }
        }

        return null;
    }

    /// <summary>Writes the rows, and the notices on breaks: over the whole history, or else only between the two periods compared.</summary>
    public LikeForLike? WriteWithBreaks(bool wholeHistory)
    {
        var compared = Write();
        SampleBreaks.Note(figure, wholeHistory ? figure.Periods : figure.Periods.Where(period => period >= compared?.Before), results);
        return compared;
    }

    /// <summary>Adds the firms that only this period has to the common ones, one after another, so that their effects add up. With a scale of zero, none is too small to tell.</summary>
    public IEnumerable<(SampleFirm Mover, double Effect)> Effects(Period period, HashSet<string> common, double onCommon, double scale, int most)
    {
        var large = LargeFirms.In(figure.SampleIn(period));
        var included = new HashSet<string>(common);
        double last = onCommon;
        foreach (var (mover, ids) in Movers(period, common).Take(most))
        {
            HashSet<string> with = [.. included, .. ids];
            if (figure.ValueOn(period, with) is { } next && (large.Overlaps(ids) || Math.Abs(next - last) > NotableEffect * scale))
            {
                yield return (mover, next - last);
                (included, last) = (with, next);
            }
        }
    }

    public void WriteFirm(Period period, SampleFirm firm, Metric metric, double value)
    {
        if (firm.Entity != Entities.Sector(firm.Sector ?? "") && !results.IsNamed(firm.Entity))
        {
            results.Firm(firm.Entity, firm.Firm.Name, firm.Firm.Key);
        }

        results.Add(period, firm.Entity, metric, value);
    }

    private static HashSet<string> Ids(IEnumerable<SampleFirm> firms) => [.. firms.Select(firm => firm.Id)];

    private LikeForLike? Compare(Period before, Period now, double change, double scale)
    {
        if (results.Breaks.Any(quarter => quarter > before.Quarter && quarter <= now.Quarter))
        {
            results.Undefined("There is no like-for-like change across a change of vendor or model.", now);
            return null;
        }

        var common = Ids(figure.SampleIn(now));
        common.IntersectWith(Ids(figure.SampleIn(before)));
        if (common.Count == 0 || figure.ValueOn(before, common) is not { } then || figure.ValueOn(now, common) is not { } today)
        {
            results.Undefined("Too few firms are in both samples to compare the latest figure like for like.", now);
            return null;
        }

        results.Add(now, Metrics.LikeForLikeChange, today - then);
        results.Add(now, Metrics.SampleChange, change - (today - then));
        HashSet<string> steady = [.. common.Except(SampleBreaks.Jumps(figure, before, now))];
        if (steady.Count > 0 && steady.Count < common.Count && figure.ValueOn(now, steady) - figure.ValueOn(before, steady) is { } ownChange)
        {
            results.Add(now, Metrics.ChangeWithoutJumps, ownChange);
        }

        foreach (var (mover, effect) in Effects(now, common, today, scale, MostWeighed))
        {
            WriteFirm(now, mover, Metrics.Entry, effect);
        }

        foreach (var (mover, effect) in Effects(before, common, then, scale, MostWeighed))
        {
            WriteFirm(now, mover, Metrics.Exit, -effect);
        }

        var compared = new LikeForLike(before, now, common);
        results.Compared.Add((figure, compared));
        return compared;
    }

    /// <summary>The firms outside the common sample that weigh most, by assets or in the figure. A sector that comes or goes whole is one mover.</summary>
    private IEnumerable<(SampleFirm Mover, HashSet<string> Ids)> Movers(Period period, HashSet<string> common)
    {
        var sample = figure.SampleIn(period);
        var stayingSectors = sample.Where(firm => common.Contains(firm.Id)).Select(firm => firm.Sector).ToHashSet();
        bool MovesWithSector(SampleFirm firm) => firm.Sector is not null && !stayingSectors.Contains(firm.Sector);

        var shares = Shares(period).ToDictionary();
        double assets = LargeFirms.Assets(sample);
        double Weight(SampleFirm firm) => Math.Max(firm.Size > 0 ? firm.Size / assets : 0, shares.GetValueOrDefault(firm.Id));

        return sample.Where(firm => !common.Contains(firm.Id))
            .GroupBy(firm => MovesWithSector(firm) ? Entities.Sector(firm.Sector!) : firm.Id)
            .OrderByDescending(firms => firms.Sum(Weight))
            .Select(firms => (MovesWithSector(firms.First()) ? firms.First() with { Entity = firms.Key } : firms.First(), Ids(firms)));
    }

    /// <summary>Where one firm, or else two, have more than half of the figure, and others remain.</summary>
    private void WriteDominant(Period now)
    {
        var largest = Shares(now).OrderByDescending(firm => firm.Share).Take(2).ToList();
        var dominant = largest is [{ Share: > 0.5 } first, ..] ? [first] : largest;
        var sample = figure.SampleIn(now);
        var rest = Ids(sample);
        rest.ExceptWith(dominant.Select(firm => firm.Id));
        if (dominant.Sum(firm => firm.Share) <= 0.5 || rest.Count == 0)
        {
            return;
        }

        foreach (var (id, share) in dominant)
        {
            WriteFirm(now, sample.First(firm => firm.Id == id), Metrics.DominantShare, share);
        }

        if (figure.ValueOn(now, rest) is { } without)
        {
            results.Add(now, Metrics.WithoutDominant, without);
        }
    }

    private IEnumerable<(string Id, double Share)> Shares(Period period)
    {
        var parts = figure.PartsIn(period).Where(firm => firm.Part > 0).ToList();
        double total = parts.Sum(firm => firm.Part);
        return parts.Select(firm => (firm.Id, firm.Part / total));
    }
}
