using SystemicRisk.Analysis;
using SystemicRisk.Analysis.EarlyWarning;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>One variant of <c>early-warning</c>.</summary>
internal abstract class Exercise(SectionContext context, VariantResult result)
{
    protected static readonly NumberFormat PValue = Number(3) with { MarksTiny = true };

    /// <summary>One of each family comes first where an exhibit has no room for all.</summary>
    private static readonly string[] Leading = ["nvi", "fire_sale", "repo_fire_sale", "dgc", "edf_influence_weighted", "merton_c", "srisk", "delta_covar", "turbulence", "absorption_ratio"];

    protected SectionContext Context => context;

    protected VariantResult Result => result;

    protected EarlyWarningSettings Settings { get; } = context.Run.Settings.Get<EarlyWarningSettings>();

    /// <summary>The entities of this run's measures that the variant tested.</summary>
    protected List<string> Measures => [.. Leading.Where(Settings.Measures.ContainsKey).Union(Settings.Measures.Keys).Select(Entity).Where(result.Rows.Entities.Contains)];

    public abstract string? Finding();

    public virtual IEnumerable<string?> Findings() => [Finding()];

    public abstract IEnumerable<Element?> Body();

    protected static string Entity(string id) => $"series:{id}";

    protected double? Value(Metric metric, string entity = Entities.System) => result.Value(context.Quarter, metric, entity);

    /// <summary>A resampled p-value can equal the level exactly, and then rejects.</summary>
    protected bool IsSignificant(double? pValue) => pValue <= Settings.Significance;

    /// <summary>A number, marked where the result behind it has the opposite sign to a warning.</summary>
    protected Cell Signed(double? value, NumberFormat format, double? warningSign) =>
        value is not null && warningSign < 0 ? Context["wrong_sign", new { Value = format.Bare(value) }] : value;

    protected static string InWords(double? month) => month is { } number ? $"{MonthNumber.ToMonth(number).FirstDay:MMMM yyyy}" : Missing;

    protected static string Years(double? firstMonth, double? lastMonth) =>
        firstMonth is { } first && lastMonth is { } last ? $"{MonthNumber.ToMonth(first).FirstDay.Year}–{MonthNumber.ToMonth(last).FirstDay.Year}" : Missing;
}
