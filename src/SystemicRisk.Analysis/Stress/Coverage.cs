using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Stress;

/// <summary>The firms of a quarter that a shock can be worked out for. A missing field leaves a firm or the quarter out, and never counts as no loss.</summary>
/// <param name="Rows">Those firms.</param>
/// <param name="Fault">Why there are none, as a clause; null where there are.</param>
/// <param name="LeftOut">The others, each group under what it lacks.</param>
internal sealed record Coverage(int[] Rows, string? Fault, IReadOnlyList<(string Lacks, int[] Rows)> LeftOut)
{
    /// <summary>Where firms without any bucket hold this much of all securities or loans, their zeros mean that they did not report.</summary>
    private const double MostWithoutBuckets = 0.02;

    private const int MostFields = 6;

    public static Coverage Of(Books books) => books.Sample.Length == 0
        ? new([], $"no firm has both total assets and tier 1 capital ({string.Join(" or ", books.FieldsOf(Item.Tier1Capital))})", [])
        : new(books.Sample, null, books.WithoutCapital.Length > 0 ? [("total assets or tier 1 capital", books.WithoutCapital)] : []);

    public Coverage ForRecession(Books books) => Needing(books, BookItems.OfRecession).Keeping("total loans", row => !double.IsNaN(books.Columns[(int)Item.Loans][row]) || HasNoLoans(books, row));

    public Coverage ForRates(Books books)
    {
        var coverage = books.Buckets.Any(bucket => bucket.Fields.Any(books.Has))
            ? Needing(books, [Item.Securities, Item.Loans])
            : Without("the repricing buckets are not reported");
        foreach (var group in books.Buckets.GroupBy(bucket => bucket.OfLoans))
        {
            var (item, what) = group.Key ? (Item.Loans, "the repricing buckets of loans") : (Item.Securities, "the repricing buckets of securities");
            var buckets = group.Select(bucket => bucket.Amounts).ToArray();
            coverage = coverage.Needing(books, [.. group.SelectMany(bucket => bucket.Fields)]).Keeping(what, row => Array.Exists(buckets, amounts => !double.IsNaN(amounts[row])));

            bool HasAny(int row) => books[item, row] <= 0 || Array.Exists(buckets, amounts => amounts[row] > 0);
            if (coverage.Rows.Where(row => !HasAny(row)).Sum(row => books[item, row]) > MostWithoutBuckets * coverage.Rows.Sum(row => books[item, row]))
            {
                coverage = coverage.Keeping(what, HasAny);
            }
        }

        return coverage;
    }

    public Coverage ForRun(Books books) => Needing(books, BookItems.OfRun).Keeping("an estimate of uninsured deposits", row => !double.IsNaN(books.Uninsured.Value[row]));

    public Coverage Needing(Books books, Item[] items) => items.Any(item => books.FieldsOf(item).Length == 0)
        ? Without("the mapping does not cover the form of the day")
        : Needing(books, [.. items.SelectMany(books.FieldsOf)]);

    /// <summary>Says why the quarter has no figure, or who is not in it. Naming firms in every quarter of a long history would bury the other notices.</summary>
    /// <returns>Whether it has any firm.</returns>
    public bool Note(Books books, RunContext context, ResultWriter results)
    {
        if (Fault is not null)
        {
            results.Undefined($"There is no figure, as {Fault}.", books.Quarter);
            return false;
        }

        foreach (var (lacks, rows) in LeftOut)
        {
            var firms = books.Quarter == context.Quarter ? Largest(books, rows) : [];
            string names = firms.Count > 0 ? $": {Prose.List(firms.Select(firm => firm.Name))}" : "";
            results.Note(NoticeKind.DataQuality, NoticeTopic.FirmsLeftOut, $"Firms that lack {lacks} are left out{names}.", books.Quarter, firms);
        }

        return true;
    }

    /// <summary>The firms as a notice names them, the largest first.</summary>
    public static List<NoticeFirm> Largest(Books books, IEnumerable<int> rows) =>
        [.. rows.OrderByDescending(row => books[Item.TotalAssets, row]).Select(row => books.FirmAt(row).Noticed)];

    private static bool HasNoLoans(Books books, int row) => BookItems.OfRecession.All(item => books[item, row] == 0);

    private Coverage Needing(Books books, string[] fields) =>
        Array.FindAll(fields, field => !books.Has(field)) is [_, ..] absent
            ? Without($"the files lack {Prose.List(absent.Distinct(), MostFields)}")
            : fields.Aggregate(this, (coverage, field) => books.SuppliedWith(field) is { } supplied ? coverage.Keeping(field, row => supplied[row]) : coverage);

    private Coverage Without(string fault) => new([], Fault ?? fault, []);

    private Coverage Keeping(string what, Predicate<int> has) => Array.TrueForAll(Rows, has) ? this
        : Array.FindAll(Rows, has) is [_, ..] kept ? new(kept, null, [.. LeftOut, (what, Array.FindAll(Rows, row => !has(row)))])
        : Without($"no firm has {what}");
}
