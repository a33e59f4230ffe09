using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Banking;

/// <summary>Sorts the lines of each FR Y-9C into inside and outside: Duarte and Jones (2017), section 3.1.</summary>
internal sealed class FilingClassifier
{
    private readonly Dataset _data;
    private readonly Y9cForm _form;
    private readonly BackcastFractions _fractions;
    private readonly InsideMapping _mapping;
    private readonly BalanceSheetItem[] _items;

    public FilingClassifier(Dataset data, Templates templates)
    {
        _data = data;
        _form = new Y9cForm(templates);
        _fractions = new BackcastFractions(templates, data.Y9c);
        _mapping = new InsideMapping(templates, _fractions.Names);
        _items = [.. _mapping.Items];
    }

    public IReadOnlyList<BalanceSheetItem> Items => _mapping.Items;

    /// <summary>The quarter's filers, as yet without insured deposits; none where the mapping does not cover its form.</summary>
    public List<Institution> Classify(FilingQuarter filings, List<Notice> notices)
    {
        var quarter = filings.Quarter;
        InsideRow[] rows = [.. _mapping.Rows.Where(row => row.Quarters.Holds(quarter))];

        // Items that are wholly outside only name parts of the remainder, so their loss changes no index.
        var needed = rows.Where(row => Items[row.Item].Inside != Inside.None).SelectMany(row => row.Codes);
        if (!Y9cForm.HasItems(filings, needed, InsideMapping.File, notices))
        {
            return [];
        }

        notices.AddRange(_fractions.NoticesFor(rows.Select(row => row.Fraction).OfType<int>(), quarter));
        string[] assetCodes = _form.CodesOf(Y9cForm.TotalAssets, quarter), liabilityCodes = _form.CodesOf(Y9cForm.TotalLiabilities, quarter);
        var filers = new List<Institution>(filings.Filings.Count);
        Func<Filing, double[]> itemsOf = filing => Amounts(filing, rows);
        foreach (var filing in filings.Filings)
        {
            if (Y9cForm.First(filing, assetCodes) is > 0 and var assets && Y9cForm.First(filing, liabilityCodes) is >= 0 and var liabilities)
            {
                filers.Add(Classify(filing, quarter, itemsOf, assets, liabilities));
            }
        }

        if (filers.Count < filings.Filings.Count)
        {
            notices.Add(new(NoticeKind.DataQuality, "Filers without positive total assets, or without total liabilities, are left out.", [quarter]));
        }

        if (filers.Exists(filer => filer.FullAssets + filer.UnclearAssets > 1.05 * filer.TotalAssets
            || filer.FullLiabilities + filer.UnclearLiabilities + filer.DomesticDeposits + filer.ForeignDeposits > 1.25 * filer.Liabilities))
        {
            notices.Add(new(NoticeKind.DataQuality, "The items of some filers add up to well above their totals. No firm's inside assets or liabilities count for more than its total.", [quarter]));
        }

        return filers;
    }

    private double[] Amounts(Filing filing, InsideRow[] rows)
    {
        double[] amounts = new double[Items.Count];
        foreach (var row in rows)
        {
            double fraction = row.Fraction is { } index ? _fractions.Of(index, filing.Rssd) : 1;
            amounts[row.Item] += (row.IsRestOfFraction ? 1 - fraction : fraction) * Y9cForm.Sum(filing, row.Codes);
        }

        return amounts;
    }

    private Institution Classify(Filing filing, Quarter quarter, Func<Filing, double[]> itemsOf, double assets, double liabilities)
    {
        double[] amounts = itemsOf(filing);
        Span<double> held = stackalloc double[(int)Inside.Foreign + 1], owed = stackalloc double[(int)Inside.Foreign + 1];
        for (int item = 0; item < amounts.Length; item++)
        {
            (_items[item].IsAsset ? held : owed)[(int)_items[item].Inside] += amounts[item];
        }

        return new Institution(filing.Rssd, _data.Firms.ByRssd(filing.Rssd, quarter), assets, assets - liabilities)
        {
            Filing = filing,
            ItemsOf = itemsOf,
            FullAssets = held[(int)Inside.Full],
            UnclearAssets = held[(int)Inside.Unclear],
            FullLiabilities = owed[(int)Inside.Full],
            UnclearLiabilities = owed[(int)Inside.Unclear],
            DomesticDeposits = Math.Max(0, owed[(int)Inside.Uninsured]),
            ForeignDeposits = owed[(int)Inside.Foreign],
        };
    }
}
