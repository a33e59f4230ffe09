using System.Buffers;
using System.Runtime.CompilerServices;
using SystemicRisk.Sources.Fdic;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>Collects the rows of the FDIC's financials, in any order, into a <see cref="BankSheet"/> for each quarter.</summary>
internal sealed class BankRows
{
    private readonly Table _table;
    private readonly int _cert, _date, _class, _name, _holderName;
    private readonly NumberColumn[] _numbers;
    private readonly FieldList _fields;
    private readonly SortedDictionary<Quarter, Rows> _quarters = [];
    private readonly Dictionary<string, double> _classes = [];
    private (DateOnly Date, Rows? Rows) _latest;

    public BankRows(Table table)
    {
        var header = table.Header;
        _table = table;
        (_cert, _date) = (table.Take(header.Require("CERT"), BankSheet.Cert), header.Require("REPDTE", "date"));
        (_class, _name, _holderName) = (header.Find("bkclass"), table.Take(header.Find("namefull", "name"), Label.Name), header.Find("namehcr"));
        List<(string Field, NumberColumn Column)> columns =
        [
            (BankSheet.Cert, new(_cert)),
            .. FieldsIn(table).Select(field => (field, header.Find(Header.KeyOf(field)) is var column && BankSheet.IsMoney(field) ? table.Money(column, MoneyUnit.Thousands) : new(column))),
            (Field.Holder, new(header.Find("rssdhcr"))),
            (Field.Rssd, new(header.Find("rssdid", "fedrssd"))),
        ];
        columns.RemoveAll(column => !column.Column.Exists);
        _numbers = [.. columns.Select(column => column.Column)];
        _fields = new FieldList([.. columns.Select(column => column.Field), BankSheet.Class]);
    }

    /// <summary>The table's fields that a mapping names, in an order that does not depend on the table's.</summary>
    public static IEnumerable<string> FieldsIn(Table table) =>
        table.Budget.Options.BankFields.Union([BankSheet.Assets, BankSheet.Tier1Capital]).Where(field => table.Header.Has(Header.KeyOf(field))).Order(StringComparer.Ordinal);

    /// <summary>Adds the table's current row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add()
    {
        var date = _table.Date(_date);
        if (_latest.Rows is null || date != _latest.Date)
        {
            var quarter = Quarter.Of(_table.QuarterEnd(_date));
            _latest = (date, _quarters.GetValueOrDefault(quarter) ?? (_quarters[quarter] = new Rows(_fields.Count)));
        }

        _table.Budget.Keep(_fields.Count + 8, _table);
        var values = _latest.Rows.Add(_table.Line, _table.Text(_name), _table.Text(_holderName));
        _table.Numbers(_numbers, values);
        if (values[0] is not (>= 1 and <= int.MaxValue) || !double.IsInteger(values[0]))
        {
            throw _table.RefuseValue(_cert, "is not a bank's certificate number.");
        }

        values[^1] = _table.Text(_class) is not { } text ? double.NaN : _classes.TryGetValue(text, out double code) ? code : _classes[text] = BankSheet.CodeOf(text);
    }

    /// <exception cref="InputException">A bank is there twice in one quarter.</exception>
    public IEnumerable<Panel> Build() => _quarters.Select(quarter => new Panel(InputKind.InsuredBanks, _fields, [Build(quarter.Key, quarter.Value)], quarter.Key));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Track Build(Quarter quarter, Rows rows)
    {
        int count = rows.Lines.Count, width = _fields.Count;
        long[] order = new long[count];
        for (int row = 0; row < count; row++)
        {
            order[row] = ((long)rows.Values[row * width] << 32) + row;
        }

        Array.Sort(order);
        double[] columns = GC.AllocateUninitializedArray<double>(count * width);
        var (names, holderNames) = (new string?[count], new string?[count]);
        for (int place = 0; place < count; place++)
        {
            int row = (int)order[place];
            (long line, names[place], holderNames[place]) = rows.Lines[row];
            if (place > 0 && order[place] >> 32 == order[place - 1] >> 32)
            {
                string bank = names[place] is { } name ? $"{Spelling.Clip(name)} (certificate {order[place] >> 32})" : $"certificate {order[place] >> 32}";
                throw new InputException(_table.Name, line, _table.Header.Names[_cert], $"{bank} is there twice for {quarter}, also on line {rows.Lines[(int)order[place - 1]].Line}. Keep one row.");
            }

            for (int field = 0; field < width; field++)
            {
                columns[(field * count) + place] = rows.Values[(row * width) + field];
            }
        }

        ArrayPool<double>.Shared.Return(rows.Values);
        return BankSheet.Of(quarter, _fields, columns, names, holderNames);
    }

    private sealed class Rows(int width)
    {
        public double[] Values { get; private set; } = ArrayPool<double>.Shared.Rent(width);

        public List<(long Line, string? Name, string? HolderName)> Lines { get; } = [];

        public Span<double> Add(long line, string? name, string? holderName)
        {
            int start = Lines.Count * width;
            if (start + width > Values.Length)
            {
                double[] larger = ArrayPool<double>.Shared.Rent(2 * Values.Length);
                Values.AsSpan(0, start).CopyTo(larger);
                ArrayPool<double>.Shared.Return(Values);
                Values = larger;
            }

            Lines.Add((line, name, holderName));
            return Values.AsSpan(start, width);
        }
    }
}
