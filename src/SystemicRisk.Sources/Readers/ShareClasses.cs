using SystemicRisk.Sources.Linking;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>Vendors have a history for each class of a firm's shares. The firm is worth their sum, and its returns are those of the largest.</summary>
internal static class ShareClasses
{
    /// <summary>Two classes' prices differ by a little, and so do the firm's values that are worked out from them.</summary>
    private const double SameValue = 0.05;

    public static Panel Join(Table table, Panel equity)
    {
        var firms = equity.Tracks.GroupBy(FirmOf).ToList();
        if (firms.Count == equity.Tracks.Count)
        {
            return equity;
        }

        var joined = firms.Select(classes => (Classes: classes.Count(), Track: classes.Count() == 1 ? classes.First() : Sum([.. classes]))).ToList();
        string names = string.Join(", ", joined.Where(firm => firm.Classes > 1).Select(firm => firm.Track.Label(Label.Name) ?? firm.Track.Label(Label.Ticker) ?? firm.Track.Id));
        table.Notices.Add(new Notice(
            NoticeKind.Assumption, $"Where a firm has several classes of shares, their market values are added unless each is the whole firm's, and the largest gives the price: {Spelling.Clip(names, 200)}."));
        return equity with { Tracks = [.. joined.Select(firm => firm.Track).OrderBy(track => track.Id, StringComparer.Ordinal)] };
    }

    /// <summary>Classes share a firm's id, or a ticker but for a last letter as in SYA.A and SYA.B. Without market values, nothing says which is the largest.</summary>
    private static (string Scheme, string Id) FirmOf(Track track) => (track.Label(Label.Permco), track.Label(Label.Gvkey), track.Label(Label.Scheme)) switch
    {
        ({ } permco, _, _) => (Label.Permco, permco),
        (_, { } gvkey, _) => (Label.Gvkey, gvkey),
        (_, _, Label.Ticker or Label.AnyId) when track[Field.MarketCap].HasValues && FirmKey.Own(track).Id is [.. var stem, '.', >= 'A' and <= 'C'] => ("stem", stem),
        (_, _, var scheme) => (scheme!, track.Labels[scheme!]),
    };

    private static Track Sum(List<Track> classes)
    {
        var largest = classes.MaxBy(track => (track[Field.MarketCap].Where(double.IsFinite).Sum(), track.Count))!;
        DateOnly[] dates = [.. classes.SelectMany(track => track.Dates).Distinct().Order()];
        double On(Track track, string field, DateOnly date) => track.CountThrough(date) - 1 is >= 0 and var row && track.Dates[row] == date ? track[field][row] : double.NaN;

        // A class that did not trade on a day is still worth what it was the day before.
        double Standing(Track track, DateOnly date)
        {
            int row = date > track.Dates[^1] ? -1 : track.CountThrough(date) - 1;
            while (row >= 0 && !(track[Field.MarketCap][row] > 0))
            {
                row--;
            }

            return row < 0 ? double.NaN : track[Field.MarketCap][row];
        }

        static double Total(IEnumerable<double> parts) => parts.Where(double.IsFinite).ToList() is [_, ..] known ? known.Sum() : double.NaN;
        // CRSP and Compustat value each class. Vendors that go by tickers often give the whole firm's value with every one.
        bool IsAsLarge(Track track) => Math.Abs((Standing(track, track.Dates[^1]) / Standing(largest, track.Dates[^1])) - 1) < SameValue;
        bool areWhole = FirmOf(largest).Scheme is not (Label.Permco or Label.Gvkey) && classes.TrueForAll(IsAsLarge);
        var values = largest.Fields.Names.SelectMany(field => dates.Select(date => field switch
        {
            Field.Price or Field.FirstReturn => On(largest, field, date),
            Field.MarketCap => Total((areWhole ? [largest] : classes).Where(track => track[field].HasValues).Select(track => Standing(track, date))),
            _ => Total(classes.Select(track => On(track, field, date))),
        }));
        return new Track(largest.Id, largest.Fields, dates, [.. values], largest.Labels);
    }
}
