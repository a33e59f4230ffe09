using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>The columns by which a vendor tells apart several rows for one firm and date, such as Compustat's formats or the seniority of a CDS.</summary>
internal sealed class PreferredRows(Table table)
{
    private readonly NamedColumn[] _columns = [.. table.Header.Columns(Role.PreferredRow)];

    /// <summary>Empty for a row of the preferred kind. Otherwise the cells that depart from it, to keep such rows apart.</summary>
    public string Departures()
    {
        string departures = "";
        foreach (var (column, entry, _) in _columns)
        {
            if (table.OptionalText(column) is { } text && !text.Equals(entry.Values[0], StringComparison.OrdinalIgnoreCase))
            {
                departures += $"{Track.Separator}{text}";
            }
        }

        return departures;
    }

    /// <summary>Whether every such cell is one of its column's values.</summary>
    public bool RowIsAccepted => Array.TrueForAll(_columns, column =>
        table.OptionalText(column.Index) is not { } text || column.Entry.Values.Contains(text, StringComparer.OrdinalIgnoreCase));

    /// <summary>Lower is better. A departure in an earlier column weighs more than any in the later ones.</summary>
    public int Rank() => _columns.Sum(column => table.OptionalText(column.Index) is not { } text ? 0
        : column.Entry.Values.ToList().FindIndex(value => value.Equals(text, StringComparison.OrdinalIgnoreCase)) is >= 0 and var place ? place
        : 100 << (_columns.Length - Array.IndexOf(_columns, column)));
}
