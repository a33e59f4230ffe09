using System.Numerics.Tensors;

namespace SystemicRisk.Measures.Econometrics;

/// <summary>The linear program of a quantile regression, solved by the simplex method of Barrodale and Roberts (1973).</summary>
/// <remarks>
/// Some optimal plane passes through as many observations as it has coefficients (Koenker and Bassett, 1978, Theorem 3.1).
/// Those observations are the basis. Each step releases the one whose release lowers the loss fastest, and turns the plane
/// until the loss stops falling, which is at another observation. A basis that no release improves is optimal.
/// </remarks>
internal sealed class QuantileSimplex
{
    // Ties, such as the zero returns of holidays, put more observations on a plane than its basis holds, and the simplex
    // can then cycle. The search therefore runs on outcomes nudged by this share of their range. The coefficients
    // are those of the final basis with the true outcomes.
    private const double Nudge = 1e-11;

    // Columns are scaled to a largest entry of one, so these are relative.
    private const double PivotTolerance = 1e-10;
    private const double SlopeTolerance = 1e-9;

    // The inverse is updated for so many steps, and then found afresh so that rounding does not build up.
    private const int MostUpdates = 20;

    // A smaller inverse costs no more to find than to update.
    private const int FewestToUpdate = 4;

    private readonly int _rows;
    private readonly int _parameters;
    private readonly double _tau;
    private readonly double[] _design;
    private readonly double[] _scales;
    private readonly double[] _nudged;
    private readonly double[] _residuals;
    private readonly double[] _work;
    private readonly double[] _inverse;
    private readonly double[] _square;
    private readonly Crossing[] _crossings;

    public QuantileSimplex(ReadOnlySpan<double> outcome, ReadOnlySpan<ReadOnlyMemory<double>> regressors, double tau)
    {
        _tau = tau;
        _rows = outcome.Length;
        _parameters = regressors.Length + 1;
        _design = GC.AllocateUninitializedArray<double>(_rows * _parameters);
        _scales = new double[_parameters];
        (_nudged, _residuals, _work) = (new double[_rows], new double[_rows], new double[_rows]);
        (_inverse, _square) = (new double[_parameters * _parameters], new double[_parameters * _parameters]);
        _crossings = new Crossing[_rows];

        Column(0).Fill(1);
        _scales[0] = 1;
        for (int j = 1; j < _parameters; j++)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(regressors[j - 1].Length, _rows);
            _scales[j] = Math.Max(Spans.LargestMagnitude(regressors[j - 1].Span), double.Epsilon);
            Spans.Rescale(regressors[j - 1].Span, 0, _scales[j], Column(j));
        }

        double size = Spans.LargestMagnitude(outcome);
        double nudge = Nudge * (size > 0 ? size : 1) / uint.MaxValue;
        ulong state = 1;
        for (int i = 0; i < _rows; i++)
        {
            // Knuth's linear congruential generator: any fixed sequence unrelated to the data would do.
            state = (state * 6364136223846793005) + 1442695040888963407;
            _nudged[i] = outcome[i] + (nudge * (uint)(state >> 32));
        }
    }

    /// <summary>The optimal basis, or null where the regressors are collinear.</summary>
    public int[]? Solve(int[]? start)
    {
        bool isInverted = start?.Length == _parameters && start.All(row => row < _rows) && Invert(start);
        int[]? basis = isInverted ? [.. start!] : IndependentRows();

        // Each step lowers the loss, so the limit is met only if rounding defeats a nearly singular design.
        for (int step = 0, updates = 0; basis is not null && step < 20 * (_rows + _parameters) && (isInverted || Invert(basis)); step++)
        {
            updates = isInverted ? updates : 0;
            UpdateResiduals(basis);
            var (leaving, direction, slope) = SteepestRelease(basis);
            if (slope > -SlopeTolerance && updates == 0)
            {
                return basis;
            }

            // Only a fresh inverse may declare a basis optimal.
            isInverted = false;
            if (!(slope > -SlopeTolerance))
            {
                basis[leaving] = Entering(basis, leaving, direction, slope);
                isInverted = _parameters >= FewestToUpdate && ++updates <= MostUpdates && Exchange(leaving, basis[leaving]);
            }
        }

        return null;
    }

    /// <summary>The plane through the basis that <see cref="Solve"/> returned.</summary>
    public double[] Coefficients(int[] basis, ReadOnlySpan<double> outcome)
    {
        var coefficients = new double[_parameters];
        for (int j = 0; j < _parameters; j++)
        {
            coefficients[j] = ScaledCoefficient(j, basis, outcome) / _scales[j];
        }

        return coefficients;
    }

    private Span<double> Column(int j) => _design.AsSpan(j * _rows, _rows);

    private double ScaledCoefficient(int j, int[] basis, ReadOnlySpan<double> outcome)
    {
        double sum = 0;
        for (int k = 0; k < _parameters; k++)
        {
            sum += _inverse[(j * _parameters) + k] * outcome[basis[k]];
        }

        return sum;
    }

    private void UpdateResiduals(int[] basis)
    {
        _nudged.CopyTo(_residuals, 0);
        for (int j = 0; j < _parameters; j++)
        {
            Spans.AddScaled(_residuals, Column(j), -ScaledCoefficient(j, basis, _nudged));
        }
    }

    /// <summary>Which basic observation to release, whether the plane rises (+1) or falls (-1) there, and the loss's slope.</summary>
    private (int Leaving, int Direction, double Slope) SteepestRelease(int[] basis)
    {
        Span<double> work = _work, residuals = _residuals;
        for (int i = 0; i < work.Length; i++)
        {
            work[i] = _tau - (residuals[i] < 0 ? 1 : 0);
        }

        foreach (int row in basis)
        {
            _work[row] = 0;
        }

        Span<double> pull = stackalloc double[_parameters];
        for (int j = 0; j < _parameters; j++)
        {
            Spans.AddScaled(pull, Row(_inverse, j), TensorPrimitives.Dot<double>(Column(j), _work));
        }

        (int Leaving, int Direction, double Slope) best = (0, 0, 0);
        for (int k = 0; k < _parameters; k++)
        {
            double rising = 1 - _tau - pull[k], falling = _tau + pull[k];
            if (Math.Min(rising, falling) < best.Slope)
            {
                best = rising < falling ? (k, 1, rising) : (k, -1, falling);
            }
        }

        return best;
    }

    /// <summary>Each observation that the turning plane crosses raises the slope; this is the one at which it reaches zero.</summary>
    private int Entering(int[] basis, int leaving, int direction, double slope)
    {
        Array.Clear(_work);
        for (int j = 0; j < _parameters; j++)
        {
            Spans.AddScaled(_work, Column(j), direction * _inverse[(j * _parameters) + leaving]);
        }

        foreach (int row in basis)
        {
            _work[row] = 0;
        }

        int count = 0;
        for (int i = 0; i < _rows; i++)
        {
            // Written always and kept conditionally, because a branch here would be mispredicted half the time.
            double speed = Math.Abs(_work[i]);
            _crossings[count] = new Crossing(_residuals[i] / _work[i], speed, i);
            count += ((_residuals[i] < 0) == (_work[i] < 0)) & (speed > PivotTolerance) ? 1 : 0;
        }

        return count == 0 ? basis[leaving] : WeightedSelect(_crossings.AsSpan(0, count), -slope);
    }

    /// <summary>The first crossing, by distance, at which the weights add up to the target. Quickselect, so linear in time.</summary>
    private static int WeightedSelect(Span<Crossing> candidates, double target)
    {
        while (true)
        {
            int last = candidates.Length - 1;
            var pivot = candidates[last / 2];
            candidates[last / 2] = candidates[last];
            int nearer = 0;
            double weight = 0;
            for (int i = 0; i < last; i++)
            {
                var candidate = candidates[i];
                int isNearer = candidate.Distance < pivot.Distance ? 1 : 0;
                candidates[i] = candidates[nearer];
                candidates[nearer] = candidate;
                weight += isNearer * candidate.Weight;
                nearer += isNearer;
            }

            if (weight >= target)
            {
                candidates = candidates[..nearer];
                continue;
            }

            target -= weight + pivot.Weight;
            if (target <= 0 || nearer == last)
            {
                return pivot.Row;
            }

            candidates = candidates[nearer..last];
        }
    }

    /// <summary>A first basis: the pivot rows of Gaussian elimination on the design.</summary>
    private int[]? IndependentRows()
    {
        double[] reduced = [.. _design];
        var basis = new int[_parameters];
        for (int j = 0; j < _parameters; j++)
        {
            var column = reduced.AsSpan(j * _rows, _rows);
            int row = basis[j] = TensorPrimitives.IndexOfMaxMagnitude<double>(column);
            if (!(Math.Abs(column[row]) > PivotTolerance))
            {
                return null;
            }

            for (int k = j + 1; k < _parameters; k++)
            {
                var later = reduced.AsSpan(k * _rows, _rows);
                Spans.AddScaled(later, column, -later[row] / column[row]);
            }
        }

        return basis;
    }

    /// <summary>Updates the inverse for one basic row's replacement. False where the pivot is too small to trust.</summary>
    private bool Exchange(int place, int entering)
    {
        const double LeastPivot = 1e-4;
        Span<double> weights = stackalloc double[_parameters];
        for (int j = 0; j < _parameters; j++)
        {
            Spans.AddScaled(weights, Row(_inverse, j), _design[(j * _rows) + entering]);
        }

        for (int j = 0; j < _parameters; j++)
        {
            var row = Row(_inverse, j);
            double factor = row[place] / weights[place];
            Spans.AddScaled(row, weights, -factor);
            row[place] = factor;
        }

        return Math.Abs(weights[place]) > LeastPivot;
    }

    /// <summary>Gauss-Jordan inversion of the basic rows.</summary>
    private bool Invert(int[] basis)
    {
        int p = _parameters;
        for (int i = 0; i < p; i++)
        {
            for (int j = 0; j < p; j++)
            {
                _square[(i * p) + j] = _design[(j * _rows) + basis[i]];
                _inverse[(i * p) + j] = i == j ? 1 : 0;
            }
        }

        for (int j = 0; j < p; j++)
        {
            int pivot = j;
            for (int i = j + 1; i < p; i++)
            {
                pivot = Math.Abs(_square[(i * p) + j]) > Math.Abs(_square[(pivot * p) + j]) ? i : pivot;
            }

            double divisor = _square[(pivot * p) + j];
            if (!(Math.Abs(divisor) > PivotTolerance * PivotTolerance))
            {
                return false;
            }

            for (int k = 0; k < p; k++)
            {
                (_square[(pivot * p) + k], _square[(j * p) + k]) = (_square[(j * p) + k], _square[(pivot * p) + k] / divisor);
                (_inverse[(pivot * p) + k], _inverse[(j * p) + k]) = (_inverse[(j * p) + k], _inverse[(pivot * p) + k] / divisor);
            }

            for (int i = 0; i < p; i++)
            {
                if (i != j)
                {
                    double factor = -_square[(i * p) + j];
                    Spans.AddScaled(Row(_square, i), Row(_square, j), factor);
                    Spans.AddScaled(Row(_inverse, i), Row(_inverse, j), factor);
                }
            }
        }

        return true;
    }

    private Span<double> Row(double[] matrix, int row) => matrix.AsSpan(row * _parameters, _parameters);

    private readonly record struct Crossing(double Distance, double Weight, int Row);
}
