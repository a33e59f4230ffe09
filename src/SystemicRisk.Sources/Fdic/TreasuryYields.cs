using System.Globalization;
using System.Text.RegularExpressions;
using SystemicRisk.Sources.Data;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources;

/// <summary>Finds the Treasury curve among the macro series, under FRED's names or the Treasury's. Both are in percent.</summary>
public static partial class TreasuryYields
{
    /// <summary>No Treasury of five years or more has yielded under 0.19% or over 17%.</summary>
    private const double LongTenor = 5, Least = 0.18, Most = 30;

    /// <summary>Each series with its tenor in years.</summary>
    public static IReadOnlyList<(double Years, TimeSeries Series)> In(Dataset data) => data.Yields;

    internal static IReadOnlyList<(double Years, TimeSeries Series)> Among(IReadOnlyList<TimeSeries> all)
    {
        bool hasTreasurys = AreTheTreasurys(all.Select(series => series.Name));
        return [.. from series in all let years = TenorOf(series.Name, hasTreasurys) where years > 0 select (years, series)];
    }

    /// <summary>Default probabilities and spreads have horizons too, but not these.</summary>
    internal static bool AreTheTreasurys(IEnumerable<string> names) => names.Select(Header.KeyOf).ToHashSet().IsSupersetOf(["3mo", "7yr", "10yr"]);

    /// <exception cref="InputException">A file's yields, or some of them, are not in percent.</exception>
    internal static void CheckUnit(DatasetMerge merge)
    {
        var series = merge.Sources(InputKind.Series).ToList();
        bool hasTreasurys = AreTheTreasurys(series.Select(source => source.Track.Id));
        foreach (var (track, file) in series.Where(source => TenorOf(source.Track.Id, hasTreasurys) >= LongTenor))
        {
            var yields = track[Field.Value];
            bool areAllLow = yields.All(value => value < Least);
            bool IsSlip(int row) => yields[row] > Most || (yields[row] < Least && (areAllLow || new[] { row - 1, row + 1 }.Any(next => yields.ElementAtOrDefault(next) > 20 * Math.Abs(yields[row]) && yields.ElementAtOrDefault(next) > 2 * Least)));

            if (Enumerable.Range(0, track.Count).FirstOrDefault(IsSlip, -1) is >= 0 and var slip)
            {
                string unit = yields[slip] > Most ? "in basis points" : "a fraction";
                throw new InputException(
                    file, null, track.Label(Label.Name), $"the yield of {yields[slip]:0.######} on {track.Dates[slip]:O} seems to be {unit}. Give Treasury yields in percent, such as 4.25.");
            }
        }
    }

    /// <summary>Zero for any other series.</summary>
    private static double TenorOf(string name, bool hasTreasurys) => Tenor().Match(name) is { Success: true } match && (hasTreasurys || match.Groups["fred"].Success)
        ? double.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture) / (match.Groups["months"].Success ? 12 : 1)
        : 0;

    [GeneratedRegex(@"^(?:(?<fred>DGS)(?<number>[0-9]{1,2})(?<months>MO)?|(?<number>[0-9]{1,2}(?:\.[0-9])?)[ _]?(?:(?<months>Mo|Month)|Yr))$", RegexOptions.IgnoreCase)]
    private static partial Regex Tenor();
}
