using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources;

/// <summary>One file as it was handed in, read: a table, a workbook, or an archive of them.</summary>
/// <param name="Name">The file's name or path, as the user gave it.</param>
/// <param name="Sha256">The hash of its bytes, in lower-case hexadecimal.</param>
/// <param name="Length">Its size in bytes.</param>
/// <param name="Tables">What it holds; none where it is of no known kind.</param>
/// <param name="PassedOver">The files in it, or the file itself, that are of no known kind.</param>
public sealed record ParsedDrop(string Name, string Sha256, long Length, IReadOnlyList<ParsedTable> Tables, IReadOnlyList<PassedOverFile> PassedOver)
{
    public IReadOnlyList<InputKind> Kinds => [.. Tables.Select(table => table.Kind).Distinct().Order()];

    /// <summary>The quarters for which the drop has data of a kind, in order.</summary>
    public IReadOnlyList<Quarter> Quarters(InputKind kind) =>
        [.. Tables.Where(table => table.Kind == kind).SelectMany(table => table.Quarters).Distinct().Order()];

    /// <summary>The same data under another name, which tells it from a namesake in notices and checks.</summary>
    public ParsedDrop Renamed(string name) => name == Name ? this : this with
    {
        Name = name,
        Tables = [.. Tables.Select(table => new ParsedTable(name + table.Name[Name.Length..], table.Kind, table.Units, table.Panels, table.Notices) { Columns = table.Columns })],
    };

    /// <summary>The drop without its data, for the record of a run.</summary>
    public InputFile Summary() => new(
        Name,
        Sha256,
        Length,
        [.. Tables.Select(table => new InputTable(table.Name, table.Kind, Period.Describe(table.Quarters.Select(quarter => (Period)quarter)), table.Units) { Columns = table.Columns })],
        PassedOver);
}

/// <summary>The data of one kind from one table.</summary>
public sealed class ParsedTable
{
    private IReadOnlyList<Quarter>? _quarters;

    internal ParsedTable(string name, InputKind kind, string units, IReadOnlyList<Panel> panels, IReadOnlyList<Notice> notices) =>
        (Name, Kind, Units, Panels, Notices) = (name, kind, units, panels, notices);

    /// <summary>The drop's name, followed by the path inside it where it is an archive or a workbook.</summary>
    public string Name { get; }

    public InputKind Kind { get; }

    /// <summary>The units that the file was taken to be in.</summary>
    public string Units { get; }

    /// <summary>Which of the file's columns were taken for what. A form's items go by their codes, and are not listed.</summary>
    public IReadOnlyList<TakenColumn> Columns { get; internal init; } = [];

    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>The quarters that have a row, in order.</summary>
    public IReadOnlyList<Quarter> Quarters => _quarters ??= FindQuarters();

    internal IReadOnlyList<Panel> Panels { get; }

    /// <summary>The file's own heading for a field; null where it has none. Of a table with a column for each firm, it is that firm's.</summary>
    internal string? HeadingOf(string field, Firm? firm = null)
    {
        if (Kind is InputKind.Y9c or InputKind.Y15 or InputKind.CallReport && field.All(letter => char.IsAsciiDigit(letter) || char.IsAsciiLetterUpper(letter)))
        {
            return field;
        }

        // A probability can be taken as risk-neutral, or worked out from a spread.
        var taken = Columns.Where(column => column.Holds == field || (field == Field.Pd && column.Holds.EndsWith(field, StringComparison.Ordinal))).ToList();
        return taken is [var only] ? only.Column : taken.Find(column => firm?.Ids.Contains(column.Column, StringComparer.OrdinalIgnoreCase) == true)?.Column;
    }

    internal ParsedTable With(Notice notice) => new(Name, Kind, Units, Panels, [.. Notices, notice]) { Columns = Columns };

    private List<Quarter> FindQuarters()
    {
        var quarters = new SortedSet<Quarter>();
        foreach (var track in Panels.SelectMany(panel => panel.Tracks))
        {
            // A link without a date is stored at the earliest date there is.
            for (int row = track.CountThrough(DateOnly.MinValue); row < track.Count; row = track.CountThrough(Quarter.Of(track.Dates[row]).LastDay))
            {
                quarters.Add(Quarter.Of(track.Dates[row]));
            }
        }

        return [.. quarters];
    }
}

/// <summary>A file that was not used, and why.</summary>
public sealed record PassedOverFile(string Name, string Reason);

/// <summary>What a run records of one drop.</summary>
public sealed record InputFile(string Name, string Sha256, long Length, IReadOnlyList<InputTable> Tables, IReadOnlyList<PassedOverFile> PassedOver);

/// <summary>What a run records of one table: its kind, the quarters it covers as text, and the units assumed.</summary>
public sealed record InputTable(string Name, InputKind Kind, string Quarters, string Units)
{
    public IReadOnlyList<TakenColumn> Columns { get; init; } = [];

    public bool Equals(InputTable? other) =>
        other is not null && (Name, Kind, Quarters, Units) == (other.Name, other.Kind, other.Quarters, other.Units) && Columns.SequenceEqual(other.Columns);

    public override int GetHashCode() => HashCode.Combine(Name, Kind, Quarters, Units);
}

/// <summary>A column under the file's own heading, what it was taken to hold, and its unit in the file, which is empty where it has none.</summary>
public sealed record TakenColumn(string Column, string Holds, string Unit)
{
    public override string ToString() => Unit.Length == 0 ? $"{Column} as {Holds}" : $"{Column} as {Holds} ({Unit})";
}
