using System.Runtime.InteropServices;
using SystemicRisk.Analysis.Samples;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>One of the pieces that a variant's work is cut into.</summary>
public readonly record struct Block(int Index, int Count)
{
    public static Block Whole => new(0, 1);

    /// <summary>This block's share of <paramref name="items"/> things: from <c>Start</c> up to, but not including, <c>End</c>.</summary>
    public (int Start, int End) Share(int items) => ((int)((long)items * Index / Count), (int)((long)items * (Index + 1) / Count));
}

/// <summary>Collects what one variant produces, in any order. For one thread at a time.</summary>
public sealed class ResultWriter(string measure, string variant, Block block)
{
    private readonly Dictionary<string, int> _entities = [];
    private readonly Dictionary<string, int> _metrics = [];
    private readonly Dictionary<string, string> _names = [];
    private readonly Dictionary<string, string> _firmKeys = [];
    private readonly List<PackedRow> _rows = [];
    private readonly List<Notice> _notices = [];

    public ResultWriter(string measure, string variant)
        : this(measure, variant, Block.Whole)
    {
    }

    /// <summary>The piece of the work to do, for a variant that sets <see cref="Variant.Blocks"/>.</summary>
    public Block Block { get; } = block;

    /// <summary>The quarters in which a source of the variant changes its basis. No figure is compared like for like across one.</summary>
    internal IReadOnlyList<Quarter> Breaks { get; init; } = [];

    /// <summary>The notices of the inputs on firms that failed.</summary>
    internal IReadOnlyList<Notice> Failures { get; init; } = [];

    /// <summary>Set where the variant is computed only for its headline figures, which are then put here. No row or scenario is wanted.</summary>
    internal List<ISampledFigure>? Trial { get; init; }

    /// <summary>The headline figures that have been compared like for like.</summary>
    internal List<(ISampledFigure Figure, LikeForLike Compared)> Compared { get; } = [];

    /// <summary>
    /// Adds a row: a fraction, or USD millions. A value that is not finite gets a general notice instead of a row;
    /// where the cause is known, leave the row out and say why with <see cref="Undefined"/>.
    /// </summary>
    public void Add(Period period, string entity, string metric, double value)
    {
        if (Trial is not null)
        {
            return;
        }

        if (double.IsFinite(value))
        {
            // Adding zero turns a negative zero, which would print as -0, into zero.
            _rows.Add(new PackedRow(period.Code, Intern(_entities, entity), Intern(_metrics, metric), value + 0.0));
        }
        else
        {
            Undefined($"{metric} is undefined{(entity == Entities.System ? "" : " for some entities")}, and has no row.", period);
        }
    }

    /// <summary>Adds a row for the system as a whole.</summary>
    public void Add(Period period, string metric, double value) => Add(period, Entities.System, metric, value);

    /// <inheritdoc cref="Add(Period, string, string, double)"/>
    public void Add(Period period, string entity, Metric metric, double value) => Add(period, entity, metric.Name, value);

    /// <summary>Adds a row for the system as a whole.</summary>
    public void Add(Period period, Metric metric, double value) => Add(period, Entities.System, metric.Name, value);

    /// <summary>Gives an entity that is not a firm its name in the report.</summary>
    public void Name(string entity, string name) => _names[entity] = name;

    /// <summary>Marks an entity as a firm, so that the report can name it and match it across measures.</summary>
    public void Firm(string entity, Firm firm) => Firm(entity, firm.Name, firm.Rssd ?? firm.Ids[0]);

    /// <summary>Marks a filer as a firm, under the name that the firms file gives it, else the one on its filing.</summary>
    public void Firm(Filing filing, FirmDirectory firms) => Firm(filing.Rssd, FirmNames.OfFiler(filing, firms.ByRssd(filing.Rssd)), filing.Rssd);

    /// <summary>Marks an entity as a firm. Entities of different measures with the same <paramref name="key"/> are one firm.</summary>
    public void Firm(string entity, string name, string key) => (_names[entity], _firmKeys[entity]) = (name, key);

    /// <summary>For a side calculation whose notices the main one has already raised.</summary>
    internal static ResultWriter Discarding() => new("", "");

    /// <summary>Whether a firm that is gone from a period had failed by the time that it would have filed for it.</summary>
    internal bool HasFailed(SampleFirm firm, Period period) =>
        Failures.Where(notice => notice.Periods[0].Quarter <= period.Quarter + 1).SelectMany(notice => notice.Firms)
            .Any(failed => failed.Key == firm.Entity || failed.Key == firm.Firm.Key || failed.Name == firm.Firm.Key);

    internal bool IsNamed(string entity) => _names.ContainsKey(entity);

    /// <summary>Something stood in for missing data. Notices with the same text become one, so keep the period out of the text.</summary>
    public void Assume(string text, Period? period = null) => Note(NoticeKind.Assumption, NoticeTopic.General, text, period);

    /// <summary>Data looks wrong or was left out.</summary>
    public void Warn(string text, Period? period = null) => Note(NoticeKind.DataQuality, NoticeTopic.General, text, period);

    /// <summary>A value has no row, for this reason.</summary>
    public void Undefined(string text, Period? period = null) => Note(NoticeKind.Undefined, NoticeTopic.General, text, period);

    /// <summary>Adds a notice that code can act on: by its topic, and by the firms that it concerns.</summary>
    public void Note(NoticeKind kind, NoticeTopic topic, string text, Period? period = null, IEnumerable<NoticeFirm>? firms = null) =>
        _notices.Add(new Notice(kind, text, period is { } only ? [only] : []) { Topic = topic, Firms = [.. firms ?? []] });

    /// <summary>Adds notices that a shared computation raised.</summary>
    public void Add(IEnumerable<Notice> notices) => _notices.AddRange(notices);

    /// <exception cref="InvalidOperationException">Two rows have the same period, entity and metric.</exception>
    public VariantResult Finish() => new(
        measure,
        variant,
        VariantStatus.Completed,
        null,
        ResultRows.Sorted(_rows, [.. _entities.Keys], [.. _metrics.Keys]),
        Notice.Collapse(_notices),
        _names,
        _firmKeys);

    private static int Intern(Dictionary<string, int> known, string text)
    {
        ref int index = ref CollectionsMarshal.GetValueRefOrAddDefault(known, text, out bool exists);
        return exists ? index : index = known.Count - 1;
    }
}
