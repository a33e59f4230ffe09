namespace SystemicRisk.Sources.Panels;

/// <summary>One entity's rows: rising dates, and for each field a run of values as long as the dates.</summary>
internal sealed class Track(string id, FieldList fields, DateOnly[] dates, double[] values, IReadOnlyDictionary<string, string> labels)
{
    /// <summary>Joins the parts of an id, such as debtor and creditor. Readers remove it from users' text.</summary>
    public const char Separator = '\u001f';

    public string Id { get; private init; } = id;

    public FieldList Fields { get; } = fields;

    /// <summary>Text that describes the entity, such as its name.</summary>
    public IReadOnlyDictionary<string, string> Labels { get; } = labels;

    public ArraySegment<DateOnly> Dates { get; private init; } = dates;

    public int Count => Dates.Count;

    public Column this[string field] => this[Fields.IndexOf(field)];

    public Column this[int field] => field < 0 ? new Column(null, 0, Count) : new Column(values, (field * dates.Length) + Dates.Offset, Count);

    public string? Label(string name) => Labels.GetValueOrDefault(name);

    /// <summary>The rows from <paramref name="first"/> to <paramref name="last"/>, sharing this track's memory.</summary>
    public Track Between(DateOnly first, DateOnly last)
    {
        int start = first == DateOnly.MinValue ? 0 : CountThrough(first.AddDays(-1));
        int count = Math.Max(0, CountThrough(last) - start);
        return count == Count ? this : new Track(Id, Fields, dates, values, Labels) { Dates = Dates.Slice(start, count) };
    }

    public Track Through(DateOnly last) => Between(DateOnly.MinValue, last);

    public Track Renamed(string newId) => new(newId, Fields, dates, values, Labels) { Dates = Dates };

    /// <summary>A copy whose fields are in the order of a panel's.</summary>
    public Track InOrderOf(FieldList order) => new(Id, order, [.. Dates], [.. order.Names.SelectMany(field => this[field])], Labels);

    /// <summary>The same rows with one more label.</summary>
    public Track Labelled(string name, string text) => new(Id, Fields, dates, values, new Dictionary<string, string>(Labels) { [name] = text }) { Dates = Dates };

    /// <summary>How many rows are dated on or before <paramref name="date"/>.</summary>
    public int CountThrough(DateOnly date)
    {
        int found = Dates.AsSpan().BinarySearch(date);
        return found >= 0 ? found + 1 : ~found;
    }

    /// <summary>A copy in which one field's values are changed.</summary>
    public Track Map(string field, Func<double, double> change)
    {
        double[] changed = [.. values];
        foreach (ref double value in changed.AsSpan(Fields.IndexOf(field) * dates.Length, dates.Length))
        {
            value = change(value);
        }

        return new Track(Id, Fields, dates, changed, Labels) { Dates = Dates };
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
}
