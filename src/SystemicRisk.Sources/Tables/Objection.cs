namespace SystemicRisk.Sources.Tables;

/// <summary>The cause of a refusal and, where it asks a question, the statements that would answer it.</summary>
internal sealed record Objection(string Cause, IReadOnlyList<string> Answers)
{
    public static implicit operator Objection(string cause) => new(cause, []);

    public InputException At(string file, long? line, string? column) => new(file, line, column, Cause) { Answers = Answers };
}
