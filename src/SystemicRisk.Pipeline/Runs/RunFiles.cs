using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>The names in a run's folder.</summary>
internal static class RunFiles
{
    public const string Definition = "definition.json";

    /// <summary>The run's record before it has results: what publishing needs from the inputs, without loading them.</summary>
    public const string Plan = "plan.json";

    /// <summary>The tickers and other ids of its firms, by their keys. Most results know a firm by one id only. Runs of earlier releases have none.</summary>
    public const string FirmIds = "firm-ids.json";

    /// <summary>The doubts about its inputs, with their keys.</summary>
    public const string Doubts = "doubts.json";

    /// <summary>What its results showed: the restatements that its report states, and the doubts that its plan could not have.</summary>
    public const string Findings = "findings.json";

    public const string Record = "run.json";
    public const string Report = "report.pdf";

    /// <summary>The report of a run that was held, marked as a draft.</summary>
    public const string Draft = "draft.pdf";

    public const string Results = "results.csv";
    public const string Workbook = "results.xlsx";

    /// <summary>Every variant's packed rows, once they have been moved out of Tables, and where each one's are.</summary>
    public const string Rows = "rows.bin", RowIndex = "rows.json";

    /// <summary>The parts of variants that were cut into blocks, until the run is published.</summary>
    public const string Blocks = "blocks";

    /// <summary>Page one as data.</summary>
    public const string Summary = "summary.json";

    /// <summary>What the console reads, made from the results when first asked for. A new layout takes a new folder.</summary>
    public const string Contents = $"{Views}/contents.json";

    private const string Views = "views-2";

    /// <summary>How it differs from a mailed report.</summary>
    public static string ComparedWith(string runId) => $"compared/{runId}.json";

    public static string Slice(string name) => $"{Views}/{name}.bin";

    public static string Block(string variantKey, int block) => $"{Blocks}/{TableLimits.Escape(variantKey)}/{block}";

    /// <summary>The report with some sections only.</summary>
    public static string Edition(IEnumerable<string> sections) => $"editions/{StoredFormat.Digest(sections)}.pdf";
}
