using SystemicRisk.Analysis.Banking;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Stress;

/// <summary>The <see cref="Books"/> of FR Y-9C filers.</summary>
internal static class FilerBooks
{
    /// <summary>In order of quarter.</summary>
    public static IReadOnlyList<Books> Of(RunContext context)
    {
        var (form, items) = (new Y9cForm(context.Templates), new BookItems(context.Templates, BookItems.OfFilers));
        return Cores.Map(context.Data.Y9c.Values.ToList(), filings => Read(filings, form, items, context));
    }

    private static Books Read(FilingQuarter quarterly, Y9cForm form, BookItems items, RunContext context)
    {
        var (quarter, filings) = (quarterly.Quarter, quarterly.Filings);
        ArraySegment<double> Column(string[] codes) =>
            Books.Sum([.. codes.Select(code => new ArraySegment<double>([.. filings.Select(filing => filing.Reported(code) ?? double.NaN)]))], filings.Count);
        double[] Total(string total) => form.CodesOf(total, quarter) is var codes ? [.. filings.Select(filing => Y9cForm.First(filing, codes) ?? double.NaN)] : [];

        ArraySegment<double>[] columns = [.. Enumerable.Range(0, BookItems.Count).Select(item => Column(items.FieldsOf((Item)item, quarter)))];
        var assets = columns[(int)Item.TotalAssets] = Total(Y9cForm.TotalAssets);
        var capital = columns[(int)Item.Tier1Capital] = Total(Y9cForm.Tier1Capital);
        var counts = Enumerable.Range(0, filings.Count).Where(row => assets[row] > 0).ToLookup(row => !double.IsNaN(capital[row]));
        return new()
        {
            Quarter = quarter,
            Sample = [.. counts[true]],
            WithoutCapital = [.. counts[false]],
            Columns = columns,
            Buckets = [.. items.Buckets(quarter).Select(bucket => new Bucket(bucket.OfLoans, bucket.Life, bucket.Fields, Column(bucket.Fields)))],
            Uninsured = new(() => Uninsured(quarterly, context)),
            EntityAt = row => filings[row].Rssd,
            FirmAt = row => new(filings[row].Rssd, context.Data.Firms.ByRssd(filings[row].Rssd) is { } firm && !firm.Ids.Contains(firm.Name) ? firm.Name : filings[row].Name, filings[row].Rssd),
            FieldsOf = item => item == Item.Tier1Capital ? form.CodesOf(Y9cForm.Tier1Capital, quarter) : items.FieldsOf(item, quarter),
            Has = quarterly.HasColumn,
        };
    }

    /// <summary>Only where insured deposits are given for that very quarter. An assumed share would rank firms by the assumption.</summary>
    private static double[] Uninsured(FilingQuarter filings, RunContext context)
    {
        var classified = context.Data.InsuredDeposits.IsEmpty ? null : InstitutionPanel.Of(context).Quarters.FirstOrDefault(firms => firms.Quarter == filings.Quarter);
        var known = (classified?.Solvent.Concat(classified.Insolvent) ?? [])
            .Where(firm => firm.Filing is not null && context.Data.InsuredDeposits.Of(firm.Id, filings.Quarter) is not null)
            .ToDictionary(firm => firm.Id, firm => firm.UninsuredDeposits);
        return [.. filings.Filings.Select(filing => known.GetValueOrDefault(filing.Rssd, double.NaN))];
    }
}
