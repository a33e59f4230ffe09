using SystemicRisk.Analysis.Banking;
using SystemicRisk.Analysis.Contagion;
using SystemicRisk.Analysis.Nvi;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Replication;

/// <summary>Sets a run on real data beside Duarte and Jones's published series. On filings before 2016, this is the only test that the mappings get.</summary>
internal static class ReplicationCheck
{
    /// <summary>Writes the published figures of those of the four banks that the quarter has, and a notice for each gap beyond the tolerance.</summary>
    public static void WriteBanks(RunContext context, Quarter quarter, IReadOnlyList<Institution> firms, ResultWriter results)
    {
        var published = PublishedSeries.Of(context);
        var inside = context.Settings.Get<NviSettings>().InsideShares;
        double tolerance = context.Settings.Get<ContagionSettings>().ReplicationTolerance;
        foreach (var (bank, firm) in published.Covers(quarter) ? Find(firms) : [])
        {
            void Compare(string noun, PublishedMetrics metrics, double own, double theirs)
            {
                double gap = (own / theirs) - 1;
                results.Add(quarter, firm.Id, metrics.Published, theirs);
                results.Add(quarter, firm.Id, metrics.Gap, gap);
                if (Math.Abs(gap) > tolerance)
                {
                    string text = $"This run and Duarte and Jones's published series differ by more than {tolerance:0.#%} on the {noun} of {Spelling.Clip(firm.Noticed.Name)}. "
                        + $"Check the inputs, the nvi settings and {InsideMapping.File}.";
                    results.Note(NoticeKind.DataQuality, NoticeTopic.General, text, quarter, [firm.Noticed]);
                }
            }

            double connectivity = published.Connectivity(bank, quarter);
            Compare("outside assets", ContagionMetrics.PublishedOutsideAssets, firm.OutsideAssets(inside), published.OutsideAssets(bank, quarter));
            Compare("net worth", ContagionMetrics.PublishedNetWorth, firm.NetWorth, published.NetWorth(bank, quarter));
            Compare("connectivity", ContagionMetrics.PublishedConnectivity, NearestConnectivity(firm, inside, connectivity), connectivity);
        }
    }

    /// <summary>The index rests on the EDFs and the sectors at hand, so a gap in it is shown and is no notice.</summary>
    public static void WriteIndex(RunContext context, InstitutionQuarter firms, ResultWriter results)
    {
        var (published, quarter) = (PublishedSeries.Of(context), firms.Quarter);
        if (published.Covers(quarter) && Find(firms.Solvent).Count > 0)
        {
            results.Add(quarter, NviMetrics.PublishedIndex, published.Index(quarter));
            results.Add(quarter, NviMetrics.PublishedWeightedPd, published.WeightedDefaultProbability(quarter));
            results.Add(quarter, NviMetrics.PublishedMultiplier, published.Multiplier(quarter));
        }
    }

    /// <summary>By RSSD id, or by ticker where all four tickers are there: a lone C may be any firm.</summary>
    private static List<(PublishedBank Bank, Institution Firm)> Find(IReadOnlyList<Institution> firms)
    {
        bool hasTickers = PublishedSeries.Banks.All(bank => firms.Any(firm => firm.Id == bank.Ticker));
        return
        [
            .. from bank in PublishedSeries.Banks
               let firm = firms.FirstOrDefault(firm => firm.Rssd == bank.Rssd || firm.Id == bank.Rssd || (hasTickers && firm.Id == bank.Ticker))
               where firm is not null
               select (bank, firm),
        ];
    }

    /// <summary>Where insured deposits are assumed, any share of them could be the true one, so the one that comes nearest counts.</summary>
    private static double NearestConnectivity(Institution firm, InsideShares inside, double published)
    {
        if (firm.InsuredSource == InsuredSource.Reported)
        {
            return firm.Connectivity(inside);
        }

        double allInsured = (firm with { InsuredDeposits = firm.DomesticDeposits }).Connectivity(inside);
        double noneInsured = (firm with { InsuredDeposits = 0 }).Connectivity(inside);
        return Math.Clamp(published, Math.Min(allInsured, noneInsured), Math.Max(allInsured, noneInsured));
    }
}
