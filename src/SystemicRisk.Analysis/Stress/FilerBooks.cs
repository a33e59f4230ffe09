using SystemicRisk.Analysis.Banking;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Stress;

/// <summary>The <see cref="Books"/> of FR Y-9C filers.</summary>
internal static class FilerBooks
{
    /// <summary>In order of quarter.</summary>
    public static IReadOnlyList<Books> Of(RunContext context, Quarter? only = null)
    {
        var (form, items) = (new Y9cForm(context.Templates), new BookItems(context.Templates, BookItems.OfFilers));
        return Cores.Map(context.Data.Y9c.Values.Where(filings => only is null || filings.Quarter == only).ToList(), filings => Read(filings, form, items, context));
    }

    private static Books Read(FilingQuarter quarterly, Y9cForm form, BookItems items, RunContext context)
    {
        var (quarter, filings) = (quarterly.Quarter, quarterly.Filings);
        ArraySegment<double> Column(string[] codes) =>
            Books.Sum([.. codes.Select(code => new ArraySegment<double>([.. filings.Select(filing => filing.Reported(code) ?? double.NaN)]))], filings.Count);
        double[] Total(string[] codes) => [.. filings.Select(filing => Y9cForm.First(filing, codes) ?? double.NaN)];

        // The history is of a recession alone. Scenarios read the other items, but only in the report quarter.
        var unread = Column([]);
        bool IsRead(Item item) => quarter == context.Quarter || BookItems.OfRecession.Contains(item);
        ArraySegment<double>[] columns = [.. Enum.GetValues<Item>().Take(BookItems.Count).Select(item => IsRead(item) ? Column(items.FieldsOf(item, quarter)) : unread)];
        var assets = columns[(int)Item.TotalAssets] = Total(form.CodesOf(Y9cForm.TotalAssets, quarter));
        var capital = columns[(int)Item.Tier1Capital] = Total(form.CodesOf(Y9cForm.Tier1Capital, quarter));
        var counts = Enumerable.Range(0, filings.Count).Where(row => assets[row] > 0).ToLookup(row => !double.IsNaN(capital[row]));
        return new()
        {
            Quarter = quarter,
            Sample = [.. counts[true]],
            WithoutCapital = [.. counts[false]],
            Columns = columns,
            Buckets = [.. items.Buckets(quarter).Select(bucket => new Bucket(bucket.OfLoans, bucket.Life, bucket.Fields, () => Column(bucket.Fields)))],
            Uninsured = new(() => Uninsured(quarterly, context)),
            EntityAt = row => filings[row].Rssd,
            FirmAt = row => new(filings[row].Rssd, FirmNames.OfFiler(filings[row], context.Data.Firms.ByRssd(filings[row].Rssd)), filings[row].Rssd),
            FieldsOf = item => item == Item.Tier1Capital ? form.CodesOf(Y9cForm.Tier1Capital, quarter) : items.FieldsOf(item, quarter),
            Has = quarterly.HasColumn,
        };
    }

    private static double[] Uninsured(FilingQuarter filings, RunContext context)
    {
        var known = InstitutionPanel.UninsuredDeposits(context, filings.Quarter);
        return [.. filings.Filings.Select(filing => known.GetValueOrDefault(filing.Rssd, double.NaN))];
    }
}
