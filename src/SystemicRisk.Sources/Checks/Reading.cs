using System.Runtime.InteropServices;

namespace SystemicRisk.Sources.Checks;

/// <summary>A party's first and last positive values in a quarter.</summary>
internal record struct QuarterValues(Quarter Quarter, DateOnly FirstDay, double First, DateOnly LastDay, double Last);

/// <summary>A party's value that is many times, or a small part of, the one it is held against.</summary>
/// <param name="Party">Whose it is.</param>
/// <param name="Date">The value's date.</param>
/// <param name="Value">The value.</param>
/// <param name="Ratio">The value over the other one.</param>
internal readonly record struct Jump(Party Party, DateOnly Date, double Value, double Ratio);

/// <summary>One quantity as one file gives it, reduced to quarters. If it is in the wrong unit, all of it is.</summary>
internal sealed class Reading(string file, InputKind kind, Quantity quantity, int order)
{
    private readonly Dictionary<Party, List<QuarterValues>> _parties = [];

    public string File { get; } = file;

    public InputKind Kind { get; } = kind;

    public Quantity Quantity { get; } = quantity;

    /// <summary>Files that came later have a higher number.</summary>
    public int Order { get; } = order;

    /// <summary>The column under the file's own heading, where it has one.</summary>
    public string? Field { get; init; }

    /// <summary>The model that its probabilities come from.</summary>
    public string? Version { get; init; }

    /// <summary>The book equity that goes with total assets.</summary>
    public Reading? BookEquity { get; set; }

    public IReadOnlyDictionary<Party, List<QuarterValues>> Parties => _parties;

    /// <summary>The greatest value, with a ratio of one.</summary>
    public Jump Largest { get; private set; }

    /// <summary>Takes a party's rows, which must be later than any it has. Values that are not positive say nothing of a unit.</summary>
    public void Add(Party party, ReadOnlySpan<DateOnly> dates, ReadOnlySpan<double> values)
    {
        var quarters = _parties.GetValueOrDefault(party);
        var current = quarters is null ? default : quarters[^1];
        var quarterEnd = quarters is null ? DateOnly.MinValue : current.Quarter.LastDay;
        double largest = Largest.Value;
        for (int row = 0; row < dates.Length; row++)
        {
            var (date, value) = (dates[row], values[row]);
            if (!(value > 0) || (quarters is not null && date <= current.LastDay))
            {
                continue;
            }

            if (quarters is null || date > quarterEnd)
            {
                if (quarters is null)
                {
                    _parties[party] = quarters = new(1);
                }
                else
                {
                    quarters[^1] = current;
                }

                quarters.Add(current = new(Quarter.Of(date), date, value, date, value));
                quarterEnd = current.Quarter.LastDay;
            }

            (current.LastDay, current.Last) = (date, value);
            if (value > largest)
            {
                Largest = new(party, date, largest = value, 1);
            }
        }

        quarters?[^1] = current;
    }

    /// <summary>Each party's last value in a quarter.</summary>
    public IEnumerable<(Party Party, double Value)> In(Quarter quarter) =>
        from party in _parties
        let at = IndexOf(party.Value, quarter)
        where at >= 0
        select (party.Key, party.Value[at].Last);

    /// <summary>Negative where the quarter is not among them.</summary>
    public static int IndexOf(List<QuarterValues> quarters, Quarter quarter) => CollectionsMarshal.AsSpan(quarters).BinarySearch(new Sought(quarter));

    /// <summary>Whether two values are near enough in time, and large enough, for their ratio to say anything of a unit.</summary>
    public bool CanCompare(double one, double other, int daysApart)
    {
        const int Week = 7;
        return Math.Max(one, other) > Quantity.Floor && (!Quantity.IsFickle || daysApart <= Week);
    }

    /// <summary>The tolerance between two dates, which allows for a tenth of growth each year.</summary>
    public double ToleranceOver(int days) => Quantity.Tolerance * Math.Pow(1.1, days / 365);

    private readonly record struct Sought(Quarter Quarter) : IComparable<QuarterValues>
    {
        public int CompareTo(QuarterValues other) => Quarter.CompareTo(other.Quarter);
    }
}
