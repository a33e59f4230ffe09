using SystemicRisk.Analysis.Merton;
using SystemicRisk.Measures.Granger;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Granger;

/// <summary>The firms, series and months of one variant: all that is known before any regression.</summary>
internal sealed class NetworkSample
{
    // Control of false discoveries tests every pair about this many times.
    private const int FalseDiscoveryPasses = 8;

    private NetworkSample(RunContext context, NetworkChoice choice)
    {
        (Context, Choice, Settings) = (context, choice, context.Settings.Get<GrangerSettings>());
        var all = choice.OnDistances ? MonthlyFirm.Listed(context) : MonthlyFirm.All(context);
        Notices.AddRange(choice.OnDistances ? MertonPanel.Of(context).Notices : []);
        Scope = choice.Scope is null ? null : Settings.Scopes.GetValueOrDefault(choice.Scope)
            ?? throw new SettingsException("granger.scopes", Spelling.Unknown("scope", choice.Scope, Settings.Scopes.Keys));
        Firms = Scope is null ? all : ScopeFilter.Apply(Scope, all, Notices);
        if (Scope is not null && Analysis.Settings.Default.Get<GrangerSettings>().Scopes.GetValueOrDefault(choice.Scope!) is { } usual
            && ScopeFilter.Describe(usual) != ScopeFilter.Describe(Scope))
        {
            Notices.Add(new Notice(NoticeKind.Assumption, $"The settings change this scope to: {ScopeFilter.Describe(Scope)}."));
        }

        Series = [.. Firms.Select(firm => choice.OnDistances ? firm.Nearness : choice.Variable.Of(firm)).Select(series => choice.InLogs ? series.Log() : series)];
        var withZero = Firms.Where(firm => choice.InLogs && firm.Edf.Values.Contains(0)).Select(firm => firm.Firm);
        Notices.AddRange(FirmNotices.LeftOut(withZero, names => $"An EDF of zero has no logarithm and counts as a missing month: {names}."));

        Networks = new RollingNetworks(Settings.Design() with { ControlFalseDiscoveries = choice.ControlsFalseDiscoveries }, Series);
        SectorNames = [.. Sectors.All.Where(Firms.Select(firm => firm.Firm.Sector).ToHashSet().Contains)];
    }

    public RunContext Context { get; }

    public NetworkChoice Choice { get; }

    public GrangerSettings Settings { get; }

    public IReadOnlyList<MonthlyFirm> Firms { get; }

    /// <summary>What the network is built on, for each of <see cref="Firms"/>.</summary>
    public IReadOnlyList<MonthlySeries> Series { get; }

    public RollingNetworks Networks { get; }

    /// <summary>The sectors that have a firm.</summary>
    public List<string> SectorNames { get; }

    public List<Notice> Notices { get; } = [];

    private Scope? Scope { get; }

    public static NetworkSample Of(RunContext context, NetworkChoice choice) => context.Shared(() => new NetworkSample(context, choice), choice);

    /// <summary>Whether a month's firm rows are written.</summary>
    public bool HasFirmRows(int month) => Choice.HasHistory || Month.FromIndex(month).Quarter == Context.Quarter;

    /// <summary>Whether a month is the last one with a network, and in the report quarter.</summary>
    public bool IsReportMonth(int month) => month == Networks.Months[^1] && Month.FromIndex(month).Quarter == Context.Quarter;

    /// <summary>Whether every month of the beta's window has a network.</summary>
    public bool HasBetaWindow(int month) => Enumerable.Range(0, Settings.BetaMonths).All(back => Networks.Members(month - back).Length > 0);

    /// <summary>
    /// Into how many blocks of months to cut the work. A block with betas also estimates the networks of the
    /// beta window before it, so those blocks are kept to at least half that window.
    /// </summary>
    public int Blocks()
    {
        var months = Networks.Months;
        double tests = months.Sum(month => Math.Pow(Networks.Members(month).Length, 2)) * (Choice.ControlsFalseDiscoveries ? FalseDiscoveryPasses : 1);
        int shortest = Choice.IsBenchmark && months.Any(HasBetaWindow) ? Settings.BetaMonths / 2 : 1;
        return (int)Math.Max(1, Math.Min(Math.Ceiling(tests / 1e6 / Settings.MillionTestsPerBlock), months.Count / shortest));
    }

    /// <summary>What to supply, where no month has a network.</summary>
    public string Shortfall()
    {
        if (Scope is not null && Firms.Count < 2)
        {
            return $"Supply EDFs of two or more firms in this scope: {ScopeFilter.Describe(Scope)}. The inputs have {Firms.Count}.";
        }

        int[] longest = [.. Series.Select(LongestRun).OrderDescending().Take(2), 0, 0];
        string inputs = Choice.OnDistances ? "a longer history of share prices and balance sheets, to give distances to default" : Choice.Variable.Columns;
        string needed = $"Supply {inputs}, for the same {Networks.Design.Months} consecutive months of two or more firms";
        return longest[0] == 0 || longest[1] >= Networks.Design.Months ? $"{needed}." : $"{needed}; the two longest histories have {longest[0]} and {longest[1]}.";
    }

    private static int LongestRun(MonthlySeries series)
    {
        int longest = 0, run = 0;
        foreach (double value in series.Values)
        {
            longest = Math.Max(longest, run = double.IsFinite(value) ? run + 1 : 0);
        }

        return longest;
    }
}
