using System.Runtime.CompilerServices;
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
    private readonly IReadOnlyList<TimeSeries> _series;
    private readonly Lazy<IReadOnlyDictionary<string, string>> _filerNames;
    private readonly Fingerprints _fingerprints;
    private Lazy<IReadOnlyList<RepoPosition>> _repo;

    /// <summary>Null where all may be read.</summary>
    private DataScope? _scope;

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
        _series = [.. merge.Tracks(InputKind.Series).Select(track => new TimeSeries(track, Field.Value))];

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

        _filerNames = new(() => Filing.LatestNames(Y15.Values.Concat(Y9c.Values)));
        _fingerprints = new(this);

        // A merge that only looks for refusals, or for the quarter to report, never asks for them.
        _notices = new(() => Notice.Collapse([.. merge.Notices, .. checks.Notices(this), .. laterGaps.Select(gap => gap.ToNotice("That quarter is not reported."))]));
    }

    /// <summary>Invented firms carry this in their names, so that it follows them into every report.</summary>
    public static string SyntheticMark => "(synthetic)";

    /// <summary>Ends the name of an invented file, for those that name no firm.</summary>
    public static string SyntheticFileMark => "-synthetic";

    /// <summary>The drops that were merged, in order.</summary>
    public IReadOnlyList<InputFile> Files => [.. ReadWhole(_drops).Select(drop => drop.Summary())];

    /// <summary>From reading, merging and checking the inputs.</summary>
    public IReadOnlyList<Notice> Notices => ReadWhole(_notices).Value;

    /// <summary>Whether any firm or file is invented.</summary>
    public bool IsSynthetic { get; }

    /// <summary>The quarters that are gaps in a source, because too many firms are missing. The dataset holds none of their rows.</summary>
    public IReadOnlyList<IncompleteQuarter> Incomplete { get => ReadWhole(field); }

    /// <summary>
    /// The latest quarter with FR Y-9C filings, nodes or holdings, or that of insured banks where they run over a year further; else the
    /// latest that has ended. It is never an incomplete one, and null without dated data.
    /// </summary>
    public Quarter? DefaultQuarter { get => ReadWhole(field); }

    /// <summary>The last quarter in which the drops have data on firms, even beyond the quarter that they were merged through.</summary>
    public Quarter? LastQuarterOfFirms => ReadWhole(_drops).SelectMany(drop => drop.Tables)
        .Where(table => table.Kind is not (InputKind.Series or InputKind.FinancialAccounts or InputKind.Failures))
        .Max(table => table.Quarters is [.., var latest] ? latest : (Quarter?)null);

    public FirmDirectory Firms { get; }

    /// <summary>The name on each filer's latest FR Y-9C, else on its latest FR Y-15, by RSSD id.</summary>
    public IReadOnlyDictionary<string, string> FilerNames => _filerNames.Value;

    /// <summary>Empty without NIC's structure files.</summary>
    public Ownership Ownership { get; }

    public IReadOnlyDictionary<Quarter, FilingQuarter> Y9c { get => Read(InputKind.Y9c, field); internal set; }

    public IReadOnlyDictionary<Quarter, FilingQuarter> Y15 { get => Read(InputKind.Y15, field); }

    public IReadOnlyDictionary<Quarter, IReadOnlyList<Node>> Nodes { get => Read(InputKind.Nodes, field); internal set; }

    public IReadOnlyDictionary<Quarter, IReadOnlyList<Portfolio>> Holdings { get => Read(InputKind.Holdings, field); internal set; }

    /// <summary>Each quarter's network at its last date.</summary>
    public IReadOnlyDictionary<Quarter, IReadOnlyList<Exposure>> Exposures { get => Read(InputKind.Exposures, field); }

    public FinancialAccounts Accounts { get => Read(InputKind.FinancialAccounts, field); }

    public InsuredDeposits InsuredDeposits { get => Read(InputKind.InsuredDeposits, field); internal set; }

    public InsuredBanks Banks { get => Read(InputKind.InsuredBanks, field); internal set; }

    /// <summary>One history per firm, from the newest model version.</summary>
    public IReadOnlyList<EdfHistory> Edf { get => Read(InputKind.Edf, field); internal set; }

    /// <summary>From the model version before the newest; empty unless the files name two.</summary>
    public IReadOnlyList<EdfHistory> EdfPriorVersion { get => Read(InputKind.Edf, field); }

    public IReadOnlyList<EquityHistory> Equity { get => Read(InputKind.Equity, field); internal set; }

    public IReadOnlyList<BalanceSheetHistory> BalanceSheets { get => Read(InputKind.BalanceSheets, field); internal set; }

    /// <summary>A fraction a year.</summary>
    public TimeSeries? RiskFree { get => Read(InputKind.Market, field); }

    public TimeSeries? MarketIndex { get => Read(InputKind.Market, field); }

    /// <summary>In order of date, dealer and asset class.</summary>
    public IReadOnlyList<RepoPosition> Repo { get => Read(InputKind.Repo, _repo).Value; internal set => _repo = new(value); }

    /// <summary>Macro and other series. The Financial Accounts' GDP flow is here too, as <c>FA086902005</c>.</summary>
    public IReadOnlyList<TimeSeries> Series => Read(InputKind.Series, _series);

    internal IReadOnlyList<(double Years, TimeSeries Series)> Yields => TreasuryYields.Among(_scope?.HasYields == true ? _series : Series);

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
    /// Merges through the last quarter that has balance sheets, or everything where none has. That is most often the
    /// <see cref="DefaultQuarter"/>, and <see cref="Through"/> it then costs nothing. Later rows are checked with their own quarter's filings.
    /// </summary>
    /// <exception cref="InputException">Files contradict each other beyond what a revision can explain.</exception>
    public static Dataset MergeThroughFirms(IReadOnlyList<ParsedDrop> drops, CheckOptions options)
    {
        var books = drops.SelectMany(drop => drop.Tables).Where(table => table.Kind is InputKind.Y9c or InputKind.Nodes or InputKind.Holdings or InputKind.InsuredBanks);
        return Merge(drops, books.Max(table => table.Quarters is [.., var latest] ? latest : (Quarter?)null), options);
    }

    /// <summary>The same drops without what is dated after <paramref name="quarter"/>. A notice says if later quarters were incomplete.</summary>
    public Dataset Through(Quarter quarter)
    {
        // Prices and EDFs often trail off after the last filings, and that keeps no quarter from being reported.
        bool KeptFromReport(IncompleteQuarter gap) =>
            gap.Kind is InputKind.Y9c or InputKind.Nodes or InputKind.Holdings || (gap.Kind == InputKind.InsuredBanks && !Y9c.ContainsKey(quarter))
            || !QuartersWithBooks.Any() || QuartersWithBooks.Contains(gap.Quarter);
        return quarter == _last ? this : new(ReadWhole(_drops), quarter, _options, [.. Incomplete.Where(gap => gap.Quarter > quarter && KeptFromReport(gap))]);
    }

    public bool Has(InputKind kind) => Read(kind, _kinds).Contains(kind);

    /// <summary>The same data, of which only a scope can be read. Reading any other part throws <see cref="InvalidOperationException"/>.</summary>
    public Dataset Within(DataScope scope)
    {
        var view = Copy();
        view._scope = scope;
        return view;
    }

    /// <summary>Equal for two datasets that are cut at the same quarter only if all that can be read <see cref="Within"/> the scope is equal.</summary>
    public string Fingerprint(DataScope scope) => ReadWhole(_fingerprints).Of(scope);

    /// <summary>A macro series by its heading, in any letter case.</summary>
    public TimeSeries? FindSeries(string name) =>
        (_scope?.NamedSeries.Contains(name) == true ? _series : Series).FirstOrDefault(series => series.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The names of the tables that have some source's rows for a quarter, earliest first.</summary>
    public IReadOnlyList<string> TablesOf(InputKind kind, Quarter quarter) =>
        [.. Read(kind, _drops).SelectMany(drop => drop.Tables).Where(table => table.Kind == kind && table.Quarters.Contains(quarter)).Select(table => table.Name)];

    /// <summary>Only <see cref="Rewinder"/> sets a dataset's parts, and only those of a copy that nobody else has yet.</summary>
    internal Dataset Copy() => (Dataset)MemberwiseClone();

    internal bool MayRead(InputKind kind) => _scope?.Has(kind) != false;

    internal static bool IsMarkedName(string firm) => firm.Contains(SyntheticMark, StringComparison.OrdinalIgnoreCase);

    internal static bool IsMarkedFile(string table) => table.Contains(SyntheticFileMark + ".", StringComparison.Ordinal);

    private T Read<T>(InputKind kind, T part) => MayRead(kind) ? part : throw new InvalidOperationException($"It reads {kind.Title()}, which it did not declare.");

    private T ReadWhole<T>(T part, [CallerMemberName] string name = "") =>
        _scope is null ? part : throw new InvalidOperationException($"It reads {name}, which rests on all inputs and cannot be declared.");
}
