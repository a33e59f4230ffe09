namespace SystemicRisk.Measures.EarlyWarning;

/// <summary>How well a ranking of banks foretold which would fail. Several dates add up, and banks are then compared only within their date.</summary>
/// <param name="Failures">The banks that failed.</param>
/// <param name="Pairs">The pairs of a bank that failed and one that did not.</param>
/// <param name="PairsInOrder">Those in which the failure was ranked weaker. A tie counts half.</param>
/// <param name="Flagged">The weakest twentieth of the banks, rounded down.</param>
/// <param name="Caught">The failures among them.</param>
public readonly record struct FailureRanking(int Failures, double Pairs, double PairsInOrder, int Flagged, int Caught)
{
    /// <summary>The area under the ROC curve: one half for chance, and one for a perfect ranking.</summary>
    public double Area => PairsInOrder / Pairs;

    public static FailureRanking operator +(FailureRanking left, FailureRanking right) => new(
        left.Failures + right.Failures, left.Pairs + right.Pairs, left.PairsInOrder + right.PairsInOrder, left.Flagged + right.Flagged, left.Caught + right.Caught);

    /// <param name="strengths">Lower is weaker.</param>
    /// <param name="failed">For the same banks.</param>
    public static FailureRanking Of(ReadOnlySpan<double> strengths, ReadOnlySpan<bool> failed)
    {
        double[] sorted = [.. strengths];
        bool[] fates = [.. failed];
        Array.Sort(sorted, fates);
        int failures = failed.Count(true), weakerFailures = 0, flagged = sorted.Length / 20;
        double inOrder = 0;
        for (int start = 0, end = 1; start < sorted.Length; start = end++)
        {
            while (end < sorted.Length && sorted[end] == sorted[start])
            {
                end++;
            }

            int tied = fates.AsSpan(start..end).Count(true);
            inOrder += (end - start - tied) * (weakerFailures + (tied / 2.0));
            weakerFailures += tied;
        }

        return new(failures, (double)failures * (sorted.Length - failures), inOrder, flagged, fates.AsSpan(0, flagged).Count(true));
    }
}
