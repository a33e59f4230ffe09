using SystemicRisk.Analysis.FairValue;
using SystemicRisk.Analysis.Stress;
using SystemicRisk.Measures.EarlyWarning;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>How a measure ranked one quarter's firms, and what became of them.</summary>
/// <param name="Quarter">The quarter.</param>
/// <param name="Ratios">Each firm's capital ratio by the measure.</param>
/// <param name="Leverage">Its ratio as reported.</param>
/// <param name="Fates">The certificate of the bank whose failure was the firm's; zero where it has not failed.</param>
/// <param name="Named">The weakest of the large firms that are below the minimum, each with its place.</param>
internal sealed record RankedQuarter(Quarter Quarter, double[] Ratios, double[] Leverage, int[] Fates, IReadOnlyList<(string Entity, int Place)> Named)
{
    public const int Horizon = 8, MostNamed = 5;

    public static RankedQuarter Of(StressedQuarter stressed, InsuredBanks banks)
    {
        var quarter = banks.Quarters[stressed.Quarter];
        int[] places = [.. stressed.Firms];
        return new(
            stressed.Quarter,
            Array.ConvertAll(places, stressed.Ratio),
            Array.ConvertAll(places, firm => stressed.Tier1(firm) / stressed.Assets(firm)),
            Array.ConvertAll(stressed.Rows, row => banks.Failures.ContainsKey(quarter.Cert(row)) ? quarter.Cert(row) : 0),
            [.. stressed.Large.Where(stressed.IsBelowMinimum).OrderBy(stressed.Ratio).Take(MostNamed).Select(firm => (stressed.Entity(firm), firm))]);
    }

    /// <summary>A filer fails with a bank that has over half of its assets. Null where no input links any bank to a filer.</summary>
    public static RankedQuarter? Of(Quarter quarter, ValuedQuarter valued, RunContext context)
    {
        var (banks, settings) = (context.Data.Banks, context.Settings.Get<FairValueSettings>());
        var filers = valued.Filers.Where(filer => filer.Books is not null).ToList();
        var places = filers.Index().ToDictionary(filer => filer.Item.Id, filer => filer.Index);
        if (InsuredBankBooks.Of(context).FirstOrDefault(books => books.Quarter == quarter) is not { } books
            || !books.Sample.Any(row => banks.Holders(banks.Quarters[quarter], row).Any(places.ContainsKey)))
        {
            return null;
        }

        var sheet = banks.Quarters[quarter];
        int[] fates = new int[filers.Count];
        foreach (int row in books.Sample.Where(row => banks.Failures.ContainsKey(sheet.Cert(row))))
        {
            foreach (int place in banks.Holders(sheet, row).Where(places.ContainsKey).Select(holder => places[holder]))
            {
                fates[place] = 2 * books[Item.TotalAssets, row] > filers[place].TotalAssets ? sheet.Cert(row) : fates[place];
            }
        }

        double large = settings.LargeFrom(filers.Take(settings.LargestFirms).Sum(filer => filer.TotalAssets));
        double[] ratios = [.. filers.Select(filer => filer.Books!.Value.CapitalRatio)];
        var named = filers.Index().Where(filer => filer.Item.TotalAssets >= large && ratios[filer.Index] < settings.MinimumRatio).OrderBy(filer => ratios[filer.Index]);
        return new(quarter, ratios, [.. filers.Select(filer => filer.Books!.Value.ReportedCapitalRatio)], fates, [.. named.Take(MostNamed).Select(filer => (filer.Item.Id, filer.Index))]);
    }

    /// <summary>Which firms failed within the horizon.</summary>
    public bool[] Failed(InsuredBanks banks)
    {
        var end = (Quarter + Horizon).LastDay;
        return Array.ConvertAll(Fates, cert => cert != 0 && banks.Failures[cert] <= end);
    }

    public (bool[] Failed, FailureRanking Own, FailureRanking ByLeverage) Judge(InsuredBanks banks)
    {
        bool[] failed = Failed(banks);
        return (failed, FailureRanking.Of(Ratios, failed), FailureRanking.Of(Leverage, failed));
    }
}
