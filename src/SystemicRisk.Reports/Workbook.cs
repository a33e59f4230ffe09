using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;
using SystemicRisk.Analysis;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports;

/// <summary>
/// <c>results.xlsx</c>: a sheet per measure with every row of <c>results.csv</c>, then the metrics' definitions and the run's variants, notices and inputs.
/// Text is stored as text, so a firm's name is never a formula and an id keeps its leading zeros.
/// </summary>
public static class Workbook
{
    private const int SheetRows = 1_048_576;
    private const int CellCharacters = 32_767;

    private static readonly (string Header, double Width)[] ResultColumns =
        [("variant", 24), ("period", 10), ("date", 12), ("entity", 22), ("name", 40), ("metric", 30), ("value", 20)];

    /// <summary>Streams the workbook and leaves the stream open. A measure too long for one sheet goes on in "granger (2)" and so on.</summary>
    public static void Write(RunRecord run, Stream output) => Write(run, output, SheetRows);

    /// <summary>Writes the same workbook while the run is still being computed.</summary>
    /// <param name="begun">The run, with or without its results.</param>
    /// <param name="results">In catalog order. Each may take its time to come.</param>
    /// <param name="finished">The whole run, which only the last sheets need.</param>
    /// <param name="output">It is left open.</param>
    public static void Write(RunRecord begun, IEnumerable<VariantResult> results, Task<RunRecord> finished, Stream output) =>
        Write(begun, results, finished, output, SheetRows);

    internal static void Write(RunRecord run, Stream output, int sheetRows) => Write(run, run.Results, Task.FromResult(run), output, sheetRows);

    // The library is asynchronous only. On a thread of its own, its continuations cannot wait for the caller's synchronization context,
    // and waiting for results takes no thread from those who compute them.
    private static void Write(RunRecord begun, IEnumerable<VariantResult> results, Task<RunRecord> finished, Stream output, int sheetRows) => Task.Factory
        .StartNew(() => WriteAsync(begun, results, finished, output, sheetRows), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
        .Unwrap().GetAwaiter().GetResult();

    private static async Task WriteAsync(RunRecord run, IEnumerable<VariantResult> results, Task<RunRecord> finished, Stream output, int sheetRows)
    {
        var options = new SpreadCheetahOptions
        {
            CompressionLevel = SpreadCheetahCompressionLevel.Fastest,
            DefaultDateTimeFormat = NumberFormat.Custom("yyyy-mm-dd"),
        };
        await using var book = await Spreadsheet.CreateNewAsync(output, options);
        var bold = book.AddStyle(new Style { Font = { Bold = true } });
        string? mark = run.IsSynthetic ? new Composition.House(run.Templates).SyntheticMark : null;

        async Task Start(string name, params (string Header, double Width)[] columns)
        {
            var sheet = new WorksheetOptions { FrozenRows = 1, AutoFilter = new($"A1:{(char)('A' + columns.Length - 1)}1") };
            foreach (var (index, column) in columns.Index())
            {
                sheet.Column(index + 1).Width = column.Width;
            }

            await book.StartWorksheetAsync(name, sheet);
            await book.AddHeaderRowAsync(columns.Select(column => column.Header).Concat(mark is null ? [] : ["", mark]).ToArray(), bold);
        }

        async Task AddTexts(string name, (string, double)[] columns, IEnumerable<string?[]> rows)
        {
            await Start(name, columns);
            foreach (string?[] row in rows.Take(SheetRows - 1))
            {
                await book.AddRowAsync(row.Select(text => new DataCell(text?[..Math.Min(text.Length, CellCharacters)])).ToArray());
            }
        }

        await AddTexts("about", [("item", 12), ("value", 90)], About(run));
        var cells = new DataCell[ResultColumns.Length];
        (string Measure, long Rows) written = ("", 0);
        foreach (var result in results)
        {
            (Period? period, string? entity) = (null, null);
            (written, cells[0]) = (written.Measure == result.Measure ? written : (result.Measure, 0), new(result.Variant));
            foreach (var row in result.Rows)
            {
                if (Math.DivRem(written.Rows++, sheetRows - 1) is (var filled, 0))
                {
                    await Start(filled == 0 ? result.Measure : $"{result.Measure} ({filled + 1})", ResultColumns);
                }

                if (row.Period != period)
                {
                    (period, cells[1], cells[2]) = (row.Period, new($"{row.Period}"), new(row.Period.LastDay.ToDateTime(TimeOnly.MinValue)));
                }

                if (!ReferenceEquals(row.Entity, entity))
                {
                    (entity, cells[3], cells[4]) = (row.Entity, new(row.Entity), new(result.Names.GetValueOrDefault(row.Entity)));
                }

                (cells[5], cells[6]) = (new(row.Metric), new(row.Value));
                await book.AddRowAsync(cells);
            }
        }

        run = await finished;
        await AddTexts("definitions", [("measure", 16), ("metric", 36), ("title", 40), ("unit", 16), ("riskier", 10), ("meaning", 120)], Definitions(run));
        await AddTexts("variants", [("measure", 16), ("variant", 24), ("status", 12), ("assumes", 70), ("reason", 70)], Variants(run));
        await AddTexts("notices", [("source", 30), ("kind", 14), ("periods", 30), ("notice", 140)], Notices(run));
        await AddTexts("inputs", [("file", 44), ("kind", 22), ("quarters", 24), ("units", 40), ("sha256", 68)], Inputs(run));
        await book.FinishAsync();
    }

    private static string?[][] About(RunRecord run) =>
    [
        ["run", run.Id],
        ["quarter", $"{run.Quarter}"],
        ["version", run.Version],
        ["units", "Ratios and probabilities are fractions, money is USD millions, and a date is its period's last day."],
    ];

    /// <summary>The metrics that the run has rows for.</summary>
    private static IEnumerable<string?[]> Definitions(RunRecord run) =>
        from measure in Catalog.Measures
        from name in run.Results.Of(measure.Name).SelectMany(result => result.Rows.Metrics).Distinct().Order(StringComparer.Ordinal)
        let metric = measure.Metrics.Find(name)
        where metric is not null
        let riskier = metric.Riskier == Riskier.Neither ? null : $"{metric.Riskier}".ToLowerInvariant()
        select new[] { measure.Name, metric.Name, metric.Title, metric.Unit.Title(), riskier, metric.Meaning };

    private static IEnumerable<string?[]> Variants(RunRecord run) => run.Results.Select(result =>
        new[] { result.Measure, result.Variant, $"{result.Status}".ToLowerInvariant(), Catalog.Find(result.Key)?.Description, result.Reason });

    private static IEnumerable<string?[]> Notices(RunRecord run) => run.Notices.Select(notice => (Source: "inputs", Notice: notice))
        .Concat(run.Results.SelectMany(result => result.Notices.Select(notice => (Source: result.Key, Notice: notice))))
        .Select(item => new[] { item.Source, $"{item.Notice.Kind}", Period.Describe(item.Notice.Periods, int.MaxValue), item.Notice.Text });

    private static IEnumerable<string?[]> Inputs(RunRecord run) => run.Inputs.SelectMany(input => input.Tables
        .Select(table => new string?[] { table.Name, table.Kind.Title(), table.Quarters, table.Units, input.Sha256 })
        .Concat(input.PassedOver.Select(file => new[] { file.Name, "not used", null, file.Reason, input.Sha256 })));
}
