using System.Text.RegularExpressions;
using SystemicRisk.Analysis;
using SystemicRisk.Reports.Composition;
using SystemicRisk.Reports.Firms;
using SystemicRisk.Reports.Pdf;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports;

/// <summary>Writes a page or two on any firm of a run. Threads may use it at the same time.</summary>
public sealed partial class FirmSheets
{
    private const int Peers = 4, MostCharts = 4, MostPages = 2, LongestFileName = 80;

    private readonly Lock _gate = new();
    private readonly Edition _edition;
    private readonly Phrasebook _words;
    private readonly FirmFinder _finder;
    private readonly List<MeasuredFirms> _measures;

    /// <exception cref="InputException">A wording template is refused.</exception>
    public FirmSheets(RunRecord run, FirmFinder finder)
    {
        (_edition, _words, _finder) = (new(run, null), new(run.Templates, "firm"), finder);
        _measures = [.. _edition.Measures.Select(part => MeasuredFirms.Of(part, _words)).OfType<MeasuredFirms>()];
    }

    /// <summary>Those that a sheet reads besides the one that the report shows for each measure.</summary>
    public static IReadOnlyList<string> OtherVariants { get; } = ["merton:model-r"];

    /// <summary>A name that any file system takes, and that no shell or spreadsheet reads as more than a name. It has no ending.</summary>
    public static string FileName(string name)
    {
        string plain = Unsafe().Replace(name, "-").Trim(' ', '.', '-');
        plain = plain[..Math.Min(plain.Length, LongestFileName)].TrimEnd(' ', '.');
        return plain.Length == 0 || Device().IsMatch(plain) ? $"firm-{plain}".TrimEnd('-') : plain;
    }

    /// <param name="firm">From the finder.</param>
    /// <param name="standing">The marks that the run's own record does not show, such as that it is a draft.</param>
    /// <returns>A PDF.</returns>
    public byte[] Write(KnownFirm firm, params IEnumerable<ReportMark> standing)
    {
        lock (_gate)
        {
            // Charts give way, a row at a time, until the sheet fits.
            var sheet = new FirmSheet(firm, PeersOf(firm), _edition, _measures, _words);
            for (int charts = MostCharts; ; charts -= 2)
            {
                byte[] pdf = PdfRenderer.Render(new Marks(_edition.Run).On(sheet.Compose(charts), standing), out int pages);
                if (pages <= MostPages || charts == 0)
                {
                    return pdf;
                }
            }
        }
    }

    [GeneratedRegex(@"[^\p{L}\p{N} ._-]+")]
    private static partial Regex Unsafe();

    [GeneratedRegex(@"^(con|prn|aux|nul|com\d|lpt\d)(\.|$)", RegexOptions.IgnoreCase)]
    private static partial Regex Device();

    /// <summary>Firms of its sector that most of its measures cover too, the nearest in total assets.</summary>
    private List<KnownFirm> PeersOf(KnownFirm firm)
    {
        var own = _measures.FindAll(measure => measure.Covers(firm));
        int Shared(KnownFirm other) => own.Count(measure => measure.Covers(other));
        double? size = MeasuredFirms.SizeOf(firm, _measures);
        double Distance(KnownFirm other) => MeasuredFirms.SizeOf(other, _measures) / size is { } ratio ? Math.Abs(Math.Log(ratio)) : double.MaxValue;

        return
        [
            .. _finder.Firms.Where(other => other.Key != firm.Key && Shared(other) > 0)
                .OrderByDescending(other => (other.Sector ?? Sectors.Bank) == (firm.Sector ?? Sectors.Bank))
                .ThenByDescending(other => 2 * Shared(other) > own.Count)
                .ThenBy(Distance)
                .Take(Peers),
        ];
    }
}
