using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Linking;

/// <summary>A row of a link table, such as the New York Fed's or that of CRSP and Compustat: ids that were one firm between two days.</summary>
internal sealed record DatedRow(Track Row, DateOnly? From, DateOnly? To)
{
    public string? Rssd => Row.Label(Label.Rssd);

    public List<FirmKey> OtherKeys { get; } = [.. FirmKey.All(Row).Where(key => key.Scheme != Label.Rssd)];

    public static bool IsOne(Track row) => row.Labels.ContainsKey(Label.From) || row.Labels.ContainsKey(Label.To);
}

/// <summary>
/// Applies dated links. Ids pass from one firm to another in mergers, so they are not simply joined: a filer's id stays apart, with its
/// dates, and other ids join only where that sets no two firms' data side by side. Rows about firms that no input has are not used.
/// </summary>
internal sealed class DatedLinks
{
    /// <summary>A table's last day ends this many links or more only where it is the day on which the table was made.</summary>
    private const int FewestStillOpen = 10;

    private readonly FirmSets _sets;
    private readonly List<DatedRow> _rows;

    /// <param name="sets">With all links that have no dates.</param>
    /// <param name="rows">From <see cref="Read"/>.</param>
    /// <param name="notices">Takes a notice where rows contradict other links.</param>
    public DatedLinks(FirmSets sets, IEnumerable<DatedRow> rows, List<Notice> notices)
    {
        _sets = sets;
        _rows = [.. rows.OrderByDescending(row => row.To ?? DateOnly.MaxValue).ThenByDescending(row => row.From)];

        // A second pass reaches the firms that one table links only through another's ids.
        var unused = _rows.FindAll(row => row.OtherKeys.Count > 1).FindAll(row => !JoinOthers(row)).FindAll(row => !JoinOthers(row));
        var filed = _rows.Where(row => row.Rssd is not null && FirmOf(row) is not null).ToList();
        var overruled = filed.FindAll(row => IsOverruled(row, filed));
        ToFilers = [.. filed.Except(overruled)];
        ToFilers.ForEach(JoinFiler);

        var clashing = unused.Where(row => row.OtherKeys.Select(sets.Find).OfType<FirmSets.Members>().Distinct().Count(set => set.Touches(row.From, row.To)) > 1).Concat(overruled);
        if (clashing.Select(row => $"{row.OtherKeys[0].Scheme} {row.OtherKeys[0].Id}").Distinct().ToList() is [_, ..] ids)
        {
            notices.Add(new(NoticeKind.DataQuality, $"Dated links that contradict a later link, or one without dates, are not used: {Spelling.Clip(string.Join(", ", ids), 200)}."));
        }
    }

    /// <summary>The rows that link a known firm to a filer, the latest first.</summary>
    public List<DatedRow> ToFilers { get; }

    /// <summary>The dated rows of one table that had begun by <paramref name="lastDay"/>.</summary>
    public static IEnumerable<DatedRow> Read(IEnumerable<Track> table, DateOnly lastDay)
    {
        static DateOnly? Day(Track row, string label) => row.Label(label) is { } text ? DateOnly.ParseExact(text, "O") : null;
        var rows = table.Where(DatedRow.IsOne).Select(row => new DatedRow(row, Day(row, Label.From), Day(row, Label.To))).ToList();
        var madeOn = rows.TrueForAll(row => row.To is not null) ? rows.Max(row => row.To) : null;
        bool endsOpen = madeOn is not null && rows.Count(row => row.To == madeOn) >= FewestStillOpen;
        return rows.Where(row => !(row.From > lastDay)).Select(row => endsOpen && row.To == madeOn ? row with { To = null } : row);
    }

    /// <summary>The firm that a row is about, if an input has it in those days.</summary>
    public FirmSets.Members? FirmOf(DatedRow row) =>
        row.OtherKeys.Select(_sets.Find).FirstOrDefault(set => set is not null && (set.Touches(row.From, row.To) || !IsReissued(row.OtherKeys[0])));

    private static bool IsReissued(FirmKey key) => key.Scheme is Label.Ticker or Label.AnyId;

    /// <returns>Whether the row's ids are now one firm's.</returns>
    private bool JoinOthers(DatedRow row)
    {
        var known = row.OtherKeys.FindAll(key => _sets.Find(key)?.Touches(row.From, row.To) == true);
        var firms = known.Select(key => _sets[key]).Distinct().ToList();
        var fresh = new FirmSets.Members();
        fresh.Keys.AddRange(row.OtherKeys.Where(key => _sets.Find(key) is null && !IsReissued(key)));
        if (known.Count == 0 || firms.Append(fresh).Any(one => firms.Exists(other => FirmSets.Clash(one, other, Label.Rssd))))
        {
            return false;
        }

        known.Concat(fresh.Keys).ToList().ForEach(key => _sets.Join(known[0], key));
        return true;
    }

    /// <summary>A link without dates is the user's, and wins: where it gives the firm another filer altogether, or the filer to another firm.</summary>
    private bool IsOverruled(DatedRow row, List<DatedRow> filed)
    {
        var firm = FirmOf(row)!;
        var own = firm.Keys.Where(key => key.Scheme == Label.Rssd).Select(key => key.Id).ToList();
        return (own.Count > 0 && !filed.Exists(other => own.Contains(other.Rssd!) && FirmOf(other) == firm))
            || (_sets.Find(new FirmKey(Label.Rssd, row.Rssd!)) is { } holder && FirmSets.Clash(firm, holder, Label.Ticker));
    }

    /// <summary>Data that is filed under the RSSD id itself, such as EDFs, belongs to the firm that has that id last.</summary>
    private void JoinFiler(DatedRow row)
    {
        var filer = new FirmKey(Label.Rssd, row.Rssd!);
        if (_sets.Find(filer) is { } holder && FirmOf(row) is { } firm && row == ToFilers.Find(other => other.Rssd == row.Rssd) && !FirmSets.Clash(firm, holder, Label.Ticker))
        {
            _sets.Join(firm.Keys[0], filer);
        }
    }
}
