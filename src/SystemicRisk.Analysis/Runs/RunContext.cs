using System.Collections.Concurrent;
using SystemicRisk.Sources;
using SystemicRisk.Sources.Checks;

namespace SystemicRisk.Analysis;

/// <summary>All that a variant may depend on. Threads may share it.</summary>
public sealed class RunContext
{
    private readonly Lazy<List<Notice>> _inputNotices;
    private Computed _shared = new();
    private Kept _kept = new();

    /// <summary>Null where all may be read.</summary>
    private Uses? _uses;

    private RunContext(Dataset data, Settings settings, Quarter quarter)
    {
        (Data, Settings, Quarter) = (data, settings, quarter);
        _inputNotices = new(() => [.. data.Notices.Where(BearsOnFigures)]);
    }

    /// <summary>The inputs, with nothing dated after <see cref="Quarter"/>.</summary>
    public Dataset Data { get; private set; }

    public Settings Settings { get; private set; }

    public Templates Templates => Settings.Templates;

    /// <summary>The report quarter.</summary>
    public Quarter Quarter { get; }

    /// <summary>For a second-stage variant, the results that it <see cref="Variant.Reads"/>; any of them may have been skipped.</summary>
    public ResultSet Earlier { get; private set; } = ResultSet.Empty;

    /// <summary>Those notices of the inputs that a variant may act on or pass on. Every variant counts as reading them.</summary>
    internal IReadOnlyList<Notice> InputNotices => _inputNotices.Value;

    /// <summary>The variants that the run will compute, where it has said. Those that have work in common can then do it in one go.</summary>
    internal IReadOnlyList<Variant> Planned { get; private set; } = [];

    /// <param name="drops">Earliest first.</param>
    /// <param name="settings">The defaults where null.</param>
    /// <param name="quarter">The dataset's <see cref="Dataset.DefaultQuarter"/> where null.</param>
    /// <exception cref="SettingsException">The quarter is incomplete or later than the data, or none is given and none can be told.</exception>
    /// <exception cref="InputException">The drops contradict each other.</exception>
    public static RunContext Create(IReadOnlyList<ParsedDrop> drops, Settings? settings = null, Quarter? quarter = null) =>
        Create(drops, settings ?? Settings.Default, quarter, mayLack: []);

    /// <summary>As the other overload, but the quarter may be incomplete in some sources. They are left out of it, and the run has a doubt.</summary>
    public static RunContext Create(IReadOnlyList<ParsedDrop> drops, Settings settings, Quarter? quarter, IReadOnlyCollection<InputKind> mayLack)
    {
        var checks = CheckSettings.OptionsOf(settings);
        var data = quarter is null ? Dataset.MergeThroughFirms(drops, checks) : Dataset.Merge(drops, quarter, checks);
        return Of(data, settings, quarter, mayLack);
    }

    /// <summary>A run on inputs that are merged and checked already. They are merged again only if that was through another quarter.</summary>
    /// <exception cref="SettingsException">The quarter is incomplete or later than the data, or none is given and none can be told.</exception>
    public static RunContext Of(Dataset data, Settings settings, Quarter? quarter, IReadOnlyCollection<InputKind> mayLack)
    {
        var chosen = quarter ?? data.DefaultQuarter
            ?? throw new SettingsException("quarter", "no input has dated data on firms. Supply FR Y-9C filings, nodes, EDFs, equity prices or tri-party repo.");

        // Macro series and the Financial Accounts often run years further, and give no measure by themselves.
        var last = data.LastQuarterOfFirms;
        if (chosen > last)
        {
            throw new SettingsException("quarter", $"{chosen} is after the inputs, whose data on firms ends in {last}.");
        }

        if (data.Incomplete.FirstOrDefault(gap => gap.Quarter == chosen && !mayLack.Contains(gap.Kind)) is { } incomplete)
        {
            throw Refusal(incomplete);
        }

        return new RunContext(data.Through(chosen), settings, chosen);
    }

    /// <summary>The answer to a request for an incomplete quarter.</summary>
    public static SettingsException Refusal(IncompleteQuarter gap) => new(
        "quarter", $"{gap.Cause} Supply the whole file. If those firms have truly left, give their bankruptcy dates, or add \"{gap.Quarter}\" to the setting checks.complete_quarters.");

    /// <summary>The same run, for its second stage.</summary>
    public RunContext WithEarlier(ResultSet results) => With(copy => copy.Earlier = results);

    /// <summary>The same run, knowing which variants it will compute. That saves work and changes no result.</summary>
    public RunContext WithPlan(IReadOnlyList<Variant> variants) => With(copy => copy.Planned = variants);

    /// <summary>The same run on altered inputs. It shares nothing that was computed from the true ones.</summary>
    internal RunContext WithData(Dataset data) => With(copy => (copy.Data, copy.Earlier, copy._shared, copy._kept) = (data, ResultSet.Empty, new(), new()));

    /// <summary>The same run, of which only what is declared can be read.</summary>
    /// <exception cref="InvalidOperationException">It is more than can be read of this one.</exception>
    internal RunContext Within(Uses uses) => _uses?.Covers(uses) == false
        ? throw new InvalidOperationException("It uses a shared computation whose inputs it did not declare.")
        : With(copy => (copy._uses, copy.Data, copy.Settings) = (uses, Data.Within(uses.ToScope()), Settings.Within(uses)));

    /// <summary>Another run on the same inputs, without merging them again. Null where the settings would merge them otherwise, or have other templates.</summary>
    public RunContext? WithSettings(Settings settings)
    {
        CheckOptions own = CheckSettings.OptionsOf(Settings), other = CheckSettings.OptionsOf(settings);
        var overrides = settings.Templates.Overrides;
        bool isAlike = own.CompleteQuarters.SequenceEqual(other.CompleteQuarters) && own.Breaks.SequenceEqual(other.Breaks)
            && own with { CompleteQuarters = other.CompleteQuarters, Breaks = other.Breaks } == other
            && overrides.Count == Templates.Overrides.Count
            && Templates.Overrides.All(file => overrides.TryGetValue(file.Key, out byte[]? bytes) && bytes.AsSpan().SequenceEqual(file.Value));
        return isAlike ? With(copy => (copy.Settings, copy.Earlier, copy.Planned, copy._shared) = (settings, ResultSet.Empty, [], new())) : null;
    }

    /// <summary>
    /// Computes something once for all variants that run in this process. It must not change afterwards. Variants may run
    /// in different processes, so it carries its notices, and each variant that uses it passes them to its own writer.
    /// </summary>
    /// <param name="compute">Called at most once for each type and key.</param>
    /// <param name="key">Tells apart values of one type; compared with <c>Equals</c>.</param>
    public T Shared<T>(Func<T> compute, object? key = null) => (T)_shared.GetOrAdd((typeof(T), key, _uses), _ => new Lazy<object?>(() => compute())).Value!;

    /// <summary>The other overload shares among variants that declare the same. This one shares among all that declare at least <paramref name="uses"/>.</summary>
    internal T Shared<T>(Uses uses, Func<RunContext, T> compute, object? key = null)
    {
        var view = Within(uses);
        return view.Shared(() => compute(view), key);
    }

    /// <summary>It also serves the runs of <see cref="WithSettings"/>, for as long as its assumptions stay equal.</summary>
    /// <param name="uses">The inputs that it reads.</param>
    /// <param name="assumptions">All that it takes from the settings.</param>
    /// <param name="compute">It is given no settings, so it cannot depend on others.</param>
    /// <param name="key">Tells apart values of one type.</param>
    internal T SharedBetweenRuns<T, TAssumptions>(Uses uses, TAssumptions assumptions, Func<Dataset, Templates, Quarter, TAssumptions, T> compute, object? key = null)
        where TAssumptions : notnull => Shared(
        uses,
        view =>
        {
            var (data, templates, quarter) = (view.Data, Templates, Quarter);
            (object, Lazy<object?>) fresh = (assumptions, new(() => compute(data, templates, quarter, assumptions)));
            return (T)_kept.AddOrUpdate((typeof(T), key, uses), fresh, (_, held) => held.Assumptions.Equals(assumptions) ? held : fresh).Value.Value!;
        },
        key);

    /// <summary>Lets go of the shared computations that nothing is left to ask for. They can take as much memory as the inputs.</summary>
    /// <param name="left">What the variants that are yet to finish have declared.</param>
    internal void KeepOnlyFor(IReadOnlyList<Uses?> left)
    {
        bool IsSpent(Uses? uses) => uses is { } declared && left.All(variant => variant?.Covers(declared) == false);

        _shared.Keys.Where(key => IsSpent(key.Uses)).ToList().ForEach(key => _shared.TryRemove(key, out _));
        _kept.Keys.Where(key => IsSpent(key.Uses)).ToList().ForEach(key => _kept.TryRemove(key, out _));
    }

    /// <summary>The marks that results carry, and what explains or doubts a firm's figures.</summary>
    private static bool BearsOnFigures(Notice notice) => (notice.IsDoubt && notice.Firms.Count > 0) || notice.Topic
        is NoticeTopic.RiskNeutral or NoticeTopic.DeclaredBreak or NoticeTopic.NewHistory or NoticeTopic.Failure or NoticeTopic.SmallFailures or NoticeTopic.LikelyMerger;

    private RunContext With(Action<RunContext> change)
    {
        var copy = (RunContext)MemberwiseClone();
        change(copy);
        return copy;
    }

    private sealed class Computed : ConcurrentDictionary<(Type, object?, Uses? Uses), Lazy<object?>>;

    private sealed class Kept : ConcurrentDictionary<(Type, object?, Uses Uses), (object Assumptions, Lazy<object?> Value)>;
}
