namespace SystemicRisk.Sources.Packing;

/// <summary>
/// The cells of one sheet that hold an error, or a formula without its true result. The workbook library gives them as empty
/// or as zero, and an empty FR Y-9C item is zero too. So they are found apart, and read as the text that a CSV copy would have.
/// </summary>
internal sealed class SheetFaults
{
    public const string NotAvailable = "#N/A";
    public const string Uncalculated = "a formula that was never calculated";

    private readonly Dictionary<(long Row, int Column), string> _faults = [];

    /// <summary>The formulas so far, while every one has a stored result of zero.</summary>
    private List<(long Row, int Column)>? _zeros = [];

    public int Count => _faults.Count + (_zeros?.Count ?? 0);

    public void Add((long Row, int Column) place, string text) => _faults[place] = text;

    public void AddFormula((long Row, int Column) place, bool isZero)
    {
        _zeros = isZero ? _zeros : null;
        _zeros?.Add(place);
    }

    /// <summary>By row and column, counted from one.</summary>
    /// <param name="awaitsCalculation">Whether the workbook asks to be calculated when it is opened. A program that cannot calculate says so, and stores zeros.</param>
    public Dictionary<(long Row, int Column), string> Finish(bool awaitsCalculation)
    {
        if (awaitsCalculation)
        {
            _zeros?.ForEach(place => _faults[place] = Uncalculated);
        }

        return _faults;
    }
}
