using System.Globalization;
using Parquet;
using Parquet.Data;
using Parquet.Schema;
using SystemicRisk.Sources.Readers;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Packing;

/// <summary>Reads a Parquet file as a table, one group of rows at a time. Nested and repeated fields are left out.</summary>
internal static class ParquetFile
{
    /// <summary>What pandas calls an index without a name, which in a table of prices holds the dates.</summary>
    private const string UnnamedIndex = "__index_level_0__";

    /// <param name="name">The file.</param>
    /// <param name="open">Gives a seekable stream.</param>
    /// <param name="budget">The drop's limits.</param>
    public static List<ParsedTable> Read(string name, Func<Stream> open, Budget budget)
    {
        try
        {
            CheckSize(name, open, budget);
            return RecordRows.Read(name, Rows(name, open), budget);
        }
        catch (NotSupportedException lacking)
        {
            throw new InputException(name, $"it uses a feature of Parquet that is not read ({lacking.Message.TrimEnd('.')}). Write it again with the plain encoding, or as CSV.");
        }
        catch (Exception error) when (error is not (InputException or NothingToReadException or OutOfMemoryException or OperationCanceledException))
        {
            // The library has no one exception for a damaged file.
            throw new InputException(name, $"the Parquet file is damaged, cut short or encrypted: {error.GetBaseException().Message}");
        }
    }

    private static ParquetReader Open(Stream stream) => ParquetReader.CreateAsync(stream, new ParquetOptions { TreatByteArrayAsString = true }).GetAwaiter().GetResult();

    /// <summary>A group of rows is held whole, and a few bytes can stand for any number of rows.</summary>
    private static void CheckSize(string name, Func<Stream> open, Budget budget)
    {
        using var stream = open();
        foreach (var group in Open(stream).Metadata!.RowGroups)
        {
            budget.Unpack(name, group.TotalByteSize, group.TotalByteSize, stream.Length);
            if (group.NumRows > budget.Limits.SheetCells / Math.Max(1, group.Columns.Count))
            {
                throw new InputException(name, $"a group of {group.NumRows:N0} rows is past the limit of {budget.Limits.SheetCells:N0} cells. Write it with smaller row groups.");
            }
        }
    }

    private static IEnumerable<Cell[]> Rows(string name, Func<Stream> open)
    {
        using var stream = open();
        var file = Open(stream);

        // Pandas writes its index last, and a table with a column for each firm is known by its dates coming first.
        DataField[] fields = [.. file.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).OrderBy(field => !IsDate(field))];
        yield return Array.ConvertAll(fields, field => new Cell(field.Name != UnnamedIndex ? field.Name : IsDate(field) ? "date" : "", false));
        var zones = Array.Exists(fields, IsInstant) ? ParquetZones.In(file.CustomMetadata) : [];
        for (int index = 0; index < file.RowGroupCount; index++)
        {
            using var group = file.OpenRowGroupReader(index);
            var columns = Array.ConvertAll(fields, field => Column(group, field, TimeWriter(name, field, zones.GetValueOrDefault(field.Name))));
            for (int row = 0; row < group.RowCount; row++)
            {
                yield return Array.ConvertAll(columns, column => column(row));
            }
        }
    }

    private static bool IsDate(DataField field) => field.ClrType == typeof(DateTime) || field.ClrType == typeof(DateOnly);

    /// <summary>Otherwise a time is what a clock showed, and needs no zone.</summary>
    private static bool IsInstant(DataField field) => field.ClrType == typeof(DateTime) && field.SchemaElement is { } stored
        && (stored.LogicalType?.TIMESTAMP?.IsAdjustedToUTC ?? (stored.Type != Parquet.Meta.Type.INT32));

    /// <summary>An instant is given its day in the file's zone. Without one it stays an instant, whose zone the user can state.</summary>
    private static Func<DateTime, string> TimeWriter(string file, DataField field, string? named)
    {
        var zone = TimeZones.Find(named ?? "UTC") ?? throw new InputException(file, null, Spelling.Clip(field.Name), $"its time zone '{Spelling.Clip(named!)}' is not known.");
        return !IsInstant(field) ? time => DateOnly.FromDateTime(time).ToString("O")
            : zone is { MinOffset.Seconds: 0, MaxOffset.Seconds: 0 } ? time => $"{time:s}Z"
            : time => TimeZones.DayOf(time, zone).ToString("O");
    }

    private static Func<int, Cell> Column(ParquetRowGroupReader group, DataField field, Func<DateTime, string> write)
    {
        using var data = group.ReadRawColumnDataBaseAsync(field).AsTask().GetAwaiter().GetResult();
        int rows = (int)group.RowCount;
        Func<int, Cell> Numbers<T>(RawColumnData<T> numbers)
            where T : struct, IFormattable => Cells(numbers, field, rows, number => new Cell(number.ToString(null, CultureInfo.InvariantCulture), true));

        return data switch
        {
            RawColumnData<double> numbers => Numbers(numbers),
            RawColumnData<float> numbers => Numbers(numbers),
            RawColumnData<decimal> numbers => Numbers(numbers),
            RawColumnData<long> numbers => Numbers(numbers),
            RawColumnData<int> numbers => Numbers(numbers),
            RawColumnData<short> numbers => Numbers(numbers),
            RawColumnData<sbyte> numbers => Numbers(numbers),
            RawColumnData<ulong> numbers => Numbers(numbers),
            RawColumnData<uint> numbers => Numbers(numbers),
            RawColumnData<ushort> numbers => Numbers(numbers),
            RawColumnData<byte> numbers => Numbers(numbers),
            RawColumnData<bool> flags => Cells(flags, field, rows, flag => new Cell(flag ? "true" : "false", false)),
            RawColumnData<DateTime> times => Cells(times, field, rows, time => new Cell(write(time), false)),
            RawColumnData<DateOnly> dates => Cells(dates, field, rows, date => new Cell(date.ToString("O"), false)),
            RawColumnData<ReadOnlyMemory<char>> texts => Cells(texts, field, rows, text => new Cell(text.ToString(), false)),
            _ => _ => new Cell($"a value of the type {field.ClrType.Name}", false),
        };
    }

    /// <summary>The file keeps only the values that are there, and for each row whether it has one.</summary>
    private static Func<int, Cell> Cells<T>(RawColumnData<T> data, DataField field, int rows, Func<T, Cell> cellOf)
        where T : struct
    {
        var values = new T?[rows];
        for (int row = 0, next = 0; row < rows; row++)
        {
            values[row] = field.MaxDefinitionLevel == 0 || data.DefinitionLevels[row] == field.MaxDefinitionLevel ? data.Values[next++] : null;
        }

        return row => values[row] is { } value ? cellOf(value) : new Cell("", false);
    }
}
