using System.Text.Json;
using SystemicRisk.Analysis.Banking;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Stress;

/// <summary>What a mapping can name, in kebab case.</summary>
internal enum Item
{
    TotalAssets,
    Tier1Capital,
    Reserves,
    NoncurrentLoans,
    ForeclosedProperty,
    Loans,
    Construction,
    Multifamily,
    OtherCommercialProperty,
    Residential,
    Business,
    Cards,
    Consumer,
    Cash,
    Repo,
    Securities,
    TradingAssets,
    Equity,
    Intangibles,
    Deposits,
    UninsuredDeposits,
    EstimatedUninsuredDeposits,
    InsuredPercent,
    SecuritiesBucket,
    LoanBucket,
}

/// <summary>The fields of one source that make up each <see cref="Item"/>.</summary>
internal sealed class BookItems
{
    public const string OfBanks = "mappings/fdic-fields.csv", OfFilers = "mappings/y9c-stress.csv";

    public const int Count = (int)Item.SecuritiesBucket;

    private static readonly string[] Names =
        [.. Enum.GetValues<Item>().Select(item => item == Item.Tier1Capital ? "tier-1-capital" : JsonNamingPolicy.KebabCaseLower.ConvertName($"{item}"))];

    private readonly List<(Item Item, double Life, QuarterRange Quarters, string[] Fields)> _rows;

    public BookItems(Templates templates, string file) => _rows =
    [
        .. from row in templates.Rows(file)
           let item = (Item)row.Choose("item", Names)
           select (item, item >= Item.SecuritiesBucket ? row.Within("life", 0.01, 100) : 0, QuarterRange.Of(row), Array.ConvertAll(row.List("fields"), field => field.ToUpperInvariant())),
    ];

    /// <summary>The names of loss rates, in the order of <see cref="Books.LoansByClass"/>.</summary>
    public static string[] LoanClasses { get; } = ["construction", "multifamily", "other-commercial-property", "residential", "business", "cards", "other-consumer", "other"];

    /// <summary>What a recession's losses rest on.</summary>
    public static Item[] OfRecession { get; } = [.. Enum.GetValues<Item>().Where(item => item is >= Item.Reserves and <= Item.Consumer)];

    /// <summary>What a run's losses rest on, besides the buckets and the deposits.</summary>
    public static Item[] OfRun { get; } = [Item.Cash, Item.Repo, Item.Securities, Item.Loans];

    public string[] FieldsOf(Item item, Quarter quarter) => [.. _rows.Where(row => row.Item == item && row.Quarters.Holds(quarter)).SelectMany(row => row.Fields)];

    public IEnumerable<(bool OfLoans, double Life, string[] Fields)> Buckets(Quarter quarter) =>
        _rows.Where(row => row.Item >= Item.SecuritiesBucket && row.Quarters.Holds(quarter)).Select(row => (row.Item == Item.LoanBucket, row.Life, row.Fields));
}
