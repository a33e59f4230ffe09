using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Linking;

/// <summary>An id under its scheme, in the one spelling by which it is compared.</summary>
internal readonly record struct FirmKey(string Scheme, string Id)
{
    public static FirmKey Of(string scheme, string id) => new(scheme, scheme is Label.Ticker or Label.AnyId ? Plain(id) : id.ToUpperInvariant());

    /// <summary>The id by which a track's own file tells its firms apart.</summary>
    public static FirmKey Own(Track track) => Of(track.Labels[Label.Scheme], track.Labels[track.Labels[Label.Scheme]]);

    public static IEnumerable<FirmKey> All(Track track) => Label.IdSchemes.Where(track.Labels.ContainsKey).Select(scheme => Of(scheme, track.Labels[scheme]));

    /// <summary>Without a vendor's decoration or a full stop at its end, and with a dot before a class of shares.</summary>
    public static string Plain(string id)
    {
        string bare = Tickers.Bare(id) ?? id.ToUpperInvariant().TrimEnd('.');
        return bare is [.. var stem, '-' or '/', >= 'A' and <= 'C' and var shareClass] && stem.All(char.IsAsciiLetter) ? $"{stem}.{shareClass}" : bare;
    }
}
