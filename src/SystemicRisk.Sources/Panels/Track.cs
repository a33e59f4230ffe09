namespace SystemicRisk.Sources.Panels;

/// <summary>One entity's rows: rising dates, and for each field a run of values as long as the dates.</summary>
internal sealed class Track
{
    /// <summary>Joins the parts of an id, such as debtor and creditor. Readers remove it from users' text.</summary>
    public const char Separator = '\u001f';

    private readonly DateOnly[] _dates;

    // Plain numbers, or the bytes of a PackedRow.
    private readonly Array _values;
    private readonly int _first;

    public Track(string id, FieldList fields, DateOnly[] dates, double[] values, IReadOnlyDictionary<string, string> labels)
        : this(id, fields, dates, values, labels, 0, dates.Length)
    {
    }

    private Track(string id, FieldList fields, DateOnly[] dates, Array values, IReadOnlyDictionary<string, string> labels, int first, int count) =>
        (Id, Fields, _dates, _values, Labels, _first, Count) = (id, fields, dates, values, labels, first, count);

    public string Id { get; }

    public FieldList Fields { get; }

    /// <summary>Text that describes the entity, such as its name.</summary>
    public IReadOnlyDictionary<string, string> Labels { get; }

    public ArraySegment<DateOnly> Dates => new(_dates, _first, Count);

    public int Count { get; }

    public Column this[string field] => this[Fields.IndexOf(field)];

    public Column this[int field] => field < 0 ? new Column(double.NaN, Count)
        : _values.GetType() == typeof(byte[]) ? new Column(PackedRow.Item((byte[])_values, field), Count)
        : new Column((double[])_values, (field * _dates.Length) + _first, Count);

    /// <summary>A track of one row, packed where that loses nothing.</summary>
    public static Track OfFiling(string rssd, FieldList fields, DateOnly[] date, ReadOnlySpan<double> values, IReadOnlyDictionary<string, string> labels) =>
        new(FilingLabels.Shared(rssd), fields, date, (Array?)PackedRow.Of(values) ?? values.ToArray(), labels, 0, 1);

    public string? Label(string name) => Labels.GetValueOrDefault(name);

    /// <summary>The rows from <paramref name="first"/> to <paramref name="last"/>, sharing this track's memory.</summary>
    public Track Between(DateOnly first, DateOnly last)
    {
        int start = first == DateOnly.MinValue ? 0 : CountThrough(first.AddDays(-1));
        int count = Math.Max(0, CountThrough(last) - start);
        return count == Count ? this : new Track(Id, Fields, _dates, _values, Labels, _first + start, count);
    }

    public Track Through(DateOnly last) => Between(DateOnly.MinValue, last);

    public Track Renamed(string newId) => new(newId, Fields, _dates, _values, Labels, _first, Count);

    /// <summary>A copy whose fields are in the order of a panel's.</summary>
    public Track InOrderOf(FieldList order) => new(Id, order, [.. Dates], [.. order.Names.SelectMany(field => this[field])], Labels);

    /// <summary>The same rows with one more label.</summary>
    public Track Labelled(string name, string text) => new(Id, Fields, _dates, _values, new Dictionary<string, string>(Labels) { [name] = text }, _first, Count);

    /// <summary>How many rows are dated on or before <paramref name="date"/>.</summary>
    public int CountThrough(DateOnly date)
    {
        int found = Count > 0 && _dates[_first + Count - 1] <= date ? Count - 1 : Dates.AsSpan().BinarySearch(date);
        return found >= 0 ? found + 1 : ~found;
    }

    /// <summary>A copy in which one field's values are changed.</summary>
    public Track Map(string field, Func<double, double> change) => With(field, [.. this[field].Select(change)]);

    /// <summary>A copy with other values for one field.</summary>
    public Track With(string field, ReadOnlySpan<double> values)
    {
        double[] changed = Values();
        values.CopyTo(changed.AsSpan(Fields.IndexOf(field) * Count, Count));
        return new Track(Id, Fields, [.. Dates], changed, Labels);
    }

    /// <summary>A copy in which any field's values may be changed in place.</summary>
    public Track Edited(Action<string, Span<double>> edit)
    {
        double[] changed = Values();
        for (int field = 0; field < Fields.Count; field++)
        {
            edit(Fields.Names[field], changed.AsSpan(field * Count, Count));
        }

        return new Track(Id, Fields, [.. Dates], changed, Labels);
    }

    /// <summary>The rows for which <paramref name="keep"/> holds.</summary>
    public Track Where(Func<int, bool> keep)
    {
        int[] rows = [.. Enumerable.Range(0, Count).Where(keep)];
        if (rows.Length == Count)
        {
            return this;
        }

        double[] kept = new double[rows.Length * Fields.Count];
        for (int field = 0; field < Fields.Count; field++)
        {
            var column = this[field];
            for (int row = 0; row < rows.Length; row++)
            {
                kept[(field * rows.Length) + row] = column[rows[row]];
            }
        }

        return new Track(Id, Fields, Array.ConvertAll(rows, row => Dates[row]), kept, Labels);
    }

    private double[] Values()
    {
        double[] changed = new double[Fields.Count * Count];
        for (int index = 0; index < Fields.Count; index++)
        {
            this[index].AsSpan().CopyTo(changed.AsSpan(index * Count));
        }

        return changed;
    }
}
