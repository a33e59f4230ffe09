using SystemicRisk.Analysis.Banking;
using SystemicRisk.Measures.FairValue;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FairValue;

/// <summary>A filer with positive tier 1 capital below its total assets. Its books are null where it lacks the fair-value items.</summary>
internal sealed record ValuedFiler(Filing Filing, double TotalAssets, FairValueBooks? Books)
{
    public string Id => Filing.Rssd;

    /// <summary>Some filers, such as insurers' holding companies, leave tier 1 capital blank.</summary>
    public bool ReportsCapital { get; init; } = true;

    public NoticeFirm Noticed => new(Filing.Rssd, Filing.Name);
}

/// <summary>One quarter's filers at fair value.</summary>
/// <param name="Items">The quarter's items.</param>
/// <param name="Filers">The largest first; none where there is a fault.</param>
/// <param name="WithoutCapital">The filers without positive tier 1 capital below their total assets.</param>
/// <param name="Fault">Why the quarter cannot be valued, if it cannot.</param>
internal sealed record ValuedQuarter(SecuritiesItems Items, IReadOnlyList<ValuedFiler> Filers, IReadOnlyList<ValuedFiler> WithoutCapital, string? Fault)
{
    public double AllAssets => Filers.Concat(WithoutCapital).Sum(filer => filer.TotalAssets);
}

/// <summary>Every filer's capital at fair value, worked out once for <c>fair-value</c> and for the fire sales that take it.</summary>
internal static class FairValuePanel
{
    public static Uses Uses { get; } = Uses.Inputs(InputKind.Y9c);

    /// <summary>In order of quarter.</summary>
    public static SortedDictionary<Quarter, ValuedQuarter> Of(RunContext context) => context.Shared(Uses, view =>
    {
        var form = new Y9cForm(view.Templates);
        var rows = view.Templates.Rows(SecuritiesItems.File);
        return new SortedDictionary<Quarter, ValuedQuarter>(
            view.Data.Y9c.ToDictionary(filings => filings.Key, filings => Read(filings.Value, form, new SecuritiesItems(rows, filings.Key))));
    });

    /// <summary>Says which filers, and which losses, are left out for want of the items. Naming them in every quarter of a long history would bury the other notices.</summary>
    public static void NoteLacking(IReadOnlyCollection<NoticeFirm> filers, Quarter quarter, RunContext context, ResultWriter results)
    {
        if (Of(context)[quarter].Items.Omission(context.Data.Y9c[quarter]) is { } omission)
        {
            results.Assume(omission, quarter);
        }

        if (filers.Count > 0)
        {
            string names = quarter == context.Quarter ? $": {Prose.List(filers.Select(filer => filer.Name))}" : "";
            string text = $"Filers that lack the cost or the fair value of their securities are left out, as their losses are unknown{names}.";
            results.Note(NoticeKind.DataQuality, NoticeTopic.FirmsLeftOut, text, quarter, filers);
        }
    }

    private static ValuedQuarter Read(FilingQuarter filings, Y9cForm form, SecuritiesItems items)
    {
        if (items.Fault(filings) is { } fault)
        {
            return new(items, [], [], fault);
        }

        string[] assetCodes = form.CodesOf(Y9cForm.TotalAssets, filings.Quarter), capitalCodes = form.CodesOf(Y9cForm.Tier1Capital, filings.Quarter);
        List<ValuedFiler> filers = [], withoutCapital = [];
        foreach (var (filing, assets) in filings.Filings.Select(filing => (filing, Assets: Y9cForm.First(filing, assetCodes) ?? 0)).OrderByDescending(filer => filer.Assets))
        {
            if (Y9cForm.First(filing, capitalCodes) is > 0 and var capital && capital < assets)
            {
                filers.Add(new(filing, assets, items.Value(filing, assets, capital)));
            }
            else if (assets > 0)
            {
                withoutCapital.Add(new(filing, assets, null) { ReportsCapital = Y9cForm.First(filing, capitalCodes) is not null });
            }
        }

        return new(items, filers, withoutCapital, filers.Count > 0 ? null : "No filer has positive tier 1 capital below its total assets, so there is no figure.");
    }
}
