using System.Collections.Concurrent;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Stress;

/// <summary>The <see cref="Books"/> of insured banks.</summary>
internal sealed class InsuredBankBooks
{
    private readonly Dataset _data;
    private readonly BookItems _items;
    private readonly NameCasing _casing;
    private readonly IReadOnlyList<string> _excluded;
    private readonly ConcurrentDictionary<int, string> _entities = [];

    private InsuredBankBooks(RunContext context)
    {
        (_data, _items, _casing) = (context.Data, new BookItems(context.Templates, BookItems.OfBanks), new NameCasing(context.Templates));
        _excluded = context.Settings.Get<StressSettings>().ExcludedClasses;
        Quarters = Cores.Map(_data.Banks.Quarters.Values.ToList(), Read);
    }

    public static Uses Uses { get; } = Uses.Inputs(InputKind.InsuredBanks, InputKind.Y9c) + Uses.Section<StressSettings>();

    private IReadOnlyList<Books> Quarters { get; }

    /// <summary>In order of quarter.</summary>
    public static IReadOnlyList<Books> Of(RunContext context) => context.Shared(Uses, view => new InsuredBankBooks(view)).Quarters;

    /// <summary>The bank's own figure, else the FDIC's, else what the FDIC's insured share leaves. Where most shares are zero, they are no estimates.</summary>
    private static double[] Uninsured(BankQuarter banks, ArraySegment<double>[] columns, int[] sample, string[] needed)
    {
        double Value(Item item, int row) => columns[(int)item][row] is var value && double.IsNaN(value) ? 0 : value;

        bool hasEstimates = needed.All(banks.Has) && 2 * sample.Count(row => Value(Item.InsuredPercent, row) != 0) >= sample.Length;
        var supplied = needed.Select(banks.SuppliedWith).OfType<IReadOnlyList<bool>>().ToList();
        return
        [
            .. Enumerable.Range(0, banks.Count).Select(row =>
                Value(Item.UninsuredDeposits, row) is > 0 and var reported ? reported
                : Value(Item.EstimatedUninsuredDeposits, row) is > 0 and var estimated ? estimated
                : hasEstimates && supplied.TrueForAll(has => has[row]) ? Math.Max(0, Value(Item.Deposits, row) * (1 - (Value(Item.InsuredPercent, row) / 100)))
                : double.NaN),
        ];
    }

    private Books Read(BankQuarter banks)
    {
        var quarter = banks.Quarter;
        double[] empty = new double[banks.Count];
        Array.Fill(empty, double.NaN);
        ArraySegment<double> Column(string[] fields) => fields.Any(banks.Has) ? Books.Sum([.. fields.Where(banks.Has).Select(field => banks[field])], banks.Count) : empty;

        string[][] fields = [.. Enumerable.Range(0, BookItems.Count).Select(item => _items.FieldsOf((Item)item, quarter))];
        var columns = Array.ConvertAll(fields, Column);
        var (assets, capital, isExcluded, end) = (columns[(int)Item.TotalAssets], columns[(int)Item.Tier1Capital], banks.IsOfClass(_excluded), quarter.LastDay);
        List<int> counted = new(banks.Count), withoutCapital = [];
        for (int row = 0; row < banks.Count; row++)
        {
            if (!(assets[row] <= 0) && !isExcluded(row) && !(_data.Banks.Failures.TryGetValue(banks.Cert(row), out var closed) && closed <= end))
            {
                (double.IsNaN(capital[row] + assets[row]) ? withoutCapital : counted).Add(row);
            }
        }

        int[] sample = [.. counted];
        var filers = new Lazy<Dictionary<string, Filing>>(() => _data.Y9c.GetValueOrDefault(quarter)?.Filings.ToDictionary(filing => filing.Rssd) ?? []);
        string EntityAt(int row) => _entities.GetOrAdd(banks.Cert(row), cert => $"bank:{cert}");
        return new()
        {
            Quarter = quarter,
            Sample = sample,
            WithoutCapital = [.. withoutCapital],
            Columns = columns,
            Buckets = [.. _items.Buckets(quarter).Select(bucket => new Bucket(bucket.OfLoans, bucket.Life, bucket.Fields, () => Column(bucket.Fields)))],
            Uninsured = new(() => Uninsured(banks, columns, sample, [.. fields[(int)Item.Deposits], .. fields[(int)Item.InsuredPercent]])),
            EntityAt = EntityAt,
            FirmAt = row => Describe(banks, row, EntityAt(row), filers.Value),
            FieldsOf = item => fields[(int)item],
            Has = banks.Has,
            SuppliedWith = banks.SuppliedWith,
        };
    }

    /// <summary>The holder is the highest that files the FR Y-9C, else the top one.</summary>
    private StressedFirm Describe(BankQuarter banks, int row, string entity, Dictionary<string, Filing> filers)
    {
        var holders = _data.Banks.Holders(banks, row);
        if ((holders.LastOrDefault(filers.ContainsKey) ?? (holders is [.., var top] ? top : null)) is not { } holder)
        {
            return new(entity, banks.Name(row), entity);
        }

        string? holderName = filers.GetValueOrDefault(holder)?.Name ?? banks.HolderName(row) ?? _data.Ownership.NameOf(holder);
        string name = _casing.Apply(banks.Name(row));
        return new(entity, holderName is null ? name : $"{name} ({_casing.Apply(holderName).Replace($" {Dataset.SyntheticMark}", "", StringComparison.Ordinal)})", holder);
    }
}
