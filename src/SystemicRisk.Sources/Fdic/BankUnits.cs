using SystemicRisk.Sources.Checks;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Fdic;

/// <summary>A quarter's banks with the sum of each field of money, which the checks compare.</summary>
internal sealed class BankTotals(BankQuarter banks)
{
    public BankQuarter Banks => banks;

    public Dictionary<string, double> Sums { get; } = banks.MoneyFields.ToDictionary(field => field, field => Sum(banks[field]));

    public double Assets => Sums[BankSheet.Assets];

    private static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += double.IsNaN(value) ? 0 : value;
        }

        return sum;
    }
}

/// <summary>Refuses the FDIC's financials where a file, or one of its fields, is not in thousands of dollars.</summary>
internal static class BankUnits
{
    /// <summary>A handful of banks can be of any size, and hold anything.</summary>
    private const int Several = 10, Many = 500;

    /// <summary>The median insured bank has had from USD 30 to 400 million since 1984.</summary>
    private const double LeastMean = 5, MostMedian = 20_000;

    private const double Slip = 100;

    public static void Check(BankTotals now, CheckOptions options)
    {
        var banks = now.Banks;
        var assets = banks[BankSheet.Assets];
        int largest = 0, huge = 0;
        for (int row = 0; row < assets.Count; row++)
        {
            largest = assets[row] > assets[largest] || double.IsNaN(assets[largest]) ? row : largest;
            huge += assets[row] > MostMedian ? 1 : 0;
        }

        if (assets[largest] > options.LargestFirm || (banks.Count >= Many && 2 * huge > banks.Count) || (banks.Count >= Several && now.Assets < LeastMean * banks.Count)
            || (banks.Count >= Many && assets[largest] < MostMedian / 4 && Figures.Median(assets) < LeastMean))
        {
            throw Refusal(banks, BankSheet.Assets, $"{Spelling.Clip(banks.Name(largest))} would have assets of {Figures.Money(assets[largest])} in {banks.Quarter}, and the median bank {Figures.Money(Figures.Median(assets))}");
        }

        foreach (var (field, sum) in now.Sums)
        {
            if (sum > 2 * now.Assets || (field == BankSheet.Tier1Capital && banks.Count >= Several && sum > 0 && sum < now.Assets / 1000))
            {
                throw Refusal(banks, field, $"its sum in {banks.Quarter} is {Figures.Times(sum / now.Assets)} the banks' total assets");
            }
        }

        var insured = banks[BankSheet.InsuredPercent];
        if (banks.Count >= Several && banks.Has(BankSheet.InsuredPercent) && insured.Any(share => share > 0) && !insured.Any(share => share > 2))
        {
            throw new InputException(banks.FileOf(BankSheet.InsuredPercent), null, BankSheet.InsuredPercent, $"the insured shares of {banks.Quarter} seem to be fractions. Give them in percent.");
        }
    }

    /// <param name="before">The quarter before, with about the same banks.</param>
    /// <param name="now">This quarter.</param>
    /// <param name="order">A file's place in the order of arrival. The later of the two is blamed.</param>
    public static void Compare(BankTotals before, BankTotals now, Func<string, int> order)
    {
        foreach (var (field, sum) in now.Banks.Count >= Several ? now.Sums : [])
        {
            double earlier = before.Sums.GetValueOrDefault(field);
            if (Math.Min(sum, earlier) > 0 && Figures.Factor(sum / earlier) > Slip && Math.Max(sum / now.Assets, earlier / before.Assets) > 0.01)
            {
                var (culprit, other) = order(now.Banks.FileOf(field)) >= order(before.Banks.FileOf(field)) ? (now, before) : (before, now);
                throw Refusal(culprit.Banks, field, $"its sum in {culprit.Banks.Quarter} is {Figures.Times(culprit.Sums[field] / other.Sums[field])} that of {other.Banks.Quarter} in {other.Banks.FileOf(field)}");
            }
        }
    }

    private static InputException Refusal(BankQuarter banks, string field, string finding) =>
        new(banks.FileOf(field), null, field, $"{finding}. The unit is wrong: the FDIC's financials are in thousands of dollars.")
        {
            Answers = field == BankSheet.Assets ? Statement.All(Statement.Units) : [],
        };
}
