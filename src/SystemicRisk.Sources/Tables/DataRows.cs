using System.Text.RegularExpressions;

namespace SystemicRisk.Sources.Tables;

/// <summary>
/// Tells a table's data from what surrounds it. Text may stand between the header and the data and below the data;
/// between two rows of data it is a fault, as is a row that is shorter or longer than the others.
/// </summary>
internal sealed partial class DataRows
{
    private const int MostSubheadings = 5;

    private readonly Table _table;
    private readonly RowSource _rows;
    private readonly int _key;
    private readonly string _notAKey;
    private readonly Func<bool> _hasKey;
    private readonly bool _mayStopEarly;
    private bool _firstIsWaiting;
    private int _firstCount;
    private bool _lastColumnHasGaps;

    /// <param name="table">For its header, messages and notices.</param>
    /// <param name="rows">Positioned after the header.</param>
    /// <param name="key">The column that every row of data fills.</param>
    /// <param name="notAKey">What to say of a cell there that does not fit.</param>
    /// <param name="hasKey">Whether the current row is data.</param>
    /// <param name="mayStopEarly">Whether a row may leave out empty cells at its end.</param>
    public DataRows(Table table, RowSource rows, int key, string notAKey, Func<bool> hasKey, bool mayStopEarly = false)
    {
        (_table, _rows, _key, _notAKey, _hasKey, _mayStopEarly) = (table, rows, key, notAKey, hasKey, mayStopEarly);
        _firstIsWaiting = Advance(beforeData: true)
            ? true
            : throw table.Header.Refuse(null, "the table has a header and no rows of data.");
    }

    public List<string[]> Subheadings { get; } = [];

    /// <summary>For a table without dates: a row of several cells or one word, that is neither the header again nor a short line of prose.</summary>
    public static bool IsEntry(RowSource rows, Header header)
    {
        string[] cells = rows.ToStrings();
        int filled = cells.Count(cell => cell.Length > 0);
        return filled > 0 && !cells.SequenceEqual(header.Names) && !IsComment(cells) && !IsTotal(cells) && !(rows.Line <= header.Line + MostSubheadings && IsUnits(cells))
            && !(IsProse(cells[0]) && (filled == 1 || (cells[0].Contains(": ") && cells.Length < header.Width)));
    }

    public bool Next()
    {
        if (_firstIsWaiting)
        {
            _firstIsWaiting = false;
            return true;
        }

        return Advance(beforeData: false);
    }

    private static bool IsProse(string cell) => cell.Any(char.IsLetter) && (cell.Contains(' ') || cell.EndsWith(':'));

    private static bool IsComment(string[] cells) => cells[0].StartsWith("# ", StringComparison.Ordinal) || cells[0].StartsWith("```", StringComparison.Ordinal);

    /// <summary>A firm may be called Total, but then its row has other text too.</summary>
    private static bool IsTotal(string[] cells) =>
        cells.Where(cell => cell.Length > 0).ToList() is [var first, .. var rest] && TotalWord().IsMatch(first) && !rest.Any(cell => cell.Any(char.IsLetter));

    /// <summary>A row that says what each column is. A ticker may be such a word, but no firm's every cell is one.</summary>
    private static bool IsUnits(string[] cells) =>
        cells.Where(cell => cell.Length > 0).ToList() is var filled && filled.TrueForAll(UnitWord().IsMatch) && filled.Exists(cell => !cell.All(char.IsAsciiLetterUpper) || cell == "USD");

    [GeneratedRegex(@"^((?i:(grand )?totals?)|Sum|sum):?$")]
    private static partial Regex TotalWord();

    [GeneratedRegex(@"^(\(.*\)|\[.*\]|[-=]+|%|units?:?|text|string|code|id|name|number|no\.|count|integer|date|iso|flag|bool(ean)?|yes/no|true/false|[ymd]{2,4}([-/.][ymd]{2,4}){2}|(USD|\$)( ?\w+)?)$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitWord();

    private bool Advance(bool beforeData)
    {
        InputException? firstNote = null;
        while (_rows.Read())
        {
            if (_hasKey())
            {
                CheckLength();
                return firstNote is null ? true : throw firstNote;
            }

            if (IsBlank() || (_rows.ToStrings() is var cells && (IsComment(cells) || cells.SequenceEqual(_table.Header.Names))))
            {
                continue;
            }

            if (!IsText(cells, beforeData))
            {
                CheckLength();
                throw _table.RefuseValue(_key, _notAKey);
            }

            if (beforeData && Subheadings.Count < MostSubheadings)
            {
                Subheadings.Add(cells);
            }
            else
            {
                firstNote ??= _table.RefuseValue(_key, _notAKey);
            }
        }

        if (firstNote is not null)
        {
            _table.Warn($"The text from line {firstNote.Line} on is taken for a note, and is not read.");
        }

        return false;
    }

    private bool IsBlank()
    {
        for (int column = 0; column < _rows.Count; column++)
        {
            if (!_rows[column].IsEmpty)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A row without a key is text unless it has numbers in it, as a row of data with a damaged key would.</summary>
    private bool IsText(string[] cells, bool beforeData)
    {
        string[] filled = [.. cells.Where(cell => cell.Length > 0)];
        if (filled.Length == 0 || Header.KeyOf(filled[0]) is "total" or "totals" or "grandtotal" or "sum"
            || (beforeData && Header.KeyOf(cells.ElementAtOrDefault(_key) ?? "") is "transform" or "factors"))
        {
            return true;
        }

        if (IsProse(filled[0]) && filled.Length <= Math.Max(2, _table.Header.Width / 3) && filled.Length < _table.Header.Width)
        {
            return true;
        }

        bool cutShort = !_rows.IsTerminated && cells.Length < _table.Header.Width;
        return !cutShort && !char.IsAsciiDigit(cells.ElementAtOrDefault(_key)?.FirstOrDefault() ?? ' ')
            && !Enumerable.Range(0, cells.Length).Any(column => NumberText.IsNumber(_rows[column]));
    }

    /// <summary>Many programs leave out the last line end, so a row without one is refused only where it stops short of a value that all others have.</summary>
    private void CheckEnd()
    {
        int last = _rows.Count - 1;
        if (!_rows.IsTerminated && last < _table.Header.Width)
        {
            if (_rows[last].IsEmpty && _firstCount > 0 && !_lastColumnHasGaps && !_mayStopEarly)
            {
                throw _table.Refuse(last, "the file ends before this value, which every other row has; it is truncated. If the value is truly empty, end the line.");
            }

            _table.Warn($"Line {_rows.Line} has no line end. If the file was cut short, its last value is incomplete.");
        }

        _lastColumnHasGaps |= _rows[last].IsEmpty;
    }

    private void CheckLength()
    {
        int count = _rows.Count, width = _table.Header.Width, named = _table.Header.Names.Count;
        if (_rows.Delimiter == 0)
        {
            return;
        }

        if (count < width && !(_mayStopEarly && _rows.IsTerminated))
        {
            throw _table.Refuse(count, $"the row ends after {count:N0} of {width:N0} fields; {(_rows.IsTerminated ? "it is damaged or truncated" : "the file is truncated")}.");
        }

        CheckEnd();

        // A separator at the end of every row is harmless; one row with more cells than the rest has shifted.
        _firstCount = _firstCount == 0 ? count : _firstCount;
        if (count > named && (count > named + 1 || count != _firstCount || !_rows[named].IsEmpty))
        {
            throw _table.Refuse(named, $"the row has {count:N0} fields and the header {named:N0}; it is damaged, or a value holds an unquoted separator.");
        }
    }
}
