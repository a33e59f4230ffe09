using SystemicRisk.Sources;

namespace SystemicRisk.Benchmarks.Mistakes;

/// <summary>A file of a data set, open for one mistake in one quarter's rows.</summary>
/// <param name="sheet">The file.</param>
/// <param name="layout">Which of its columns is what.</param>
/// <param name="quarter">The report quarter.</param>
/// <param name="random">Makes the mistake's choices.</param>
internal sealed class Target(Sheet sheet, Layout layout, Quarter quarter, Random random)
{
    private const int LargeFirms = 8;

    public Sheet Sheet => sheet;

    public Layout Layout => layout;

    public Quarter Quarter => quarter;

    public Random Random => random;

    public List<string[]> NewRows => field ??= In(quarter);

    /// <summary>What was chosen, for the list of mistakes.</summary>
    public List<string> Choices { get; } = [];

    public string DateOf(string[] row) => row[sheet[layout.Date]];

    public string FirmOf(string[] row) => layout.Firm is null ? "" : row[sheet[layout.Firm]];

    /// <summary>The FR Y-9C has rows without a balance sheet, which are left alone.</summary>
    public List<string[]> In(Quarter chosen) => sheet.Rows.FindAll(row =>
        row.Length > sheet[layout.Date] && Sheet.QuarterOf(DateOf(row)) == chosen && (layout.Kind != InputKind.Y9c || sheet.Number(row, layout.Size) > 0));

    public T OneOf<T>(params T[] options)
    {
        T chosen = options[random.Next(options.Length)];
        Choices.Add($"{chosen}");
        return chosen;
    }

    /// <summary>The quarter's rows of one of the largest firms.</summary>
    public List<string[]> LargeFirm()
    {
        var firms = NewRows.ToLookup(FirmOf);
        return [.. firms[OneOf([.. firms.OrderByDescending(firm => firm.Max(row => sheet.Number(row, layout.Size))).Take(LargeFirms).Select(firm => firm.Key)])]];
    }

    /// <summary>A firm's rows from some date in the quarter on.</summary>
    public List<string[]> FromSomeDay(List<string[]> rows) => rows[random.Next(Math.Max(1, rows.Count - 3))..];

    public void Scale(IEnumerable<string[]> rows, double factor, params string[] columns) => sheet.Change(rows, columns, value => value * factor);

    /// <summary>Puts each date's cells of a column in another order among the firms.</summary>
    public void Rearrange(string column, Func<List<string>, IEnumerable<string>> order)
    {
        foreach (var day in NewRows.GroupBy(DateOf))
        {
            foreach (var (row, cell) in day.Zip([.. order([.. day.Select(row => row[sheet[column]])])]))
            {
                row[sheet[column]] = cell;
            }
        }
    }

    /// <summary>Gives each firm's new rows the cells of its rows in an earlier quarter, or of only the last of those.</summary>
    public void CopyFrom(Quarter earlier, bool onlyLast, params string[] columns)
    {
        var old = In(earlier).ToLookup(FirmOf);
        foreach (var firm in NewRows.GroupBy(FirmOf).Where(firm => old.Contains(firm.Key)))
        {
            List<string[]> source = [.. old[firm.Key]];
            foreach (var (index, row) in firm.Index())
            {
                string[] from = onlyLast ? source[^1] : source[Math.Min(index, source.Count - 1)];
                Array.ForEach(columns, column => row[sheet[column]] = from[sheet[column]]);
            }
        }
    }
}

/// <summary>Where a kind of input is in a data set, and which of its columns is what.</summary>
/// <param name="Kind">The input.</param>
/// <param name="File">Matches the end of its file's path in a quarter.</param>
/// <param name="Date">The column of dates.</param>
/// <param name="Firm">That of ids.</param>
/// <param name="Size">One that tells large firms from small.</param>
/// <param name="Figures">Those that mistakes are made in.</param>
internal sealed record Layout(InputKind Kind, Func<Quarter, string> File, string Date, string? Firm, string Size, params string[] Figures);
