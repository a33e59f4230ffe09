using SystemicRisk.Sources.Fdic;
using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources;

/// <summary>The insured banks of one quarter, a row each in order of certificate. Money is USD millions.</summary>
public sealed class BankQuarter
{
    /// <summary>Among fewer banks than this, a field can be zero or empty for all because none has any.</summary>
    private const int FewestToMissAField = 200;

    private readonly IReadOnlyList<SourcedTrack> _sources;
    private readonly ArraySegment<double> _certs;
    private readonly Dictionary<string, bool[]> _supplied = [];
    private readonly JoinedTexts _names, _holderNames;
    private Track _sheet;

    /// <param name="sources">Each table's sheet of the quarter, earliest first. They may hold other banks, other fields, or later values.</param>
    /// <param name="notices">Takes the revisions.</param>
    internal BankQuarter(IReadOnlyList<SourcedTrack> sources, List<Notice> notices)
    {
        (_sources, Quarter) = (sources, Quarter.Of(sources[0].Track.Dates[0]));
        _sheet = sources is [var only] ? only.Track : Join(notices);
        (_certs, _names, _holderNames) = (this[BankSheet.Cert], new(_sheet.Label(BankSheet.Names)), new(_sheet.Label(BankSheet.HolderNames)));
    }

    public Quarter Quarter { get; }

    public int Count => _sheet.Count;

    internal IEnumerable<string> MoneyFields => _sheet.Fields.Names.Where(BankSheet.IsMoney);

    /// <summary>Whether it says enough of its banks to report on.</summary>
    internal bool HasBooks => Has(BankSheet.Assets) && Has(BankSheet.Tier1Capital);

    /// <summary>A field under the FDIC's name. A bank without a value has NaN.</summary>
    public ArraySegment<double> this[string field] => _sheet[field].AsSegment();

    /// <summary>False for a field that no file has, or that is zero or empty for all of many banks.</summary>
    public bool Has(string field) => _sheet.Fields.IndexOf(field) >= 0 && (Count < FewestToMissAField || this[field].AsSpan().ContainsAnyExcept(0, double.NaN));

    /// <summary>For each bank, whether a file with the field has its row; null where that holds for all.</summary>
    public IReadOnlyList<bool>? SuppliedWith(string field) => _supplied.GetValueOrDefault(field);

    public int Cert(int row) => (int)_certs[row];

    /// <summary>Negative where the quarter lacks the bank.</summary>
    public int RowOf(int cert) => _certs.AsSpan().BinarySearch((double)cert);

    public string Name(int row) => _names[row] ?? $"Certificate {Cert(row)}";

    /// <summary>The name of its top holding company, where a file gives it.</summary>
    public string? HolderName(int row) => _holderNames[row];

    /// <summary>A test of whether a row's charter class (BKCLASS) is one of these.</summary>
    public Func<int, bool> IsOfClass(IEnumerable<string> classes)
    {
        double[] codes = [.. classes.Select(BankSheet.CodeOf)];
        var own = this[BankSheet.Class];
        return row => codes.AsSpan().Contains(own[row]);
    }

    /// <summary>The last table that has a field.</summary>
    internal string FileOf(string field) => _sources.LastOrDefault(source => source.Track.Fields.IndexOf(field) >= 0, _sources[^1]).File;

    internal double Value(string field, int row) => _sheet[field][row];

    /// <summary>The same banks with other amounts.</summary>
    internal BankQuarter With(Func<Track, Track> change)
    {
        var copy = (BankQuarter)MemberwiseClone();
        copy._sheet = change(_sheet);
        return copy;
    }

    private Track Join(List<Notice> notices)
    {
        double[] certs = [.. _sources.SelectMany(source => source.Track[BankSheet.Cert]).Distinct().Order()];
        var fields = new FieldList(_sources.SelectMany(source => source.Track.Fields.Names).Distinct());
        double[] columns = [.. Enumerable.Repeat(double.NaN, certs.Length * fields.Count)];
        var (names, holderNames) = (new string?[certs.Length], new string?[certs.Length]);
        var supplied = fields.Names.ToDictionary(field => field, _ => new bool[certs.Length]);
        foreach (var (sheet, file) in _sources)
        {
            int[] places = [.. sheet[BankSheet.Cert].Select(cert => Array.BinarySearch(certs, cert))];
            HashSet<int> revised = [];
            foreach (string field in sheet.Fields.Names)
            {
                var values = sheet[field];
                var joined = columns.AsSpan(fields.IndexOf(field) * certs.Length, certs.Length);
                for (int row = 0; row < places.Length; row++)
                {
                    supplied[field][places[row]] = true;
                    if (Math.Abs(joined[places[row]] - values[row]) > 0 && BankSheet.IsMoney(field))
                    {
                        revised.Add(row);
                    }

                    joined[places[row]] = double.IsNaN(values[row]) ? joined[places[row]] : values[row];
                }
            }

            foreach (var (place, name, holder) in places.Zip(BankSheet.Texts(sheet, BankSheet.Names), BankSheet.Texts(sheet, BankSheet.HolderNames)))
            {
                (names[place], holderNames[place]) = (name.Length > 0 ? name : names[place], holder.Length > 0 ? holder : holderNames[place]);
            }

            if (revised.Count > 0)
            {
                string text = $"{file} gives other values than an earlier file for {revised.Count:N0} of its insured banks, and is used.";
                notices.Add(new(NoticeKind.DataQuality, text, [Quarter]) { Topic = NoticeTopic.Revision });
            }
        }

        foreach (var (field, banks) in supplied.Where(field => field.Value.Contains(false)))
        {
            _supplied[field] = banks;
        }

        return BankSheet.Of(Quarter, fields, columns, names, holderNames);
    }

    /// <summary>Few banks are ever named, so a text is cut out only when it is asked for.</summary>
    private sealed class JoinedTexts(string? joined)
    {
        private readonly Lazy<List<int>> _starts = new(() =>
        {
            List<int> starts = [0];
            while (joined!.IndexOf(Track.Separator, starts[^1]) is >= 0 and var end)
            {
                starts.Add(end + 1);
            }

            starts.Add(joined.Length + 1);
            return starts;
        });

        public string? this[int row] => joined?[_starts.Value[row]..(_starts.Value[row + 1] - 1)] is [_, ..] text ? text : null;
    }
}
