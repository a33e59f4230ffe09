using SystemicRisk.Analysis.Merton;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Nvi;

/// <summary>A firm's default probability in one quarter.</summary>
/// <param name="Id">Its id in the file that the probability comes from.</param>
/// <param name="Firm">The firm.</param>
/// <param name="Probability">One-year, as a fraction.</param>
/// <param name="TotalAssets">Its weight in its sector, where any input gives it.</param>
internal sealed record RatedFirm(string Id, Firm Firm, double Probability, double? TotalAssets);

/// <summary>Each firm's default probability by quarter, from one source: Duarte and Jones (2017), section 3.3.</summary>
internal sealed class FirmProbabilities
{
    private static readonly Dictionary<Firm, RatedFirm> None = [];

    private readonly Dictionary<Quarter, Dictionary<Firm, RatedFirm>> _quarters = [];
    private readonly Dictionary<Firm, BalanceSheetHistory> _balanceSheets;
    private readonly Dictionary<Firm, EdfHistory> _edfs;
    private readonly int _assetsCarryForward;

    private FirmProbabilities(Dataset data, ProbabilitySource source, int assetsCarryForward, MertonProbabilities? structural = null)
    {
        _balanceSheets = data.BalanceSheets.ToDictionary(history => history.Firm);
        _edfs = data.Edf.ToDictionary(history => history.Firm);
        _assetsCarryForward = assetsCarryForward;
        Quarter[] quarters = [.. data.Y9c.Keys.Union(data.Nodes.Keys)];
        if (structural is not null)
        {
            Notices = structural.Notices;
            foreach (var history in structural.Firms)
            {
                foreach (var quarter in quarters.Where(history.ByQuarter.ContainsKey))
                {
                    Add(quarter, history.Id, history.Firm, history.ByQuarter[quarter], own: null);
                }
            }

            return;
        }

        foreach (var history in source == ProbabilitySource.PriorVersion ? data.EdfPriorVersion : data.Edf)
        {
            foreach (var quarter in quarters)
            {
                if (history.RowsIn(quarter) is var (start, end) && end > start)
                {
                    var edfs = history.Probability.AsSpan()[start..end];
                    Add(quarter, history.Id, history.Firm, source == ProbabilitySource.QuarterEnd ? edfs[^1] : Mean(edfs), history);
                }
            }
        }
    }

    public IReadOnlyList<Notice> Notices { get; } = [];

    /// <summary>For any source but Merton's model, which also uses <see cref="MertonPanel"/>.</summary>
    public static Uses Uses { get; } = Uses.Inputs(InputKind.Edf, InputKind.BalanceSheets, InputKind.Y9c, InputKind.Nodes) + Uses.Section<NviSettings>();

    public static FirmProbabilities Of(RunContext context, ProbabilitySource source)
    {
        int carry = context.Settings.Get<NviSettings>().FirmAssetsCarryForward;
        return source == ProbabilitySource.Merton
            ? context.Shared(() => new FirmProbabilities(context.Data, source, carry, MertonProbabilities.Of(context)), source)
            : context.SharedBetweenRuns(Uses, (source, carry), static (data, _, _, assumed) => new FirmProbabilities(data, assumed.source, assumed.carry), source);
    }

    public IReadOnlyDictionary<Firm, RatedFirm> In(Quarter quarter) => _quarters.GetValueOrDefault(quarter, None);

    private static double Mean(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum / values.Length;
    }

    private void Add(Quarter quarter, string id, Firm firm, double probability, EdfHistory? own)
    {
        if (!_quarters.TryGetValue(quarter, out var firms))
        {
            _quarters[quarter] = firms = [];
        }

        double? assets = (own is null ? null : LatestAssets(own, own.TotalAssets, quarter))
            ?? (_edfs.TryGetValue(firm, out var newest) && newest != own ? LatestAssets(newest, newest.TotalAssets, quarter) : null)
            ?? (_balanceSheets.TryGetValue(firm, out var sheet) ? LatestAssets(sheet, sheet.TotalAssets, quarter) : null);
        firms[firm] = new RatedFirm(id, firm, probability, assets);
    }

    private double? LatestAssets(FirmHistory history, Column assets, Quarter quarter)
    {
        int first = history.RowsIn(quarter - _assetsCarryForward).Start;
        for (int row = history.LastRowThrough(quarter.LastDay); row >= first; row--)
        {
            if (assets[row] > 0)
            {
                return assets[row];
            }
        }

        return null;
    }
}
