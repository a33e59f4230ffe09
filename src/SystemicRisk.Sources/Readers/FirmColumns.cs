using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>The columns that say which firm a row is about, in every kind of file that has a row per firm.</summary>
internal sealed class FirmColumns
{
    private static readonly string[] FirmKeys = ["firm", "company", "bank", "issuer", "entity", "institution", "obligor", "isin", "lei"];

    private readonly Table _table;
    private readonly (string Scheme, int Column)[] _ids;
    private readonly int _name;
    private readonly string? _onlyTicker;
    private readonly Dictionary<string, bool> _marksThatAreTickers = [];
    private int[]? _labelColumns;

    /// <param name="table">The table.</param>
    /// <param name="preferred">The scheme that names firms in results where the file has several.</param>
    public FirmColumns(Table table, string? preferred = null)
        : this(table, preferred, onlyTicker: null)
    {
    }

    private FirmColumns(Table table, string? preferred, string? onlyTicker)
    {
        (_table, _onlyTicker) = (table, onlyTicker);
        _ids = [.. Label.IdSchemes.OrderBy(scheme => scheme != preferred).Select(scheme => (scheme, table.Take(table.Header.Column(scheme), scheme))).Where(id => id.Item2 >= 0)];
        _name = table.Take(table.Header.Column(Role.Name), Role.Name);
        if (_ids.Length == 0 && onlyTicker is null)
        {
            throw table.Header.Refuse(null, NoId(table.Header));
        }

        if (_ids.Length > 0 && table.Preamble[Statement.Ticker] is { } stated)
        {
            table.Warn($"The statement ticker={Spelling.Clip(stated)} is not used, as the table has a column of firms.");
        }
    }

    public static bool AreIn(Header header) => header.Holds(Label.IdSchemes);

    /// <summary>Whether a column's name suggests firms, although it is no id.</summary>
    public static bool MayBeUnder(Header header) => HasName(header) || header.Has(FirmKeys);

    public static bool HasName(Header header) => header.Holds(Role.Name);

    public static int CountIn(Header header) => Label.IdSchemes.Count(scheme => header.Holds(scheme));

    /// <summary>For the kinds that also come one file to a firm, which is then named above the table or by the file.</summary>
    public static FirmColumns OrOneFirm(Table table) =>
        AreIn(table.Header) || (MayBeUnder(table.Header) && !IsOfStatedFirm(table)) ? new(table) : new(table, preferred: null, OneFirm.Ticker(table));

    /// <summary>An id as results will show it. A few texts name other things there.</summary>
    public static string Checked(Table table, int column, string id) =>
        id == "system" || id.StartsWith("sector:", StringComparison.Ordinal) || id.StartsWith("asset:", StringComparison.Ordinal)
            ? throw table.Refuse(column, $"'{Spelling.Clip(id)}' is reserved in results, and cannot be a firm's id.")
            : id;

    /// <summary>How many ids the row has.</summary>
    public int CountInRow() => _ids.Count(id => Id(id.Scheme, id.Column) is not null);

    /// <summary>A key for the row's firm: its first id, behind its scheme where that is not the file's first.</summary>
    public string Key()
    {
        foreach (var (scheme, column) in _ids)
        {
            if (Id(scheme, column) is { } id)
            {
                return column == _ids[0].Column ? id : $"{scheme}{Track.Separator}{id}";
            }
        }

        return _onlyTicker ?? throw _table.Refuse(_ids[0].Column, "the firm's id is missing.");
    }

    /// <summary>
    /// Whether the row just added to an entity may say anything new of it. A daily history repeats its labels in every row,
    /// and comparing them costs a fraction of reading them.
    /// </summary>
    /// <param name="entity">With the row added.</param>
    /// <param name="others">The reader's further columns of labels, the same in every call.</param>
    public bool HasNewLabels(PanelBuilder.Entity entity, params ReadOnlySpan<int> others)
    {
        _labelColumns ??= [.. _ids.Select(id => id.Column).Append(_name).Concat(others.ToArray()).Where(column => column >= 0)];
        if (HasSameLabels(entity))
        {
            return false;
        }

        entity.LabelCells = entity.IsAtLatest ? _table.Copy(_labelColumns) : entity.LabelCells;
        return true;
    }

    /// <summary>Whether the row has the very cells that <see cref="HasNewLabels"/> last kept for an entity, and so is about it.</summary>
    public bool HasSameLabels(PanelBuilder.Entity entity) => entity.LabelCells is not null && _table.Repeats(_labelColumns!, entity.LabelCells);

    /// <summary>Labels an entity with the row's ids and name.</summary>
    public PanelBuilder.Entity Describe(PanelBuilder.Entity entity)
    {
        foreach (var (scheme, column) in _ids)
        {
            if (Id(scheme, column) is { } id && !ReferenceEquals(entity.Label(scheme), id))
            {
                entity.With(scheme, Checked(_table, column, id)).With(Label.Scheme, entity.Label(Label.Scheme) ?? scheme);
            }
        }

        if (_onlyTicker is not null)
        {
            entity.With(Label.Ticker, _onlyTicker).With(Label.Scheme, Label.Ticker);
        }

        return _name < 0 ? entity : entity.With(Label.Name, _table.OptionalText(_name));
    }

    public static string NoId(Header header) =>
        $"no column identifies the firm among {header.Listed}. Name one of them {string.Join(", ", Label.ShownSchemes)}.";

    /// <summary>A column of names without ids is no obstacle where it has one name, and the user has given its ticker.</summary>
    private static bool IsOfStatedFirm(Table table) =>
        table.Preamble[Statement.Ticker] is not null && table.DistinctTexts(Math.Max(table.Header.Column(Role.Name), table.Header.Find(FirmKeys))).Count == 1;

    /// <summary>CRSP leaves out the ninth character, a check digit. A spreadsheet turns some CUSIPs into numbers, which are no longer ids.</summary>
    private static string? Cusip(string? text) =>
        text is null || !text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '*' or '@' or '#') || text.All(digit => digit == text[0]) ? null
        : text.Length == 9 ? text[..8]
        : text;

    private string? Id(string scheme, int column) => scheme switch
    {
        Label.Rssd or Label.Permno or Label.Permco => _table.WholeId(column),
        Label.Cik => _table.IsNumber(column) ? _table.WholeId(column) : _table.OptionalText(column),
        Label.Gvkey => _table.WholeId(column)?.PadLeft(6, '0'),
        Label.Cusip => Cusip(_table.OptionalText(column)),
        _ when _ids.Length == 1 || !_table.IsEmpty(column) => _table.Text(column),
        Label.Ticker => _table.Text(column) is ("NA" or "NAN" or "NAT" or "ND") and var mark && IsTicker(mark, column) ? mark : null,
        _ => null,
    };

    /// <summary>NA is a real ticker, and what R writes for none. It is a ticker where one firm has it, and no other id is missing in that way.</summary>
    private bool IsTicker(string mark, int column)
    {
        if (!_marksThatAreTickers.TryGetValue(mark, out bool isTicker))
        {
            var rows = _table.DistinctRows([column, .. _ids.Select(id => id.Column).Where(other => other != column)]).ToList();
            _marksThatAreTickers[mark] = isTicker = rows.Count(row => row[0] == mark) == 1 && !rows.Any(row => row.Skip(1).Contains(mark));
        }

        return isTicker;
    }
}
