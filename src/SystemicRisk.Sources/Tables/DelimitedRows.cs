using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SystemicRisk.Sources.Tables;

/// <summary>
/// Splits delimited text. This is the hot loop of reading: a filing has 2,300 cells of which a tenth are kept,
/// so cells are only located, 64 bytes at a time, and never copied unless the row has quotation marks.
/// </summary>
internal sealed class DelimitedRows(Stream text, string file, byte delimiter, bool quoted, ReadLimits limits) : RowSource
{
    private const byte Quote = (byte)'"';
    private const byte CarriageReturn = (byte)'\r';
    private const byte LineFeed = (byte)'\n';
    private const int Block = 64;
    private const int Stride = 8;

    // For each byte, the places of its set bits.
    private static readonly Vector256<int>[] Places =
        [.. Enumerable.Range(0, 256).Select(bits => Vector256.Create([.. Enumerable.Range(0, 2 * Stride).Where(place => place >= Stride || ((bits >> place) & 1) != 0)]))];

    // Its last block is never filled, so a whole block can be loaded from any place in the text.
    private byte[] _buffer = new byte[(1 << 16) + Block];
    private byte[] _unquoted = [];
    private int _start;
    private int _end;
    private bool _exhausted;
    private long _linesRead;

    public override byte Delimiter => delimiter;

    /// <summary>Passes over title lines, whose quotation marks need not pair up.</summary>
    public void SkipLines(long lines)
    {
        while (_linesRead < lines && ReadRow(honourQuotes: false))
        {
        }
    }

    public override bool Read() => ReadRow(quoted);

    public override void Dispose() => text.Dispose();

    /// <summary>For a block of text, a bit at each separator, and a bit at each line end or other stop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong Separators, ulong Stops) Marks(ReadOnlySpan<byte> block, byte separator, byte stop)
    {
        Vector256<byte> low = Vector256.Create(block), high = Vector256.Create(block[(Block / 2)..]), separators = Vector256.Create(separator), stops = Vector256.Create(stop);
        return (Bits(Vector256.Equals(low, separators), Vector256.Equals(high, separators)), Bits(Stops(low, stops), Stops(high, stops)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> Stops(Vector256<byte> text, Vector256<byte> others) =>
        Vector256.Equals(text, Vector256.Create(LineFeed)) | Vector256.Equals(text, Vector256.Create(CarriageReturn)) | Vector256.Equals(text, others);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Bits(Vector256<byte> low, Vector256<byte> high) => low.ExtractMostSignificantBits() | ((ulong)high.ExtractMostSignificantBits() << (Block / 2));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ReadRow(bool honourQuotes)
    {
        Line = _linesRead + 1;
        while (_start < _end || !_exhausted)
        {
            var rest = _buffer.AsSpan(_start, _end - _start);
            int stop = Split(honourQuotes ? Quote : LineFeed);
            bool hasQuotes = stop >= 0 && rest[stop] == Quote;
            int innerLines = 0;
            if (hasQuotes)
            {
                stop = Unquote(rest, out innerLines);
            }

            // A carriage return at the end of the buffer may yet be followed by a line feed.
            if (!_exhausted && (stop < 0 || stop == rest.Length - 1))
            {
                Refill();
                continue;
            }

            IsTerminated = stop >= 0;
            int length = IsTerminated ? stop : rest.Length;
            CheckCells(length);
            _start += length + (!IsTerminated ? 0 : rest[length..].StartsWith("\r\n"u8) ? 2 : 1);
            _linesRead += 1 + innerLines;
            return true;
        }

        return false;
    }

    /// <summary>Locates the cells up to the first line end or <paramref name="stop"/>, in the same pass that finds it.</summary>
    /// <returns>Its place in the row, or -1 where the buffer holds none.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Split(byte stop)
    {
        byte[] bytes = Bytes = _buffer;
        int[] edges = Edges;
        int count = 0, end = _end;
        byte separator = delimiter;
        ref var places = ref Places[0];
        edges[0] = _start - 1;
        for (int position = _start; position < end; position += Block)
        {
            var (found, stops) = Marks(bytes.AsSpan(position, Block), separator, stop);
            end = stops == 0 ? end : Math.Min(end, position + BitOperations.TrailingZeroCount(stops));
            found &= end - position < Block ? (1UL << (end - position)) - 1 : ulong.MaxValue;
            if (count + Block + Stride + 2 > edges.Length)
            {
                edges = Edges = count < limits.Columns ? [.. edges, .. edges] : throw TooManyColumns();
            }

            // Each eight bytes' edges come from a table and are written together, needed or not, so no branch depends on the text.
            ref int room = ref edges[count + 1];
            count += BitOperations.PopCount(found);
            var offsets = Vector256.Create(position);
            for (int part = 0; part < Block; part += Stride, found >>= Stride, offsets += Vector256.Create(Stride))
            {
                (Unsafe.Add(ref places, (byte)found) + offsets).StoreUnsafe(ref room);
                room = ref Unsafe.Add(ref room, BitOperations.PopCount((byte)found));
            }
        }

        edges[Count = count + 1] = end;
        return end < _end ? end - _start : -1;
    }

    /// <summary>Copies a row without its quoting. A quotation mark opens a cell only at its start; elsewhere it is text.</summary>
    /// <returns>Where the row's line end is, or -1 where the buffer holds none.</returns>
    private int Unquote(ReadOnlySpan<byte> rest, out int innerLines)
    {
        if (_unquoted.Length < _buffer.Length)
        {
            _unquoted = new byte[_buffer.Length];
        }

        Bytes = _unquoted;
        (Edges[0], Count, innerLines) = (-1, 0, 0);
        int written = 0, position = 0;
        bool inQuotes = false, atCellStart = true;
        for (; position < rest.Length; position++)
        {
            byte next = rest[position];
            if (inQuotes && next == Quote && !rest[(position + 1)..].StartsWith(Quote))
            {
                inQuotes = false;
            }
            else if (inQuotes)
            {
                position += next == Quote ? 1 : 0;
                innerLines += next == LineFeed ? 1 : 0;
                _unquoted[written++] = next;
            }
            else if (next is LineFeed or CarriageReturn)
            {
                break;
            }
            else if (next == Quote && atCellStart)
            {
                (inQuotes, atCellStart) = (true, false);
            }
            else
            {
                if (next == delimiter)
                {
                    EndCell(written);
                }

                atCellStart = next == delimiter || (atCellStart && next == ' ');
                _unquoted[written++] = next;
            }
        }

        EndCell(written);
        return inQuotes && _exhausted ? throw Refuse("a quotation mark is never closed; the file may be truncated.")
            : position < rest.Length ? position : -1;
    }

    private void EndCell(int edge)
    {
        if (Count + 2 > Edges.Length)
        {
            Edges = [.. Edges, .. new int[Edges.Length]];
        }

        Edges[++Count] = Count > limits.Columns ? throw TooManyColumns() : edge;
    }

    private void CheckCells(int rowLength)
    {
        if (Count > limits.Columns)
        {
            throw TooManyColumns();
        }

        for (int column = 0; rowLength > limits.FieldBytes && column < Count; column++)
        {
            // Where a long run of cells is within the limit, so is each of them.
            if (column + Block <= Count && Edges[column + Block] - Edges[column] <= limits.FieldBytes)
            {
                column += Block - 1;
            }
            else if (Edges[column + 1] - Edges[column] - 1 > limits.FieldBytes)
            {
                throw new InputException(file, Line, $"{column + 1}", $"the field is longer than the limit of {limits.FieldBytes:N0} bytes.");
            }
        }
    }

    private void Refill()
    {
        int held = _end - _start;
        if (held > limits.RowBytes)
        {
            throw Refuse($"the row is longer than the limit of {limits.RowBytes:N0} bytes; a quotation mark may be unclosed.");
        }

        byte[] target = held * 4 > _buffer.Length ? new byte[(2 * _buffer.Length) - Block] : _buffer;
        Buffer.BlockCopy(_buffer, _start, target, 0, held);
        int room = target.Length - Block - held, read = text.ReadAtLeast(target.AsSpan(held, room), room, throwOnEndOfStream: false);
        (_buffer, _start, _end, _exhausted) = (target, 0, held + read, read < room);
    }

    private InputException TooManyColumns() => Refuse($"the row has more than the limit of {limits.Columns:N0} columns.");

    private InputException Refuse(string cause) => new(file, Line, null, cause);
}
