using System.Runtime.CompilerServices;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Stress;

/// <summary>A bank or a holding company.</summary>
/// <param name="Entity">Its entity in results.</param>
/// <param name="Name">A bank's has its holding company's after it, where that is known.</param>
/// <param name="Key">What matches it across measures: a bank goes by its holding company's, so that the two are never counted side by side.</param>
internal sealed record StressedFirm(string Entity, string Name, string Key)
{
    public NoticeFirm Noticed => new(Key, Name);

    public override string ToString() => $"{Spelling.Clip(Name)} ({Entity})";
}

/// <summary>Securities or loans that reprice like a bond with a life in years. Only a rise in yields needs their amounts, so those are added up when asked for.</summary>
internal sealed class Bucket(bool ofLoans, double life, string[] fields, Func<ArraySegment<double>> addUp)
{
    private readonly Lazy<ArraySegment<double>> _amounts = new(addUp);

    public bool OfLoans => ofLoans;

    public double Life => life;

    public string[] Fields => fields;

    public ArraySegment<double> Amounts => _amounts.Value;
}

/// <summary>One quarter's firms of one source, a row each, in USD millions. The columns are the source's own, where an empty cell is NaN.</summary>
internal sealed record Books
{
    public required Quarter Quarter { get; init; }

    /// <summary>The rows with positive assets and reported capital that count.</summary>
    public required int[] Sample { get; init; }

    /// <summary>By <see cref="Item"/>.</summary>
    public required ArraySegment<double>[] Columns { get; init; }

    public required IReadOnlyList<Bucket> Buckets { get; init; }

    /// <summary>Each row's uninsured deposits; NaN where they are not known.</summary>
    public required Lazy<double[]> Uninsured { get; init; }

    public required Func<int, string> EntityAt { get; init; }

    public required Func<int, StressedFirm> FirmAt { get; init; }

    /// <summary>The fields of an item.</summary>
    public required Func<Item, string[]> FieldsOf { get; init; }

    /// <summary>Whether the source has a field in this quarter.</summary>
    public required Func<string, bool> Has { get; init; }

    /// <summary>For each row, whether it was supplied with a field; null where all were.</summary>
    public Func<string, IReadOnlyList<bool>?> SuppliedWith { get; init; } = _ => null;

    /// <summary>The rows that would count if they had reported their capital.</summary>
    public int[] WithoutCapital { get; init; } = [];

    /// <summary>An empty cell is zero.</summary>
    public double this[Item item, int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Columns[(int)item][row] is var value && double.IsNaN(value) ? 0 : value;
    }

    /// <summary>The sum of some columns; NaN in a row where all are.</summary>
    public static ArraySegment<double> Sum(ArraySegment<double>[] columns, int rows) => columns is [var only]
        ? only
        : Enumerable.Range(0, rows).Select(row => columns.Aggregate(double.NaN, (sum, column) => Add(sum, column[row]))).ToArray();

    /// <summary>In the order of <see cref="BookItems.LoanClasses"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LoansByClass(int row, Span<double> classes)
    {
        double named = 0;
        for (var item = Item.Construction; item <= Item.Cards; item++)
        {
            named += classes[item - Item.Construction] = this[item, row];
        }

        named += classes[6] = Math.Max(0, this[Item.Consumer, row] - this[Item.Cards, row]);
        classes[7] = Math.Max(0, this[Item.Loans, row] - named);
    }

    /// <summary>The books after the acquirer has taken on all that the target has.</summary>
    public Books Merged(int acquirer, int target)
    {
        ArraySegment<double> Joined(ArraySegment<double> column)
        {
            double[] values = [.. column];
            values[acquirer] = Add(values[acquirer], values[target]);
            return values;
        }

        double[] uninsured = [.. Uninsured.Value];
        uninsured[acquirer] += uninsured[target];
        return this with
        {
            Sample = Array.FindAll(Sample, row => row != target),
            Columns = Array.ConvertAll(Columns, Joined),
            Buckets = [.. Buckets.Select(bucket => new Bucket(bucket.OfLoans, bucket.Life, bucket.Fields, () => Joined(bucket.Amounts)))],
            Uninsured = new(uninsured),
        };
    }

    private static double Add(double one, double other) => double.IsNaN(one) ? other : double.IsNaN(other) ? one : one + other;
}
