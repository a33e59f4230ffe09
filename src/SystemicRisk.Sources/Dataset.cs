using SystemicRisk.Sources.Checks;
using SystemicRisk.Sources.Data;
using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources;

/// <summary>
/// All inputs of a run, merged and typed. Money is USD millions and ratios are fractions. It never changes,
/// so threads may share it. Lists of firms are in order of id, and dictionaries by quarter enumerate in order.
/// </summary>
public sealed class Dataset
{
    private readonly IReadOnlyList<ParsedDrop> _drops;
    private readonly Quarter? _last;
    private readonly CheckOptions _options;
    private readonly HashSet<InputKind> _kinds;
    private readonly Lazy<IReadOnlyList<Notice>> _notices;
    private Lazy<IReadOnlyList<RepoPosition>> _repo;

    private Dataset(IReadOnlyList<ParsedDrop> drops, Quarter? last, CheckOptions options, IEnumerable<IncompleteQuarter> laterGaps)
    {
        (_drops, _last, _options) = (drops, last, options);
        var merge = Merged = new DatasetMerge(drops, last, options.LinksByEvidence);
        var checks = new InputChecks(merge, options);
        merge.LeaveOut(Incomplete = checks.Gaps);
        (Firms, Ownership) = (merge.Firms, merge.Ownership);
        Y9c = merge.Filings(InputKind.Y9c);
        Y15 = merge.Filings(InputKind.Y15);
        Nodes = merge.Nodes();
        Holdings = merge.Holdings();
        Exposures = merge.Exposures();
        (Edf, EdfPriorVersion) = merge.Edf();
        Equity = merge.Equity();
        BalanceSheets = merge.BalanceSheets();
        Accounts = new FinancialAccounts(merge.Tracks(InputKind.FinancialAccounts));
        var deposits = merge.Tracks(InputKind.InsuredDeposits);
        InsuredDeposits = new InsuredDeposits(deposits, merge.Tracks(InputKind.CallReport), merge.Tracks(InputKind.BankLinks), Ownership, merge.Notices);
        Banks = new InsuredBanks(checks.Banks, merge, deposits);
        Series = [.. merge.Tracks(InputKind.Series).Select(track => new TimeSeries(track, Field.Value))];

        var market = merge.Tracks(InputKind.Market).ToDictionary(track => track.Id, track => new TimeSeries(track, Field.Value));
        (RiskFree, MarketIndex) = (market.GetValueOrDefault(Field.RiskFree), market.GetValueOrDefault(Field.MarketIndex));

        var repo = merge.Tracks(InputKind.Repo);
        _repo = new(() => DatasetMerge.RepoPositions(repo));
        _kinds = merge.KindsWithData;
        DefaultQuarter = ReportQuarter.Choose(this, repo);
        IsSynthetic = Firms.All.Select(firm => firm.Name)
            .Concat(Y9c.Values.SelectMany(quarter => quarter.Filings).Select(filing => filing.Name))
            .Concat(repo.Select(track => track.Id))
            .Concat(Banks.Quarters.Values.Select(banks => banks.Name(0)))
            .Any(IsMarkedName)
            || merge.Tables.Any(table => IsMarkedFile(table.Name));

        // A merge that only looks for refusals, or for the quarter to report, never asks for them.
        _notices = new(() => Notice.Collapse([.. merge.Notices, .. checks.Notices(this), .. laterGaps.Select(gap => gap.ToNotice("That quarter is not reported."))]));
    }

    /// <summary>Invented firms carry this in their names, so that it follows them into every report.</summary>
    public static string SyntheticMark => "(synthetic)";

    /// <summary>Ends the name of an invented file, for those that name no firm.</summary>
    public static string SyntheticFileMark => "-synthetic";

    /// <summary>The drops that were merged, in order.</summary>
    public IReadOnlyList<InputFile> Files => [.. _drops.Select(drop => drop.Summary())];

    /// <summary>From reading, merging and checking the inputs.</summary>
    public IReadOnlyList<Notice> Notices => _notices.Value;

    /// <summary>Whether any firm or file is invented.</summary>
    public bool IsSynthetic { get; }

    /// <summary>The quarters that are gaps in a source, because too many firms are missing. The dataset holds none of their rows.</summary>
    public IReadOnlyList<IncompleteQuarter> Incomplete { get; }

    /// <summary>
    /// The latest quarter with FR Y-9C filings, nodes or holdings, or that of insured banks where they run over a year further; else the
    /// latest that has ended. It is never an incomplete one, and null without dated data.
    /// </summary>
    public Quarter? DefaultQuarter { get; }

    /// <summary>The last quarter in which the drops have data on firms, even beyond the quarter that they were merged through.</summary>
    public Quarter? LastQuarterOfFirms => _drops.SelectMany(drop => drop.Tables)
        .Where(table => table.Kind is not (InputKind.Series or InputKind.FinancialAccounts or InputKind.Failures))
        .Max(table => table.Quarters is [.., var latest] ? latest : (Quarter?)null);

    public FirmDirectory Firms { get; }

    /// <summary>Empty without NIC's structure files.</summary>
    public Ownership Ownership { get; }

    public IReadOnlyDictionary<Quarter, FilingQuarter> Y9c { get; internal set; }

    public IReadOnlyDictionary<Quarter, FilingQuarter> Y15 { get; }

    public IReadOnlyDictionary<Quarter, IReadOnlyList<Node>> Nodes { get; internal set; }

    public IReadOnlyDictionary<Quarter, IReadOnlyList<Portfolio>> Holdings { get; internal set; }

    /// <summary>Each quarter's network at its last date.</summary>
    public IReadOnlyDictionary<Quarter, IReadOnlyList<Exposure>> Exposures { get; }

    public FinancialAccounts Accounts { get; }

    public InsuredDeposits InsuredDeposits { get; internal set; }

    public InsuredBanks Banks { get; internal set; }

    /// <summary>One history per firm, from the newest model version.</summary>
    public IReadOnlyList<EdfHistory> Edf { get; internal set; }

    /// <summary>From the model version before the newest; empty unless the files name two.</summary>
    public IReadOnlyList<EdfHistory> EdfPriorVersion { get; }

    public IReadOnlyList<EquityHistory> Equity { get; internal set; }

    public IReadOnlyList<BalanceSheetHistory> BalanceSheets { get; internal set; }

    /// <summary>A fraction a year.</summary>
    public TimeSeries? RiskFree { get; }

    public TimeSeries? MarketIndex { get; }

    /// <summary>In order of date, dealer and asset class.</summary>
    public IReadOnlyList<RepoPosition> Repo { get => _repo.Value; internal set => _repo = new(value); }

    /// <summary>Macro and other series. The Financial Accounts' GDP flow is here too, as <c>FA086902005</c>.</summary>
    public IReadOnlyList<TimeSeries> Series { get; }

    /// <summary>It knows which table a row came from.</summary>
    internal DatasetMerge Merged { get; }

    /// <summary>The FDIC often publishes before the FR Y-9C are to hand, so insured banks count only where they run over a year beyond the other books.</summary>
    internal IEnumerable<Quarter> QuartersWithBooks
    {
        get
        {
            List<Quarter> filed = [.. Y9c.Keys, .. Nodes.Keys, .. Holdings.Keys];
            return filed.Concat(Banks.Quarters.Values.Where(banks => banks.HasBooks && (filed.Count == 0 || banks.Quarter - filed.Max() > Completeness.Reach)).Select(banks => banks.Quarter));
        }
    }

    /// <summary>Merges drops. Where two disagree the later wins, with a notice.</summary>
    /// <param name="drops">Earliest first.</param>
    /// <param name="through">Leaves out all that is dated after this quarter.</param>
    /// <exception cref="InputException">Files contradict each other beyond what a revision can explain.</exception>
    public static Dataset Merge(IEnumerable<ParsedDrop> drops, Quarter? through = null) => Merge(drops, through, CheckOptions.Default);

    /// <inheritdoc cref="Merge(IEnumerable{ParsedDrop}, Quarter?)"/>
    public static Dataset Merge(IEnumerable<ParsedDrop> drops, Quarter? through, CheckOptions options) => new([.. drops], through, options, []);

    /// <summary>
    /// Merges enough to tell <see cref="DefaultQuarter"/> and every refusal. Series that run on after all data on firms bear on
    /// neither, and are cut there. That is most often the default quarter, and <see cref="Through"/> it then costs nothing.
    /// </summary>
    /// <exception cref="InputException">Files contradict each other beyond what a revision can explain.</exception>
    public static Dataset MergeThroughFirms(IReadOnlyList<ParsedDrop> drops, CheckOptions options)
    {
        var onFirms = drops.SelectMany(drop => drop.Tables).Where(table => table.Kind is not (InputKind.Series or InputKind.FinancialAccounts or InputKind.Market or InputKind.Failures)).ToList();
        bool hasBooks = onFirms.Exists(table => table.Kind is InputKind.Y9c or InputKind.Nodes or InputKind.Holdings or InputKind.InsuredBanks);
        return Merge(drops, hasBooks ? onFirms.Max(table => table.Quarters is [.., var latest] ? latest : (Quarter?)null) : null, options);
    }

    /// <summary>The same drops without what is dated after <paramref name="quarter"/>. A notice says if later quarters were incomplete.</summary>
    public Dataset Through(Quarter quarter)
    {
        // Prices and EDFs often trail off after the last filings, and that keeps no quarter from being reported.
        bool KeptFromReport(IncompleteQuarter gap) =>
            gap.Kind is InputKind.Y9c or InputKind.Nodes or InputKind.Holdings || (gap.Kind == InputKind.InsuredBanks && !Y9c.ContainsKey(quarter))
            || !QuartersWithBooks.Any() || QuartersWithBooks.Contains(gap.Quarter);
        return quarter == _last ? this : new(_drops, quarter, _options, [.. Incomplete.Where(gap => gap.Quarter > quarter && KeptFromReport(gap))]);
    }

    public bool Has(InputKind kind) => _kinds.Contains(kind);

    /// <summary>A macro series by its heading, in any letter case.</summary>
    public TimeSeries? FindSeries(string name) => Series.FirstOrDefault(series => series.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The names of the tables that have some source's rows for a quarter, earliest first.</summary>
    public IReadOnlyList<string> TablesOf(InputKind kind, Quarter quarter) =>
        [.. _drops.SelectMany(drop => drop.Tables).Where(table => table.Kind == kind && table.Quarters.Contains(quarter)).Select(table => table.Name)];

    /// <summary>Only <see cref="Rewinder"/> sets a dataset's parts, and only those of a copy that nobody else has yet.</summary>
    internal Dataset Copy() => (Dataset)MemberwiseClone();

    internal static bool IsMarkedName(string firm) => firm.Contains(SyntheticMark, StringComparison.OrdinalIgnoreCase);

    internal static bool IsMarkedFile(string table) => table.Contains(SyntheticFileMark + ".", StringComparison.Ordinal);
}
