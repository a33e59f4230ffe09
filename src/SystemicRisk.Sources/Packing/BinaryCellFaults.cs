using System.Buffers.Binary;
using System.Text;
using OpenMcdf;

namespace SystemicRisk.Sources.Packing;

/// <summary>Finds the <see cref="SheetFaults"/> of a workbook in the format of Excel 97. Records and tokens have their names from [MS-XLS].</summary>
internal static class BinaryCellFaults
{
    private const ushort Formula = 0x0006;
    private const ushort FilePass = 0x002F;
    private const ushort BoundSheet = 0x0085;
    private const ushort BoolErr = 0x0205;

    private const byte PtgErr = 0x1C;
    private const byte FunctionNa = 10;
    private const byte ErrorResult = 2;

    /// <summary>By the sheet's name. None for an older or an encrypted workbook, whose records differ.</summary>
    public static Dictionary<string, Dictionary<(long Row, int Column), string>> In(Func<Stream> open)
    {
        using var file = open();
        using var root = RootStorage.Open(file, StorageModeFlags.LeaveOpen);
        if (!root.TryOpenStream("Workbook", out var stream))
        {
            return [];
        }

        using var records = new BinaryReader(new BufferedStream(stream));
        var starts = new Dictionary<long, string>();
        var sheets = new Dictionary<string, SheetFaults>();
        SheetFaults? sheet = null;
        for (long position = 0, length = stream.Length; position + 4 <= length;)
        {
            sheet = starts.TryGetValue(position, out string? name) ? sheets[name] = new() : sheet;
            ushort type = records.ReadUInt16();
            byte[] record = records.ReadBytes(records.ReadUInt16());
            position += 4 + record.Length;
            switch (type)
            {
                case FilePass:
                    return [];
                case BoundSheet when record is [_, _, _, _, _, _, _, var isWide, .. var letters]:
                    starts[BinaryPrimitives.ReadUInt32LittleEndian(record)] = ((isWide & 1) == 0 ? Encoding.Latin1 : Encoding.Unicode).GetString(letters);
                    break;
                case BoolErr when record is [_, _, _, _, _, _, var code, 1, ..]:
                    sheet?.Add(PlaceOf(record), ErrorOf(code));
                    break;
                case Formula when record.Length >= 22 && ErrorIn(record) is { } error:
                    sheet?.Add(PlaceOf(record), error);
                    break;
            }
        }

        return sheets.ToDictionary(named => named.Key, named => named.Value.Finish(awaitsCalculation: false));
    }

    private static (long Row, int Column) PlaceOf(ReadOnlySpan<byte> record) =>
        (BinaryPrimitives.ReadUInt16LittleEndian(record) + 1, BinaryPrimitives.ReadUInt16LittleEndian(record[2..]) + 1);

    /// <summary>A formula that can only give an error is one, whatever result is stored with it. FRED stores a zero with <c>=NA()</c>.</summary>
    private static string? ErrorIn(ReadOnlySpan<byte> formula)
    {
        ReadOnlySpan<byte> result = formula[6..14], tokens = formula[22..];

        // Some writers mark every function as volatile, with a token of four bytes before it.
        return (tokens is [0x19, 1, _, _, .. var rest] ? rest : tokens) switch
        {
            [0x21 or 0x41 or 0x61, FunctionNa, 0] or [0x22 or 0x42 or 0x62, 0, FunctionNa, 0] => SheetFaults.NotAvailable,
            [PtgErr, var code] => ErrorOf(code),
            _ => result is [ErrorResult, _, var code, _, _, _, 0xFF, 0xFF] ? ErrorOf(code) : null,
        };
    }

    private static string ErrorOf(byte code) => code switch
    {
        0x00 => "#NULL!",
        0x07 => "#DIV/0!",
        0x0F => "#VALUE!",
        0x17 => "#REF!",
        0x1D => "#NAME?",
        0x24 => "#NUM!",
        _ => SheetFaults.NotAvailable,
    };
}
