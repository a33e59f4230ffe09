using System.Collections.Concurrent;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>All that a variant may depend on. Threads may share it.</summary>
public sealed class RunContext
{
    private readonly ConcurrentDictionary<(Type, object?), Lazy<object?>> _shared;

    private RunContext(Dataset data, Settings settings, Quarter quarter, ResultSet earlier, ConcurrentDictionary<(Type, object?), Lazy<object?>> shared) =>
        (Data, Settings, Quarter, Earlier, _shared) = (data, settings, quarter, earlier, shared);

    /// <summary>The inputs, with nothing dated after <see cref="Quarter"/>.</summary>
    public Dataset Data { get; }

    public Settings Settings { get; }

    public Templates Templates => Settings.Templates;

    /// <summary>The report quarter.</summary>
    public Quarter Quarter { get; }

    /// <summary>For a second-stage variant, the results that it <see cref="Variant.Reads"/>; any of them may have been skipped.</summary>
    public ResultSet Earlier { get; }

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
        var chosen = quarter ?? data.DefaultQuarter
            ?? throw new SettingsException("quarter", "no input has dated data on firms. Supply FR Y-9C filings, nodes, EDFs, equity prices or tri-party repo.");

        // Macro series and the Financial Accounts often run years further, and give no measure by themselves.
        var last = drops.SelectMany(drop => drop.Tables).Where(table => table.Kind is not (InputKind.Series or InputKind.FinancialAccounts))
            .Max(table => table.Quarters is [.., var latest] ? latest : (Quarter?)null);
        if (chosen > last)
        {
            throw new SettingsException("quarter", $"{chosen} is after the inputs, whose data on firms ends in {last}.");
        }

        if (data.Incomplete.FirstOrDefault(gap => gap.Quarter == chosen && !mayLack.Contains(gap.Kind)) is { } incomplete)
        {
            throw Refusal(incomplete);
        }

        return new RunContext(quarter is null ? data.Through(chosen) : data, settings, chosen, ResultSet.Empty, new());
    }

    /// <summary>The answer to a request for an incomplete quarter.</summary>
    public static SettingsException Refusal(IncompleteQuarter gap) => new(
        "quarter", $"{gap.Cause} Supply the whole file. If those firms have truly left, give their bankruptcy dates, or add \"{gap.Quarter}\" to the setting checks.complete_quarters.");

    /// <summary>The same run, for its second stage.</summary>
    public RunContext WithEarlier(ResultSet results) => new(Data, Settings, Quarter, results, _shared);

    /// <summary>
    /// Computes something once for all variants that run in this process. It must not change afterwards. Variants may run
    /// in different processes, so it carries its notices, and each variant that uses it passes them to its own writer.
    /// </summary>
    /// <param name="compute">Called at most once for each type and key.</param>
    /// <param name="key">Tells apart values of one type; compared with <c>Equals</c>.</param>
    public T Shared<T>(Func<T> compute, object? key = null) => (T)_shared.GetOrAdd((typeof(T), key), _ => new Lazy<object?>(() => compute())).Value!;
}
