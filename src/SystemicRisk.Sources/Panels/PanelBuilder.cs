using System.Runtime.InteropServices;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Panels;

/// <summary>Collects a table's rows, in any order, into a <see cref="Panel"/>.</summary>
internal sealed class PanelBuilder(Table table, InputKind kind, FieldList fields, Quarter? quarter = null)
{
    public const string Repeated = "Some rows are repeated, and count once.";

    /// <summary>What an entity costs in memory beside its rows, counted in values.</summary>
    private const int EntityOverhead = 64;

    private readonly Dictionary<string, Entity> _entities = [];

    public PanelBuilder(Table table, InputKind kind, params string[] fields)
        : this(table, kind, new FieldList(fields))
    {
    }

    public bool IsEmpty => _entities.Count == 0;

    /// <summary>The entity with this id, new if the table has not had it.</summary>
    public Entity this[string id]
    {
        get
        {
            if (!_entities.TryGetValue(id, out var entity))
            {
                Admit(table, id, _entities.Count);
                _entities[id] = entity = new Entity(table, fields.Count);
            }

            return entity;
        }
    }

    /// <summary>Counts one more entity against the limits.</summary>
    public static void Admit(Table table, string id, int before)
    {
        table.Budget.Keep(EntityOverhead + (id.Length / 4), table);
        if (before >= table.Budget.Limits.Entities)
        {
            throw table.Refuse(-1, $"the table has more than the limit of {table.Budget.Limits.Entities:N0} firms or series.");
        }
    }

    public static InputException Contradiction(Table table, string entity, string field, DateOnly date, long line, long earlierLine) => new(
        table.Name,
        line,
        table.NameOf(field == Field.TradedValue ? Vendors.Role.Volume : field),
        $"{Spelling.Clip(entity)} has another value for {date:yyyy-MM-dd} on line {earlierLine}. Keep one row{(field is Field.Amount or Field.Collateral or Field.Loan ? ", or add the two up" : "")}.");

    /// <exception cref="InputException">Two rows give one entity different values on one date.</exception>
    public Panel Build()
    {
        var tracks = new List<Track>(_entities.Count);
        foreach (string id in _entities.Keys.Order(StringComparer.Ordinal).ToList())
        {
            // Letting go of each entity as it is copied keeps the peak near one copy of the data.
            _entities.Remove(id, out var entity);
            tracks.Add(entity!.Build(id, fields));
        }

        return new Panel(kind, fields, tracks, quarter);
    }

    internal sealed class Entity(Table table, int width)
    {
        /// <summary>Values are held in pages. One list that doubled would need twice the memory for a long history.</summary>
        private const int PageRows = 256;

        private readonly List<(DateOnly Date, int Line)> _rows = new(1);
        private readonly List<List<double>> _pages = new(1);
        private readonly Dictionary<string, string> _labels = [];
        private DateOnly _latest;
        private bool _isRising = true;

        public bool IsNew => _rows.Count == 0;

        /// <summary>Whether the row last added is the entity's latest so far, whose labels are the ones to keep.</summary>
        public bool IsAtLatest => IsNew || _rows[^1].Date == _latest;

        /// <summary>The cells that its labels were last read from, where the reader keeps them.</summary>
        public byte[][]? LabelCells { get; set; }

        public string? Label(string name) => _labels.GetValueOrDefault(name);

        /// <summary>Sets a label, unless the text is null or a later row has set it.</summary>
        public Entity With(string name, string? text)
        {
            if (text is not null && (IsAtLatest || !_labels.ContainsKey(name)))
            {
                ref string? held = ref CollectionsMarshal.GetValueRefOrAddDefault(_labels, name, out _);
                table.Budget.Keep((text.Length - (held?.Length ?? 0)) / 4, table);
                held = text;
            }

            return this;
        }

        public Entity Add(DateOnly date, params ReadOnlySpan<double> values)
        {
            if (!IsNew && _rows[^1].Date == date && Row(_rows.Count - 1).SequenceEqual(values))
            {
                table.Warn(Repeated);
                return this;
            }

            table.Budget.Keep(width + 1, table);
            if (_rows.Count % PageRows == 0)
            {
                _pages.Add(new List<double>(IsNew ? width : width * PageRows));
            }

            _isRising &= IsNew || date > _latest;
            _pages[^1].AddRange(values);
            _rows.Add((date, (int)Math.Min(table.Line, int.MaxValue)));
            _latest = date > _latest ? date : _latest;
            return this;
        }

        public Track Build(string id, FieldList fields)
        {
            var order = _isRising ? null : DistinctRows(id, fields);
            var dates = new DateOnly[order?.Count ?? _rows.Count];
            double[] columns = GC.AllocateUninitializedArray<double>(dates.Length * width);
            for (int row = 0; row < dates.Length; row++)
            {
                dates[row] = _rows[order?[row] ?? row].Date;
                var values = Row(order?[row] ?? row);
                for (int field = 0; field < width; field++)
                {
                    columns[(field * dates.Length) + row] = values[field];
                }
            }

            return new Track(id, fields, dates, columns, _labels);
        }

        private Span<double> Row(int index) => CollectionsMarshal.AsSpan(_pages[index / PageRows]).Slice(index % PageRows * width, width);

        /// <summary>The rows in order of date, a repeated one once.</summary>
        private List<int> DistinctRows(string id, FieldList fields)
        {
            var order = new List<int>(_rows.Count);
            foreach (int row in Enumerable.Range(0, _rows.Count).OrderBy(row => _rows[row].Date))
            {
                if (order.Count == 0 || _rows[order[^1]].Date != _rows[row].Date)
                {
                    order.Add(row);
                }
                else if (Row(order[^1]).CommonPrefixLength(Row(row)) is var field && field < width)
                {
                    string entity = Label(Panels.Label.Ticker) ?? id.Replace(Track.Separator, '/');
                    throw Contradiction(table, entity, fields.Names[field], _rows[row].Date, _rows[row].Line, _rows[order[^1]].Line);
                }
                else
                {
                    table.Warn(Repeated);
                }
            }

            return order;
        }
    }
}

/// <summary>A panel for each quarter, for the kinds whose columns, names and members change from one to the next.</summary>
internal sealed class QuarterlyPanels(Table table, InputKind kind, FieldList fields)
{
    private readonly SortedDictionary<Quarter, PanelBuilder> _panels = [];

    public PanelBuilder.Entity Add(string id, DateOnly date, params ReadOnlySpan<double> values)
    {
        var quarter = Quarter.Of(date);
        if (!_panels.TryGetValue(quarter, out var panel))
        {
            _panels[quarter] = panel = new PanelBuilder(table, kind, fields, quarter);
        }

        return panel[id].Add(date, values);
    }

    public List<Panel> Build() => [.. _panels.Values.Select(panel => panel.Build())];
}
