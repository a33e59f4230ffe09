using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>
/// CDS spreads as one-year default probabilities, 1 - exp(-spread / (1 - recovery)). They hold a premium for risk, so they are
/// risk-neutral and lie above real-world ones.
/// </summary>
internal sealed class CdsReader : ILayout
{
    /// <summary>The market's convention for senior unsecured debt.</summary>
    private const double UsualRecovery = 0.4;

    /// <summary>A typical spread is below 500 basis points and above 10, so its size tells fractions from basis points. Percent lies between.</summary>
    private const double HighestFraction = 0.05;
    private const double LowestBasisPoints = 10;

    public bool Matches(Header header) =>
        SpreadColumns(header).Count > 0 && !QuoteColumns.AreIn(header) && (FirmColumns.AreIn(header) || (header.HasDate && (header.Holds(Role.Recovery, Role.Horizon) || FirmColumns.MayBeUnder(header))));

    public IReadOnlyList<Panel> Read(Table table)
    {
        var header = table.Header;
        var firms = FirmColumns.OrOneFirm(table);
        int date = header.RequireDate();
        table.StartAtDates(date);
        var tenors = HorizonColumn.In(table);
        var contracts = new PreferredRows(table);
        var spreads = SpreadColumns(header).Select(column => (Values: Spreads(table, column), Months: Horizon.In(new ProbabilityName(header.Names[column]).Text)?.Months(Horizon.Year))).ToList();
        var recovery = table.Rate(header.Column(Role.Recovery));
        table.Take(recovery.Index, Role.Recovery);

        int coupon = table.Take(header.Find("runningcoupon", "coupon", "couponbp", "couponbps", "couponpct", "fixedcoupon"), "coupon");
        int[] terms = TermColumns(table);
        var swaps = new Swaps(table);
        var known = new Dictionary<string, Contract>();
        while (table.Next())
        {
            // A table has few different contracts, and each is taken apart once.
            string written = string.Join('\n', terms.Append(coupon).Select(table.OptionalText));
            if (!known.TryGetValue(written, out var contract))
            {
                known[written] = contract = TermsInRow(table, terms) with { Coupon = table.OptionalText(coupon) };
            }

            foreach (var (values, named) in spreads.Where(spread => !table.IsEmpty(spread.Values.Index)))
            {
                double? months = tenors is not null && table.OptionalText(tenors.Column) is { } tenor ? tenors.Months[tenor] : named;
                var swap = new Swap(firms.Key(), contract with { Months = months }, contracts.Departures(), contracts.Rank());
                firms.Describe(swaps.Panel[swaps.KeyOf(swap)].Add(table.Date(date), Probability(table, values, recovery)));
            }
        }

        return [swaps.Build()];
    }

    /// <summary>A column of spreads, in the unit that the file states or that their size leaves no doubt of.</summary>
    internal static NumberColumn Spreads(Table table, int column, int[]? alike = null)
    {
        var spreads = table.MainRate(column, usual: null) ?? new NumberColumn(column, (int)UnitBySize(table, alike ?? [column]), IsRate: true);
        string unit = table.FirstText(column)?.EndsWith('%') == true ? "percent" : Units.DescribeRate(spreads);
        table.Take(column, $"{Role.CdsSpread}, for a risk-neutral pd", unit);
        table.UnitsUsed.Add($"CDS spreads as {unit}, turned into risk-neutral probabilities");
        return spreads;
    }

    /// <summary>NaN where the spread is empty.</summary>
    internal static double Probability(Table table, NumberColumn spreads, NumberColumn recoveries)
    {
        double spread = table.NonNegative(spreads), recovery = table.NonNegative(recoveries);
        if (double.IsNaN(recovery) && !double.IsNaN(spread))
        {
            table.Notices.Add(UsualRecoveryNotice);
            recovery = UsualRecovery;
        }

        // No swap is priced on a recovery above 100%, so a larger number is in percent.
        recovery = recovery > 1 ? recovery / 100 : recovery;
        return recovery >= 1 ? throw table.RefuseValue(recoveries.Index, "is not a recovery rate below 100%.") : 1 - Math.Exp(-spread / (1 - recovery));
    }

    private static Notice UsualRecoveryNotice { get; } = new(NoticeKind.Assumption, "CDS spreads without a recovery rate are taken to assume 40%.");

    /// <summary>A column called only "spread" is a swap's where a recovery rate or a tenor stands beside it.</summary>
    private static List<int> SpreadColumns(Header header) =>
        header.Holds(Role.CdsSpread) ? [.. header.Columns(Role.CdsSpread).Select(column => column.Index).DistinctBy(column => Horizon.In(new ProbabilityName(header.Names[column]).Text))]
        : header.Holds(Role.Recovery) || header.Has("tenor") ? [.. new[] { header.Find("spread", "spreadbp", "spreadbps", "spreadpct") }.Where(column => column >= 0)]
        : [];

    /// <summary>The columns of currency, seniority and clause, in that order; -1 for one that the table lacks.</summary>
    private static int[] TermColumns(Table table) =>
    [
        table.Take(table.Dimensions.Column(Role.Currency, Currencies.IsOne), Role.Currency),
        table.Take(table.Dimensions.Columns(Contract.IsSeniority).FirstOrDefault(-1), "seniority"),
        table.Take(table.Dimensions.Columns(Contract.IsClause).FirstOrDefault(-1), "clause"),
    ];

    /// <summary>A text that is not known is still a different contract, and not the one that is preferred.</summary>
    private static Contract TermsInRow(Table table, int[] columns) => new()
    {
        Currency = table.OptionalText(columns[0]) is { } currency ? Currencies.IsDollar(currency) ? "USD" : currency : null,
        Seniority = table.OptionalText(columns[1])?.ToUpperInvariant(),
        Clause = table.OptionalText(columns[2])?.ToUpperInvariant(),
    };

    private static RateUnit UnitBySize(Table table, int[] columns)
    {
        const int Sample = 2000;
        var cells = table.DistinctRows(columns).SelectMany(row => row).Where(cell => cell.Any(char.IsAsciiDigit)).Take(Sample).ToList();
        var sizes = cells.Where(cell => !cell.EndsWith('%')).Select(NumberText.Roughly).Where(size => size > 0).Order().ToList();
        return sizes.Count == 0 || sizes[sizes.Count / 2] <= HighestFraction ? RateUnit.Fractions
            : sizes[sizes.Count / 2] >= LowestBasisPoints ? RateUnit.BasisPoints
            : throw table.Header.Refuse(table.Header.Names[columns[0]], $"the unit of spreads near {sizes[sizes.Count / 2]:G3} cannot be told. Put (bp), (%) or (fraction) after the heading.");
    }
}
