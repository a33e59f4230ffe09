namespace SystemicRisk.Sources;

/// <summary>A refused input. Trying again cannot help: the file has to change, or its question be answered.</summary>
public sealed class InputException(string file, long? line, string? column, string cause)
    : Exception($"{file}{(line is null ? "" : $", line {line}")}{(column is null ? "" : $", column {column}")}: {cause}")
{
    public InputException(string file, string cause)
        : this(file, null, null, cause)
    {
    }

    public string File { get; } = file;

    /// <summary>Counted from one; a worksheet's row in a workbook.</summary>
    public long? Line { get; } = line;

    public string? Column { get; } = column;

    public string Cause { get; } = cause;

    /// <summary>
    /// Where the refusal asks a question, the statements that would answer it, each a line for an <see cref="About"/> file.
    /// One that ends in <c>=</c>, as <c>ticker=</c> does, is for the user to complete.
    /// </summary>
    public IReadOnlyList<string> Answers { get; init; } = [];
}
