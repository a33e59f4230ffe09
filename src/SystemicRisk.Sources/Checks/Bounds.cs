namespace SystemicRisk.Sources.Checks;

/// <summary>What a reading can be, taken by itself.</summary>
internal static class Bounds
{
    /// <summary>All domestic financial sectors' assets, in the Financial Accounts.</summary>
    public const string FinancialAssets = "794090005";

    /// <summary>A handful of firms can be of any size.</summary>
    private const int Several = 10;

    /// <summary>No holding company below USD 150 million has had to file since 1986, and the median filer has always been larger.</summary>
    private const double SmallestMedianFiler = 120;

    /// <summary>The largest dealer's book has been some hundreds of billions, and the whole market some trillions.</summary>
    private static readonly (double Least, double Most) LargestRepoBook = (5_000, 5_000_000);

    /// <summary>Moody's puts no EDF below a basis point, and the median financial firm's stayed in single digits through 2009.</summary>
    private static readonly (double Least, double Most) MedianProbability = (0.99e-4, 0.15);

    private static readonly (double Least, double Most) UsualProbability = (5e-4, 0.03);

    /// <summary>Total financial assets of the sectors that the measures read, in USD millions at the end of 2016 (Federal Reserve Board, Z.1).</summary>
    private static readonly Dictionary<string, double> LevelsOf2016 = new()
    {
        [FinancialAssets] = 90e6,
        ["474090005"] = 1.2e6,
        ["504090005"] = 1.6e6,
        ["514090005"] = 1.9e6,
        ["544090005"] = 6.9e6,
        ["614090005"] = 1.4e6,
        ["644090005"] = 0.67e6,
        ["664090005"] = 3.0e6,
        ["674090005"] = 1.2e6,
    };

    public static IEnumerable<string> SectorTotals => LevelsOf2016.Keys;

    /// <exception cref="InputException">A firm is larger than any can be.</exception>
    public static void RefuseImpossible(Reading reading, CheckOptions options)
    {
        if (reading.Quantity.IsSize && reading.Largest.Value > options.LargestFirm)
        {
            var (party, date, value, _) = reading.Largest;
            throw new InputException(reading.File, null, reading.Field,
                $"the {reading.Quantity.Title} of {party.Title} on {date:yyyy-MM-dd} would be {Figures.Money(value)}, and no firm can be above "
                + $"{Figures.Money(options.LargestFirm)} (checks.largest_firm). The file has the wrong unit: {reading.Quantity.AdviceFor(reading.Kind)}.")
            {
                Answers = Tables.Statement.All(Tables.Statement.Units),
            };
        }
    }

    /// <summary>Why a reading is possible but hard to believe, as a clause; null where it is not.</summary>
    public static string? Oddity(Reading reading)
    {
        var quantity = reading.Quantity;
        if (quantity == Quantity.Probability && reading.Parties.Count >= Slip.FewestFirms && Median(reading) is var median && !Figures.IsWithin(median, MedianProbability))
        {
            return median < MedianProbability.Least
                ? "most default probabilities are below 0.01%, the least that Moody's gives"
                : $"most default probabilities are above {Figures.Percent(MedianProbability.Most)}, which no crisis has seen";
        }

        if (reading is { Kind: InputKind.Y9c, Parties.Count: >= Several } && Median(reading) < SmallestMedianFiler)
        {
            return $"the median filer has assets of {Figures.Money(Median(reading))}, too little to have to file";
        }

        if (quantity == Quantity.Collateral && reading.Parties.Count >= Several && !Figures.IsWithin(reading.Largest.Value, LargestRepoBook))
        {
            return $"the largest dealer's repo book is {Figures.Money(reading.Largest.Value)}, where some hundreds of billions are usual";
        }

        if (quantity == Quantity.Connectivity && reading is { Parties.Count: >= Slip.FewestFirms, Largest.Value: <= 0.01 })
        {
            return "no firm owes more than 1% of its liabilities to other financial firms";
        }

        if (quantity == Quantity.RiskFree && reading.Parties.Values.Single().FindAll(rates => HadHighRates(rates.Quarter.Year)) is [_, ..] high && high.TrueForAll(rates => rates.Last < 0.001))
        {
            return "the risk-free rate stays below 0.1% in years when the dollar's was above 1%";
        }

        return quantity == Quantity.Level ? LevelsOf2016.Select(known => OddLevel(reading, known.Key, known.Value)).FirstOrDefault(odd => odd is not null) : null;
    }

    /// <summary>Whether it is just what a national system's would be. That is no proof, and only decides between two files.</summary>
    public static bool IsUsual(Reading reading) => reading.Quantity switch
    {
        { UsualLargest: { } range } => Figures.IsWithin(reading.Largest.Value, range),
        var quantity when quantity == Quantity.Probability => Figures.IsWithin(Median(reading), UsualProbability),
        _ => false,
    };

    private static bool HadHighRates(int year) => year is <= 2002 or (>= 2005 and <= 2007) or 2018 or 2019 or (>= 2023 and <= 2025);

    private static string? OddLevel(Reading reading, string series, double levelOf2016)
    {
        const double YearlyGrowth = 1.04, Tolerance = 20, ToleranceOfTotal = 5;
        if (reading.Parties.GetValueOrDefault(Party.Of(series)) is not [.., { Quarter.Year: >= 2002 } latest])
        {
            return null;
        }

        double expected = levelOf2016 * Math.Pow(YearlyGrowth, latest.Quarter.Year - 2016);
        return Figures.Factor(latest.Last / expected) < (series == FinancialAssets ? ToleranceOfTotal : Tolerance) ? null
            : $"series {series} stands at {Figures.Money(latest.Last)}, where it was {Figures.Money(levelOf2016)} in 2016";
    }

    private static double Median(Reading reading) => Figures.Median(reading.Parties.Values.SelectMany(quarters => quarters).Select(values => values.Last));
}
