using SystemicRisk.Analysis.Banking;
using SystemicRisk.Analysis.FairValue;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>Gives a fire sale's banks their capital and assets at fair value. Their portfolio weights stay as reported.</summary>
internal static class FairValueSellers
{
    /// <exception cref="VariantSkippedException">No quarter's filings can be valued.</exception>
    public static SortedDictionary<Quarter, List<Filer>> Revalue(SortedDictionary<Quarter, List<Filer>> samples, RunContext context, ResultWriter results)
    {
        SortedDictionary<Quarter, List<Filer>> revalued = [];
        foreach (var (quarter, sample) in samples)
        {
            var valued = FairValuePanel.Of(context)[quarter];
            if (valued.Fault is { } fault)
            {
                results.Undefined(fault, quarter);
            }
            else if (Revalue(sample, valued, quarter, context, results) is [_, ..] filers)
            {
                revalued[quarter] = filers;
            }
        }

        if (context.Settings.Get<FireSaleSettings>().FairValue)
        {
            results.Assume("The setting fire-sale.fair_value takes capital and assets with all securities at market value, so the level is not comparable with the paper's.");
        }

        return revalued.Count > 0 || samples.Count == 0 ? revalued : throw results.Skip("Supply whole FR Y-9C filings, with Schedule HC-B.");
    }

    private static List<Filer> Revalue(List<Filer> sample, ValuedQuarter valued, Quarter quarter, RunContext context, ResultWriter results)
    {
        var books = valued.Filers.ToDictionary(filer => filer.Id, filer => filer.Books);
        List<Filer> filers = [];
        List<NoticeFirm> lacking = [], withoutCapital = [];
        foreach (var filer in sample)
        {
            var seller = filer.Seller!;
            if (books[seller.Id] is not { } firm)
            {
                lacking.Add(new(seller.Key, seller.Name));
                continue;
            }

            filers.Add(filer with { Seller = seller with { Bank = seller.Bank.Revalued(firm.Assets, firm.Capital) } });
            if (firm.Capital <= 0)
            {
                withoutCapital.Add(new(seller.Key, seller.Name));
            }
        }

        FairValuePanel.NoteLacking(lacking, quarter, context, results);
        if (withoutCapital.Count > 0)
        {
            string text = $"Banks without positive capital at fair value sell at the leverage cap: {Prose.List(withoutCapital.Select(firm => firm.Name))}.";
            results.Note(NoticeKind.Assumption, NoticeTopic.General, text, quarter, withoutCapital);
        }

        return filers;
    }
}
