using SystemicRisk.Analysis.Banking;
using SystemicRisk.Measures.FireSales;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>A dealer's mean balance sheet in one month, with its collateral less its loans in each class.</summary>
internal sealed record Dealer(Seller Seller, double[] Margins);

/// <summary>One month of tri-party repo.</summary>
/// <param name="month">The month.</param>
/// <param name="dealers">The sample, the largest first; never empty.</param>
/// <param name="allCollateral">That of all dealers, in the sample or not.</param>
internal sealed class RepoMonth(Month month, IReadOnlyList<Dealer> dealers, double allCollateral)
{
    public Month Month => month;

    public IReadOnlyList<Seller> Dealers { get; } = [.. dealers.Select(dealer => dealer.Seller)];

    /// <summary>What the sample holds of each class.</summary>
    public IReadOnlyList<double> Collateral { get; } = [.. dealers[0].Margins.Select((_, k) => dealers.Sum(dealer => dealer.Seller.Bank.Holdings[k]))];

    /// <summary>Each class's collateral less its loans, over its collateral. Null where the sample holds none.</summary>
    public IReadOnlyList<double?> Haircuts => field ??= [.. Collateral.Select((held, k) => held > 0 ? dealers.Sum(dealer => dealer.Margins[k]) / held : (double?)null)];

    /// <summary>The sample's share of all dealers' collateral.</summary>
    public double Coverage => Math.Min(1, Collateral.Sum() / allCollateral);

    public RepoMonth Among(IReadOnlySet<string> ids) => new(month, [.. dealers.Where(dealer => ids.Contains(dealer.Seller.Id))], allCollateral);
}

/// <summary>Dealers' balance sheets as financed in tri-party repo, by month: Duarte and Eisenbach (2015), section 3.1.</summary>
internal sealed class RepoPanel
{
    public const string File = "mappings/repo-asset-classes.csv";

    private readonly FirmDirectory _firms;
    private readonly Dictionary<string, int> _indexes;

    private RepoPanel(Dataset data, Templates templates, int largest)
    {
        var rows = templates.Rows(File);
        double?[] Column(string name) => [.. rows.Select(row => row[name].Length == 0 ? (double?)null : row.Within(name, 0, 100))];
        (_firms, Classes) = (data.Firms, AssetClass.Read(rows));
        (Volatilities, TailLosses) = (Column("volatility"), Column("tail_loss"));
        _indexes = Classes.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index, StringComparer.OrdinalIgnoreCase);
        Months = [.. data.Repo.GroupBy(position => Month.Of(position.Date)).Select(month => Average(month.Key, month, largest)).OfType<RepoMonth>()];
    }

    public static Uses Uses { get; } = Uses.Inputs(InputKind.Repo) + Uses.Section<RepoSettings>();

    public IReadOnlyList<AssetClass> Classes { get; }

    /// <summary>Of each class's returns, from Appendix D; null where it gives none.</summary>
    public IReadOnlyList<double?> Volatilities { get; }

    /// <summary>The loss at the fifth percentile of each class's returns; null where there is none.</summary>
    public IReadOnlyList<double?> TailLosses { get; }

    public IReadOnlyList<RepoMonth> Months { get; }

    public static RepoPanel Of(RunContext context) =>
        context.SharedBetweenRuns(Uses, context.Settings.Get<RepoSettings>().LargestFirms, static (data, templates, _, largest) => new RepoPanel(data, templates, largest));

    /// <exception cref="InputException">The mapping has no such class.</exception>
    public int IndexOf(string assetClass) => _indexes.TryGetValue(assetClass, out int index)
        ? index
        : throw new InputException($"templates/{File}", Spelling.Unknown("asset class", assetClass, _indexes.Keys));

    /// <summary>A dealer's mean is over the days on which it has any row, with zero for a class that it lacks on such a day.</summary>
    private RepoMonth? Average(Month month, IEnumerable<RepoPosition> positions, int largest)
    {
        var dealers = new List<Dealer>();
        foreach (var dealer in positions.GroupBy(position => position.Dealer))
        {
            double[] collateral = new double[Classes.Count], margins = new double[Classes.Count];
            int days = dealer.DistinctBy(position => position.Date).Count();
            foreach (var position in dealer)
            {
                int k = IndexOf(position.AssetClass);
                collateral[k] += position.Collateral / days;
                margins[k] += (position.Collateral - position.Loan) / days;
            }

            if (collateral.Sum() > 0)
            {
                var firm = _firms.Find(dealer.Key);
                var (key, name) = firm is null ? new(dealer.Key, dealer.Key) : NoticeFirm.Of(firm);
                dealers.Add(new Dealer(new Seller(dealer.Key, name, key, new Bank(collateral, margins.Sum())), margins));
            }
        }

        var sample = dealers.OrderByDescending(dealer => dealer.Seller.Bank.Assets).ThenBy(dealer => dealer.Seller.Id, StringComparer.Ordinal).Take(largest).ToList();
        return sample.Count == 0 ? null : new RepoMonth(month, sample, dealers.Sum(dealer => dealer.Seller.Bank.Assets));
    }
}
