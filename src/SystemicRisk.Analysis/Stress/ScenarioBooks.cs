using SystemicRisk.Analysis.FireSales;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Stress;

/// <summary>The report quarter's firms after a scenario's mergers, and which of them it fails.</summary>
internal sealed class ScenarioBooks
{
    private readonly RunContext _context;
    private readonly string _path;
    private readonly Action<string> _cannot;
    private readonly Dictionary<int, int> _acquirers = [];

    /// <param name="books">Before any merger.</param>
    /// <param name="name">The scenario's.</param>
    /// <param name="context">The run.</param>
    /// <param name="cannot">Takes a clause on what could not be done.</param>
    /// <exception cref="SettingsException">A firm is neither a bank nor a filer of the quarter.</exception>
    public ScenarioBooks(Books books, string name, RunContext context, Action<string> cannot)
    {
        (Before, After, _context, _path, _cannot) = (books, books, context, $"stress.scenarios.{name}", cannot);
        var scenario = context.Settings.Get<StressSettings>().Scenarios[name];
        foreach (var (index, merger) in (scenario.Mergers ?? []).Index())
        {
            Merge(merger, $"mergers[{index}]");
        }

        Failed = [.. (scenario.FailedFirms ?? []).SelectMany(firm => Find(firm, "failed_firms"))];
    }

    public Books Before { get; }

    public Books After { get; private set; }

    /// <summary>Their rows.</summary>
    public HashSet<int> Failed { get; }

    /// <summary>The row that a firm's books are in after the mergers.</summary>
    public int Survivor(int row) => _acquirers.TryGetValue(row, out int acquirer) ? Survivor(acquirer) : row;

    /// <summary>By its id, its name or a linked id. A holding company stands for all its banks.</summary>
    private static List<int> Matches(Books books, string typed, FirmDirectory directory)
    {
        string? linked = directory.Find(typed)?.Rssd;
        var firms = books.Sample.Select(row => (Row: row, Firm: books.FirmAt(row))).ToList();
        bool Is(string text) => text.Equals(typed, StringComparison.OrdinalIgnoreCase);
        Func<StressedFirm, bool>[] ways =
        [
            firm => Is(firm.Entity),
            firm => Is(firm.Key) || firm.Key == linked,
            firm => Is(firm.Name) || Is(NameCasing.ArticleFirst(firm.Name)) || firm.Name.StartsWith($"{typed} (", StringComparison.OrdinalIgnoreCase),
        ];
        return ways.Select(matches => firms.Where(one => matches(one.Firm)).Select(one => one.Row).ToList()).FirstOrDefault(rows => rows.Count > 0) ?? [];
    }

    private void Merge(Merger merger, string setting)
    {
        List<int> acquirers = Find(merger.Acquirer, $"{setting}.acquirer"), targets = Find(merger.Target, $"{setting}.target");
        if (acquirers.Count == 0 || targets.Count == 0)
        {
            return;
        }

        int acquirer = acquirers.MaxBy(row => After[Item.TotalAssets, row]);
        if (Matches(Before, merger.Acquirer.Trim(), _context.Data.Firms) is [_, ..] named && named.SequenceEqual(Matches(Before, merger.Target.Trim(), _context.Data.Firms)))
        {
            throw new SettingsException($"{_path}.{setting}", $"{Before.FirmAt(acquirer)} cannot merge with itself.");
        }

        // Two banks of one holding company are one filer already.
        foreach (int target in targets.Where(target => target != acquirer))
        {
            (After, _acquirers[target]) = (After.Merged(acquirer, target), acquirer);
        }
    }

    /// <summary>None, with a notice, for a firm that only the other source has.</summary>
    private List<int> Find(string text, string setting)
    {
        string typed = text.Trim();
        var rows = Unambiguous(Before, typed, setting);
        if (rows.Count > 0)
        {
            return [.. rows.Select(Survivor).Distinct()];
        }

        var sources = InsuredBankBooks.Of(_context).Where(books => books.Quarter == Before.Quarter).Concat(FilerBooks.Of(_context, only: Before.Quarter)).ToList();
        if (sources.SelectMany(books => Unambiguous(books, typed, setting).Select(books.FirmAt)).FirstOrDefault() is not { } other)
        {
            var firms = sources.SelectMany(books => books.Sample.OrderByDescending(row => books[Item.TotalAssets, row]).Select(books.FirmAt));
            var nearest = FirmNames.Nearest(typed, firms, firm => (firm.Entity, firm.Name));
            throw new SettingsException($"{_path}.{setting}", $"unknown firm '{Spelling.Clip(text)}' in {Before.Quarter}; the nearest is {nearest}.");
        }

        rows = [.. Before.Sample.Where(row => Before.FirmAt(row).Key == other.Key).Select(Survivor).Distinct()];
        if (rows.Count == 0)
        {
            _cannot($"nothing happens to {Spelling.Clip(other.Name)}, as no input links it to a firm of this sample");
        }

        return rows;
    }

    private List<int> Unambiguous(Books books, string typed, string setting) =>
        Matches(books, typed, _context.Data.Firms) is var rows && rows.DistinctBy(row => books.FirmAt(row).Key).Count() > 1
            ? throw new SettingsException($"{_path}.{setting}", $"{rows.Count} firms are called '{Spelling.Clip(typed)}'. Give one by its id: {Prose.List(rows.Select(books.EntityAt))}.")
            : rows;
}
