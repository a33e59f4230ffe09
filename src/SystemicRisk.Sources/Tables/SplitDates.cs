namespace SystemicRisk.Sources.Tables;

/// <summary>A date that is spread over a column of years and one of months or quarters, with or without one of days.</summary>
internal sealed record SplitDates(int Year, int Part, int Day, bool IsQuarter)
{
    /// <summary>Null where the table's dates are whole.</summary>
    public static SplitDates? In(Header header, int column) => header.Keys[column] is "month" or "quarter" && header.Has("year")
        ? new SplitDates(header.Find("year"), column, header.Find("day"), header.Keys[column] == "quarter")
        : null;

    public DateReadings Read(RowSource row)
    {
        string year = Whole(row[Year]), part = Whole(row[Part]), day = Whole(row[Day]);
        return year.Length != 4 ? default : DateText.Read(IsQuarter ? $"{year}Q{part.TrimStart('Q', 'q')}" : day.Length == 0 ? $"{year}-{part}" : $"{year}-{part}-{day}");
    }

    /// <summary>Without the separators and decimals that a spreadsheet may have given it.</summary>
    private static string Whole(ReadOnlySpan<byte> cell)
    {
        foreach (byte mark in ".,"u8)
        {
            if (NumberText.TryParse(cell, mark, 0, out double number) && double.IsInteger(number))
            {
                return $"{number:0}";
            }
        }

        return CellText.Decode(cell);
    }
}
