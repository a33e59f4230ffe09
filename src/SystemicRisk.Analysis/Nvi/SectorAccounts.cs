using System.Collections.Concurrent;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Nvi;

/// <summary>A non-bank sector's assets in one quarter, in USD millions.</summary>
/// <param name="Total">All its financial assets.</param>
/// <param name="Full">Those that are claims on other financial firms.</param>
/// <param name="Unclear">Those that may be.</param>
/// <param name="Notices">What stood in for missing series.</param>
internal sealed record SectorAssets(double Total, double Full, double Unclear, IReadOnlyList<Notice> Notices);

/// <summary>The sectors' assets in the Financial Accounts, by <c>mappings/z1-sectors.csv</c>: Duarte and Jones (2017), Table 11.</summary>
internal sealed class SectorAccounts
{
    private readonly FinancialAccounts _accounts;
    private readonly int _carryForward;
    private readonly Dictionary<string, (string[] Total, string[] Full, string[] Unclear)> _series = [];
    private readonly ConcurrentDictionary<(string Sector, Quarter Quarter), SectorAssets?> _known = [];

    private SectorAccounts(RunContext context)
    {
        (_accounts, _carryForward) = (context.Data.Accounts, context.Settings.Get<NviSettings>().AccountsCarryForward);
        string[] nonBanks = [Sectors.Insurance, Sectors.Dealers, Sectors.Reits, Sectors.Other];
        foreach (var row in context.Templates.Rows("mappings/z1-sectors.csv"))
        {
            if (!nonBanks.Contains(row["sector"]))
            {
                throw row.Refuse("sector", Spelling.Unknown("sector", row["sector"], nonBanks));
            }

            if (!_series.TryAdd(row["sector"], (Series(row, "total"), Series(row, "full"), Series(row, "unclear"))))
            {
                throw row.Refuse("sector", $"{row["sector"]} has two rows.");
            }
        }
    }

    public IEnumerable<string> Names => _series.Keys;

    public static SectorAccounts Of(RunContext context) =>
        context.Shared(Uses.Inputs(InputKind.FinancialAccounts) + Uses.Section<NviSettings>(), view => new SectorAccounts(view));

    /// <summary>Null where any series of the sector's total is missing.</summary>
    public SectorAssets? Assets(string sector, Quarter quarter) => _known.GetOrAdd((sector, quarter), key => AddUp(key.Sector, key.Quarter));

    private SectorAssets? AddUp(string sector, Quarter quarter)
    {
        var (total, full, unclear) = _series[sector];
        var found = total.Concat(full).Concat(unclear).Distinct()
            .Select(series => (Series: series, Latest: _accounts.Latest(series, quarter)))
            .Where(pair => quarter - pair.Latest?.Quarter <= _carryForward)
            .ToDictionary(pair => pair.Series, pair => pair.Latest!.Value);
        if (total.Length == 0 || !total.All(found.ContainsKey))
        {
            return null;
        }

        var notices = new List<Notice>();
        if (full.Concat(unclear).Where(series => !found.ContainsKey(series)).ToList() is [_, ..] missing)
        {
            notices.Add(new(NoticeKind.Assumption, $"Assets of the sector '{sector}' count as outside where the Financial Accounts lack their series: {string.Join(", ", missing)}.", [quarter]));
        }

        if (found.Values.Any(level => level.Quarter < quarter))
        {
            notices.Add(new(NoticeKind.Assumption, "The sectors' latest Financial Accounts are carried forward.", [quarter]));
        }

        double Sum(string[] series) => series.Sum(one => found.GetValueOrDefault(one).Level);
        return new SectorAssets(Sum(total), Sum(full), Sum(unclear), notices);
    }

    private static string[] Series(TemplateRow row, string column) =>
    [
        .. row.List(column).Select(series => series.Length == 9 && series.All(char.IsAsciiDigit)
            ? series
            : throw row.Refuse(column, $"'{Spelling.Clip(series)}' is not the nine digits of a series, such as 664090005.")),
    ];
}
