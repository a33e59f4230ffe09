using SystemicRisk.Sources.Checks;
using SystemicRisk.Sources.Data;

namespace SystemicRisk.Sources.Corroboration;

/// <summary>Puts every watched figure through the same few tests, to find the mistakes that leave each file believable by itself.</summary>
internal static class Corroborator
{
    /// <param name="data">The merged inputs.</param>
    /// <param name="merge">What they were merged from.</param>
    /// <param name="sizes">The firms' sizes.</param>
    /// <param name="options">The declared breaks.</param>
    /// <param name="known">What the checks of units have found.</param>
    public static IReadOnlyList<Notice> Notices(Dataset data, DatasetMerge merge, Sizes sizes, CheckOptions options, IEnumerable<Notice> known)
    {
        var (market, books) = Cores.Both(() => new MarketTrails(data), () => Statements.Of(data));
        var witnesses = new Witnesses(market, books);
        List<Gauge> gauges = [.. new Gauges(data, market, books, witnesses).All()];
        List<Moves> moves = [.. Cores.Map(gauges, gauge => new Moves(gauge, sizes, options))];

        // The finding that says most comes first.
        var findings = new Findings(data, merge, known);
        if ((merge.Last ?? data.DefaultQuarter) is { } quarter)
        {
            gauges.FindAll(gauge => gauge.IsRenewed).ForEach(gauge => Repeats.Find(gauge, quarter, sizes, findings));
        }

        moves.ForEach(one => one.FindCommon(findings));
        books.ForEach(source => new Identities(source, witnesses).Find(findings));
        moves.ForEach(one => one.FindSingle(findings));
        return [.. findings.Notices, .. Authenticity.Notices(merge.Tables, DateOnly.FromDateTime(DateTime.UtcNow))];
    }
}
