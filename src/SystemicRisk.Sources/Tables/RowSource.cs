using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace SystemicRisk.Sources.Tables;

/// <summary>Rows of cells as UTF-8, one row at a time and without allocating, from a text file or a worksheet.</summary>
internal abstract class RowSource : IDisposable
{
    /// <summary>The current row's line, counted from one.</summary>
    public long Line { get; protected set; }

    public int Count { get; protected set; }

    /// <summary>False for a text file's last row where no line end follows it.</summary>
    public bool IsTerminated { get; protected set; } = true;

    /// <summary>The separator of a text file; zero for a worksheet.</summary>
    public abstract byte Delimiter { get; }

    /// <summary>Holds the current row's cells, one byte apart.</summary>
    protected byte[] Bytes { get; set; } = [];

    /// <summary>Cell <c>i</c> lies between <c>Edges[i]</c> and <c>Edges[i + 1]</c>, both excluded.</summary>
    protected int[] Edges { get; set; } = new int[256];

    /// <summary>A cell without surrounding white space; empty where the row has no such cell.</summary>
    public ReadOnlySpan<byte> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((uint)column >= (uint)Count)
            {
                return default;
            }

            int start = Edges[column] + 1;
            ReadOnlySpan<byte> cell = new(Bytes, start, Edges[column + 1] - start);
            return cell.IsEmpty || (cell[0] > ' ' && cell[^1] > ' ') ? cell : Trimmed(cell);
        }
    }

    /// <summary>The row from its first cell to its last, untrimmed.</summary>
    public ReadOnlySpan<byte> Whole => Bytes.AsSpan(Edges[0] + 1, Edges[Count] - Edges[0] - 1);

    public abstract bool Read();

    /// <summary>Whether a worksheet stored the cell as a number, which is then written with a decimal point whatever the user's locale.</summary>
    public virtual bool IsStoredNumber(int column) => false;

    /// <summary>Reads a cell of one to eight digits and nothing else, all at once. Most items of a filing are such.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryDigits(int column, out long number)
    {
        const ulong Each = 0x0101010101010101;
        number = 0;
        if ((uint)column >= (uint)Count)
        {
            return false;
        }

        int end = Edges[column + 1], length = end - Edges[column] - 1;
        if (length is < 1 or > 8 || end < 8)
        {
            return false;
        }

        // The eight bytes that end the cell, with those before its start made zeros.
        ulong digits = (BinaryPrimitives.ReadUInt64LittleEndian(Bytes.AsSpan(end - 8, 8)) ^ ('0' * Each)) & (ulong.MaxValue << (8 * (8 - length)));
        ulong pairs = ((digits * 10) + (digits >> 8)) & 0x00FF00FF00FF00FF, fours = ((pairs * 100) + (pairs >> 16)) & 0x0000FFFF0000FFFF;
        number = (uint)((fours * 10_000) + (fours >> 32));
        return ((digits | (digits + (0x76 * Each))) & (0x80 * Each)) == 0;
    }

    public string[] ToStrings() => [.. Enumerable.Range(0, Count).Select(column => CellText.Decode(this[column]))];

    public abstract void Dispose();

    private static ReadOnlySpan<byte> Trimmed(ReadOnlySpan<byte> cell) =>
        cell.IndexOfAnyExceptInRange((byte)0, (byte)' ') is >= 0 and var start ? cell[start..(cell.LastIndexOfAnyExceptInRange((byte)0, (byte)' ') + 1)] : default;
}
