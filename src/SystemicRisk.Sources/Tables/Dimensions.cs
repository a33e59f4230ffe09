using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Tables;

/// <summary>
/// Finds the columns that change what a row's numbers mean, such as its currency or horizon. To overlook one is to misread,
/// and headings vary without end, so where no heading names one it is told by its values.
/// </summary>
internal sealed class Dimensions(Table table)
{
    private const int SampledRows = 200;

    private readonly Dictionary<string, int> _byRole = [];
    private ILookup<int, string>? _words;

    /// <summary>The column with a heading of the role, else the first whose cells are mostly of it; -1 where there is none.</summary>
    public int Column(string role, Func<string, bool> isOne) =>
        _byRole.TryGetValue(role, out int known) ? known : _byRole[role] = table.Header.Holds(role) ? table.Header.Column(role) : Columns(isOne).FirstOrDefault(-1);

    /// <summary>The columns without another use whose first texts are mostly of one sort.</summary>
    public IEnumerable<int> Columns(Func<string, bool> isOne) =>
        (_words ??= Sample()).Where(texts => !table.IsTaken(texts.Key) && texts.Count(isOne) * 2 > texts.Count()).Select(texts => texts.Key).Order();

    private static bool IsWord(string cell) =>
        System.Text.Encoding.UTF8.GetBytes(cell) is var bytes && !NumberText.IsEmptyMark(bytes) && !NumberText.IsNumber(bytes);

    /// <summary>Most tables have a known heading for every column, and are not read again.</summary>
    private ILookup<int, string> Sample()
    {
        bool IsOpen(int column) => !table.IsTaken(column) && table.Header.Entries.GetValueOrDefault(column)?.Holds is null or Role.Date;

        int[] open = [.. Enumerable.Range(0, table.Header.Width).Where(IsOpen)];
        var cells =
            from row in open.Length == 0 ? [] : table.FirstRows(SampledRows)
            from column in open
            where column < row.Length && IsWord(row[column])
            select (Column: column, Text: row[column]);
        return cells.Distinct().ToLookup(cell => cell.Column, cell => cell.Text);
    }
}
