using SystemicRisk.Sources;
using SystemicRisk.Sources.Readers;

namespace SystemicRisk.Analysis.Granger;

/// <summary>Picks the firms of a <see cref="Scope"/> (Hughes and Malone, section 4).</summary>
internal static class ScopeFilter
{
    private const int FirstFinancialSic = 6000;
    private const int LastFinancialSic = 6799;

    public static List<MonthlyFirm> Apply(Scope scope, IReadOnlyList<MonthlyFirm> firms, List<Notice> notices)
    {
        var kept = firms.ToList();
        void Keep(Func<MonthlyFirm, bool?> isInside, string lacking)
        {
            var unknown = kept.Where(firm => isInside(firm) is null).Select(firm => firm.Firm);
            notices.AddRange(FirmNotices.LeftOut(unknown, names => $"Left out of the scope for want of {lacking}: {names}."));
            kept.RemoveAll(firm => isInside(firm) != true);
        }

        if (scope.Countries is { Count: > 0 } countries)
        {
            Keep(firm => firm.Firm.Country is { } country ? countries.Select(Countries.Code).Contains(country) : null, "a country");
        }

        if (scope.AssetsReached > 0)
        {
            Keep(firm => firm.Assets.Values.Any(double.IsFinite) ? firm.Assets.Values.Any(assets => assets >= scope.AssetsReached) : null, "book assets");
        }

        if (scope is not { SicFrom: 0, SicTo: Scope.HighestSic })
        {
            // A range that holds all of finance can do without the code, since the inputs are about financial firms.
            bool holdsFinance = scope is { SicFrom: <= FirstFinancialSic, SicTo: >= LastFinancialSic };
            Keep(firm => firm.Firm.Sic is { } sic ? sic >= scope.SicFrom && sic <= scope.SicTo : holdsFinance ? firm.Firm.Sector != Sectors.NonFinancial : null, "a SIC code");
            var assumed = kept.Select(firm => firm.Firm).Where(firm => firm is { Sic: null, Sector: null });
            notices.AddRange(FirmNotices.On(NoticeKind.Assumption, NoticeTopic.General, assumed, names => $"Taken to be financial, without a SIC code or a sector: {names}."));
        }

        return kept;
    }

    public static string Describe(Scope scope) => Prose.List(new[]
    {
        scope.Countries is { Count: > 0 } countries ? $"country {string.Join(" or ", countries)}" : null,
        scope is { SicFrom: 0, SicTo: Scope.HighestSic } ? null : $"SIC {scope.SicFrom} to {scope.SicTo}",
        scope.AssetsReached > 0 ? $"book assets that have reached USD {scope.AssetsReached:N0} million" : null,
    }.OfType<string>().DefaultIfEmpty("any firm"));
}
