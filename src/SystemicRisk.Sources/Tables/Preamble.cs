using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Tables;

/// <summary>The lines above a header, which are mostly titles, and all that the user has stated there or in an <c>.about</c> file.</summary>
internal sealed class Preamble
{
    private readonly Origin _origin;
    private readonly Dictionary<string, string> _stated;

    /// <exception cref="InputException">A statement is impossible, or is at odds with the <c>.about</c> file.</exception>
    public Preamble(Origin origin, IReadOnlyList<string[]> rows)
    {
        (_origin, _stated, Rows) = (origin, new(origin.Stated), rows);
        foreach (var (index, row) in rows.Index())
        {
            foreach (var (key, value) in row.Where(Statement.IsOne).Select(cell => Statement.Require(origin.Name, index + 1, cell)))
            {
                _stated[key] = origin.Stated.GetValueOrDefault(key, value) == value ? value : throw new InputException(
                    origin.Name, index + 1, null, $"it says {key}={value}, and its {About.Ending} file says {key}={origin.Stated[key]}. Remove the one that is wrong.");
            }
        }
    }

    /// <summary>Row <c>i</c> is line <c>i + 1</c>.</summary>
    public IReadOnlyList<string[]> Rows { get; }

    /// <summary>Whom the table is about, where the user or a vendor's title says so; else null.</summary>
    public string? Security => this[Statement.Ticker] ?? After("security", "ticker", "symbol", "instrument", "ric") ?? CodeInTitles();

    /// <summary>The hash of a file does not cover its <c>.about</c> file, so what that said is kept as a notice. Null where it said nothing.</summary>
    public Notice? AboutNotice => _origin.Stated.Count == 0 ? null : new(
        NoticeKind.Assumption,
        $"Its {About.Ending} file states {string.Join(", ", _origin.Stated.Select(stated => $"{stated.Key}={Spelling.Clip(stated.Value)}").Order(StringComparer.Ordinal))}.");

    /// <summary>What the user stated for a key, or null.</summary>
    public string? this[string key] => _stated.GetValueOrDefault(key);

    /// <summary>The cell after one of these words, in a line such as Bloomberg's <c>Security,SYA US Equity</c>; null where there is none.</summary>
    public string? After(params string[] keys) =>
        Rows.Select(row => row.Where(cell => cell.Length > 0).ToArray()).FirstOrDefault(cells => cells.Length == 2 && keys.Contains(Header.KeyOf(cells[0])))?[1];

    /// <summary>A cause for refusing, followed by the way to answer it.</summary>
    /// <param name="doubt">Whole sentences.</param>
    /// <param name="answers">Statements. One that ends in <c>=</c> is for the user to complete.</param>
    public Objection Ask(string doubt, params string[] answers)
    {
        static string Example(string answer) => answer switch
        {
            $"{Statement.Ticker}=" => $"{answer}SYA",
            $"{Statement.TimeZone}=" => $"{answer}Europe/Berlin",
            $"{Statement.AsOf}=" => $"{answer}2019-09-30",
            _ => answer,
        };

        string what = answers.Length == 1 ? "a line like this" : "one of these";
        return new($"{doubt} To state it, put {what} {_origin.WhereToState}: {string.Join(", ", answers.Select(Example))}.", answers);
    }

    /// <summary>Workspace gives the instrument's code a line to itself.</summary>
    private string? CodeInTitles() =>
        Rows.Select(row => string.Concat(row)).Where(title => Tickers.IsDecorated(title) || Tickers.IsListedAbroad(title)).Distinct().ToList() is [var only] ? only : null;
}
