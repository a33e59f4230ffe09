using SystemicRisk.Analysis.Banking;
using SystemicRisk.Measures.FairValue;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FairValue;

/// <summary>Writes each quarter's sample, in order, so that a firm goes by its latest name.</summary>
internal sealed class FairValueRows(RunContext context, ResultWriter results)
{
    private readonly FairValueSettings _settings = context.Settings.Get<FairValueSettings>();

    /// <param name="quarter">The quarter.</param>
    /// <param name="valued">All its filers.</param>
    /// <param name="sample">Those of the sample, each with books.</param>
    public void Write(Quarter quarter, ValuedQuarter valued, List<ValuedFiler> sample)
    {
        var books = sample.ConvertAll(filer => filer.Books!.Value);
        double assets = books.Sum(firm => firm.TotalAssets);
        bool IsLarge(FairValueBooks firm) => firm.TotalAssets >= _settings.LargeFrom(assets);
        var below = books.FindAll(IsBelowMinimum);

        WriteTotals(quarter, Entities.System, books);
        results.Add(quarter, FairValueMetrics.Firms, books.Count);
        results.Add(quarter, FairValueMetrics.Coverage, assets / valued.AllAssets);
        results.Add(quarter, FairValueMetrics.FirmsBelowMinimum, below.Count);
        results.Add(quarter, FairValueMetrics.LargeFirmsBelowMinimum, below.Count(IsLarge));
        results.Add(quarter, FairValueMetrics.AssetsBelowMinimum, below.Sum(firm => firm.TotalAssets) / assets);
        foreach (var (filer, firm) in sample.Zip(books))
        {
            results.Firm(filer.Filing, context.Data.Firms);
            if (quarter == context.Quarter)
            {
                WriteTotals(quarter, filer.Id, [firm]);
            }
            else
            {
                WriteRatios(quarter, filer.Id, [firm]);
            }

            if (IsBelowMinimum(firm) && IsLarge(firm))
            {
                results.Add(quarter, filer.Id, FairValueMetrics.LargeFirmsBelowMinimum, 1);
            }
        }

        WriteDeposits(quarter, valued.Items, sample);
        foreach (var smaller in quarter == context.Quarter ? valued.Filers.Where(filer => filer.Books is not null).Skip(sample.Count) : [])
        {
            results.Firm(smaller.Filing, context.Data.Firms);
            results.Add(quarter, smaller.Id, FairValueMetrics.CapitalRatio, smaller.Books!.Value.CapitalRatio);
        }
    }

    private bool IsBelowMinimum(FairValueBooks firm) => firm.CapitalRatio < _settings.MinimumRatio;

    private void WriteRatios(Quarter quarter, string entity, List<FairValueBooks> firms)
    {
        results.Add(quarter, entity, FairValueMetrics.LossShare, FairValueFigure.LossShare(firms));
        results.Add(quarter, entity, FairValueMetrics.CapitalRatio, firms.Sum(firm => firm.Capital) / firms.Sum(firm => firm.Assets));
        results.Add(quarter, entity, FairValueMetrics.ReportedCapitalRatio, firms.Sum(firm => firm.Tier1Capital) / firms.Sum(firm => firm.TotalAssets));
    }

    private void WriteTotals(Quarter quarter, string entity, List<FairValueBooks> firms)
    {
        WriteRatios(quarter, entity, firms);
        results.Add(quarter, entity, FairValueMetrics.UnrecognizedLosses, firms.Sum(firm => firm.UnrecognizedLosses));
        results.Add(quarter, entity, FairValueMetrics.HeldToMaturityLosses, firms.Sum(firm => firm.HeldToMaturityLosses));
        results.Add(quarter, entity, FairValueMetrics.Tier1Capital, firms.Sum(firm => firm.Tier1Capital));
        results.Add(quarter, entity, FairValueMetrics.TotalAssets, firms.Sum(firm => firm.TotalAssets));
        results.Add(quarter, entity, FairValueMetrics.CapitalShortfall, firms.Where(IsBelowMinimum).Sum(firm => (_settings.MinimumRatio * firm.Assets) - firm.Capital));
    }

    private void WriteDeposits(Quarter quarter, SecuritiesItems items, List<ValuedFiler> sample)
    {
        var known = InstitutionPanel.UninsuredDeposits(context, quarter);
        foreach (var filer in sample)
        {
            if (known.TryGetValue(filer.Id, out double uninsured) && items.LiquidAssets(filer.Filing) is > 0 and var liquid)
            {
                results.Add(quarter, filer.Id, FairValueMetrics.UninsuredDepositsToLiquidAssets, uninsured / liquid);
            }
        }
    }
}
