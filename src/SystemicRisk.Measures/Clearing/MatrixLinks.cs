using SystemicRisk.Measures.Econometrics;

namespace SystemicRisk.Measures.Clearing;

/// <summary>A liabilities matrix given entry by entry.</summary>
public sealed class MatrixLinks : Links
{
    // Up to this size elimination is quicker than summing the series, whose cost grows only with the square.
    private const int MostNodesToEliminate = 16;
    private const int MostMeanLinksIfSparse = 8;

    // Each debtor's links, where they are few.
    private readonly (int Creditor, double Amount)[][]? _creditors;
    private readonly double[] _amounts;
    private readonly double[] _owedBy;
    private readonly double[] _owedTo;

    /// <summary>Amounts given twice for one pair add up.</summary>
    public MatrixLinks(int count, IEnumerable<(int Debtor, int Creditor, double Amount)> obligations)
    {
        Count = count;
        _amounts = new double[checked(count * count)];
        _owedBy = new double[count];
        _owedTo = new double[count];
        foreach (var (debtor, creditor, amount) in obligations)
        {
            if (debtor == creditor || !double.IsFinite(amount) || amount < 0)
            {
                throw new ArgumentException($"Node {debtor} cannot owe {amount} to node {creditor}.", nameof(obligations));
            }

            _owedBy[debtor] += amount;
            _owedTo[creditor] += amount;
            _amounts[(debtor * count) + creditor] += amount;
        }

        if (_amounts.Count(amount => amount > 0) <= MostMeanLinksIfSparse * count)
        {
            _creditors = [.. Enumerable.Range(0, count).Select(debtor =>
                new ArraySegment<double>(_amounts, debtor * count, count).Index().Where(link => link.Item > 0).ToArray())];
        }
    }

    public override int Count { get; }

    /// <summary>Null where the links are dense.</summary>
    internal (int Creditor, double Amount)[][]? Creditors => _creditors;

    public override double Amount(int debtor, int creditor) => _amounts[(debtor * Count) + creditor];

    public override double OwedBy(int debtor) => _owedBy[debtor];

    public override double OwedTo(int creditor) => _owedTo[creditor];

    internal override void WriteDown(ReadOnlySpan<int> debtors, ReadOnlySpan<double> fractions, Span<double> losses)
    {
        if (_creditors is null)
        {
            Vectors.AddCombination(losses, _amounts, debtors, fractions);
            return;
        }

        for (int d = 0; d < debtors.Length; d++)
        {
            foreach (var (creditor, amount) in _creditors[debtors[d]])
            {
                losses[creditor] += fractions[d] * amount;
            }
        }
    }

    internal override bool Solve(ReadOnlySpan<int> nodes, ReadOnlySpan<double> gains, Span<double> values, ref double[] scratch)
    {
        int needed = (2 * Count) + ((nodes.Length + 2) * Vectors.Padded(nodes.Length + 1));
        if (scratch.Length < needed)
        {
            scratch = new double[2 * needed];
        }

        bool summed = nodes.Length <= 1 || (_creditors is not null
            ? LossSeries.TrySumSparse(_creditors, nodes, gains, values, scratch)
            : nodes.Length > MostNodesToEliminate && LossSeries.TrySumDense(_amounts, Count, nodes, gains, values, scratch));
        return summed || Eliminate(nodes, gains, values, scratch);
    }

    // Gaussian elimination on I - M. Its off-diagonal entries are never positive, so it needs no pivoting, and its
    // pivots are all positive exactly when M's spectral radius is below 1.
    private bool Eliminate(ReadOnlySpan<int> nodes, ReadOnlySpan<double> gains, Span<double> values, double[] system)
    {
        int size = nodes.Length;
        int width = size + 1;
        for (int j = 0; j < size; j++)
        {
            var owed = _amounts.AsSpan(nodes[j] * Count, Count);
            for (int i = 0; i < size; i++)
            {
                system[(i * width) + j] = -gains[i] * owed[nodes[i]];
            }

            system[(j * width) + j] = 1;
            system[(j * width) + size] = values[j];
        }

        for (int k = 0; k < size; k++)
        {
            double pivot = system[(k * width) + k];
            if (pivot <= 0)
            {
                values.Clear();
                values[k] = 1;
                for (int i = 0; i < k; i++)
                {
                    values[i] = -system[(i * width) + k];
                }

                BackSubstitute(system, width, values[..k]);
                return false;
            }

            values[k] = system[(k * width) + size];
            var pivotRow = system.AsSpan((k * width) + k + 1, size - k);
            double reciprocal = 1 / pivot;
            for (int i = k + 1; i < size; i++)
            {
                double entry = system[(i * width) + k];
                if (entry != 0)
                {
                    Spans.AddScaled(system.AsSpan((i * width) + k + 1, size - k), pivotRow, -entry * reciprocal);
                }
            }
        }

        BackSubstitute(system, width, values);
        return true;
    }

    private static void BackSubstitute(double[] system, int width, Span<double> values)
    {
        for (int i = values.Length - 1; i >= 0; i--)
        {
            var row = system.AsSpan(i * width, values.Length);
            double sum = values[i];
            for (int j = i + 1; j < row.Length; j++)
            {
                sum -= row[j] * values[j];
            }

            values[i] = sum / row[i];
        }
    }
}
