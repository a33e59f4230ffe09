using SystemicRisk.Sources.Checks;
using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Data;

/// <summary>
/// A price that is not adjusted falls at a split, and the vendor's own return does not. Where a file has both,
/// each history's earlier prices are scaled until they give those returns, as an adjusted price would.
/// </summary>
internal static class VendorReturns
{
    /// <summary>CRSP gives six decimals, so a smaller difference is its rounding.</summary>
    private const double Rounding = 1e-5;

    /// <summary>A return that was rounded to a whole percent is still within this of the price's.</summary>
    private const double Agreement = 0.006;

    /// <summary>Less than the smallest usual split, of five for four. The file before may have another frequency, so smaller differences are left.</summary>
    private const double Split = 0.2;

    /// <summary>Whether returns are the changes from one row to the next, and not in another unit or over other days. A split may be among very few rows.</summary>
    public static bool FitPrices(IEnumerable<Track> tracks)
    {
        var steps = tracks.SelectMany(Departures).CountBy(step => Math.Abs(Math.Log(step.Factor)) <= Agreement).ToDictionary();
        return steps.GetValueOrDefault(false) <= Math.Max(1, steps.GetValueOrDefault(true));
    }

    /// <summary>For a track as it was read, with a return in every row. Only the first is kept, which has no earlier price in this file.</summary>
    public static Track Applied(Track track) => Scaled(track, Rounding).With(Field.FirstReturn, [.. track[Field.FirstReturn].Select((value, row) => row == 0 ? value : double.NaN)]);

    /// <summary>For a firm's merged history. Each file's prices are on the scale of its own last day, so a split in one shows where it begins.</summary>
    public static Track Joined(Track track) => track[Field.FirstReturn].HasValues ? Scaled(track, Split) : track;

    private static Track Scaled(Track track, double least)
    {
        var factors = Departures(track).Where(step => Math.Abs(Math.Log(step.Factor)) > least).ToDictionary();
        double[] prices = [.. track[Field.Price]];
        double scale = 1;
        for (int row = prices.Length - 1; row >= 0; row--)
        {
            prices[row] /= scale;
            scale *= factors.GetValueOrDefault(row, 1);
        }

        return track.With(Field.Price, prices);
    }

    /// <summary>For each row with a return, that over the price's own change. A return covers one step, and so says nothing across missing rows.</summary>
    private static IEnumerable<(int Row, double Factor)> Departures(Track track)
    {
        const int Week = 7;
        var (prices, returns) = (track[Field.Price], track[Field.FirstReturn]);
        int[] priced = [.. Enumerable.Range(0, track.Count).Where(row => prices[row] > 0)];
        var steps = priced.Zip(priced.Skip(1), (before, row) => (Before: before, Row: row, Days: track.Dates[row].DayNumber - track.Dates[before].DayNumber)).ToList();
        double longest = steps.Count == 0 ? 0 : Figures.Median(steps.Select(step => (double)step.Days)) + Week;
        return
            from step in steps
            where step.Days <= longest && returns[step.Row] > -1
            select (step.Row, (1 + returns[step.Row]) * prices[step.Before] / prices[step.Row]);
    }
}
