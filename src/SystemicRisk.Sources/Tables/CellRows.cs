using System.Text;

namespace SystemicRisk.Sources.Tables;

/// <summary>A cell of a format that stores numbers apart from text. A number is written with a decimal point.</summary>
internal readonly record struct Cell(string Text, bool IsNumber);

/// <summary>The rows of a format that has cells, and no separators: a worksheet, Parquet or JSON.</summary>
internal abstract class CellRows : RowSource
{
    private Cell[] _cells = [];

    public override byte Delimiter => 0;

    public override bool Read()
    {
        if (NextCells() is not { } cells)
        {
            return false;
        }

        (_cells, Count) = (cells, cells.Length);
        Line++;
        int room = cells.Sum(cell => Encoding.UTF8.GetMaxByteCount(cell.Text.Length));
        Bytes = Bytes.Length < room ? new byte[room * 2] : Bytes;
        Edges = Edges.Length <= Count ? new int[Count + 1] : Edges;
        Edges[0] = -1;
        for (int column = 0; column < Count; column++)
        {
            Edges[column + 1] = Edges[column] + 1 + Encoding.UTF8.GetBytes(cells[column].Text, Bytes.AsSpan(Edges[column] + 1));
        }

        return true;
    }

    public CellRows SkipLines(long lines)
    {
        while (Line < lines && Read())
        {
        }

        return this;
    }

    public override bool IsStoredNumber(int column) => (uint)column < (uint)Count && _cells[column].IsNumber;

    /// <summary>Null after the last row.</summary>
    protected abstract Cell[]? NextCells();
}
