using System.Text.RegularExpressions;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>Finds the one-year default probability of a table: its column, its unit, its rows where they have horizons, and whether it is risk-neutral.</summary>
internal sealed partial class ProbabilityColumn
{
    private const string NotOneYear = "this is not a one-year probability, which the measures need.";

    private readonly Table _table;
    private readonly bool _isRiskNeutral;
    private readonly int _measure;
    private readonly int _horizon = -1;
    private readonly HashSet<string> _oneYear = [];

    /// <param name="table">At its first row of data.</param>
    /// <param name="given">The column, where the layout settles which it is.</param>
    /// <exception cref="InputException">No column is for one year, several are, or the unit cannot be told.</exception>
    public ProbabilityColumn(Table table, int? given = null)
    {
        _table = table;
        var header = table.Header;
        var chosen = Choose(table, [.. (given is { } only ? [only] : Candidates(header)).Select(column => new Candidate(table, column))]);
        _isRiskNeutral = chosen.IsRiskNeutral || table.Preamble.Rows.Any(title => title.Any(SaysRiskNeutral().IsMatch));
        _measure = header.Find("measure", "probabilitymeasure", "pdmeasure", "pdtype", "type");
        Values = table.MainRate(chosen.Column, UsualUnit(table, chosen))
            ?? throw header.Refuse(header.Names[chosen.Column], "the unit cannot be told. Name the column pd for fractions, or edf or a name ending in pct for percent.");
        table.Take(chosen.Column, _isRiskNeutral ? Role.RiskNeutralPd : Role.Pd, Units.DescribeRate(Values));
        table.UnitsUsed.Add($"{(_isRiskNeutral ? "risk-neutral " : "")}probabilities as {Units.DescribeRate(Values)}");
        if (chosen.Horizon is not { MonthsEach: not null })
        {
            _horizon = FindOneYearRows(table, _oneYear);
        }

        if (chosen.Horizon is null && _horizon < 0)
        {
            CheckTitles(table);
        }
    }

    public NumberColumn Values { get; }

    public bool RowIsOneYear => _horizon < 0 || _oneYear.Contains(_table.Text(_horizon) ?? "");

    public bool RowIsRiskNeutral => _isRiskNeutral || (_measure >= 0 && _table.Text(_measure) is { } measure && (measure == "Q" || SaysRiskNeutral().IsMatch(measure)));

    public static bool IsIn(Header header) => Candidates(header).Count > 0;

    /// <summary>Moody's own id vouches for a column that is called no more than percent.</summary>
    private static List<int> Candidates(Header header)
    {
        var declared = header.Columns(Role.Pd).Concat(header.Columns(Role.RiskNeutralPd)).Select(column => column.Index).ToList();
        var all = Enumerable.Range(0, header.Width);
        var named = declared.Count > 0 ? declared : [.. all.Where(column => ProbabilityName.MayBeOne(header.Keys[column]) && new ProbabilityName(header.Names[column]).IsEvidence)];
        return named.Count == 0 && header.Has("mkmvid") ? [.. all.Where(column => new ProbabilityName(header.Names[column]).IsBarePercent)] : named;
    }

    private static Candidate Choose(Table table, List<Candidate> all)
    {
        var header = table.Header;
        double? unit = Horizon.UnitOf(all.Select(candidate => candidate.Horizon).OfType<Horizon>());
        bool IsVersion(Candidate candidate) => candidate is { Name.IsEdf: true, Horizon: { Count: 8 or 9, MonthsEach: null } } && all.All(other => other.Horizon is null or { Count: 8 or 9 });
        var left = all.FindAll(candidate => !candidate.Name.IsLifetime && (candidate.Horizon?.IsOneYear(unit ?? Horizon.Year) != false || IsVersion(candidate)));
        if (left.Count == 0)
        {
            throw all.Count == 1
                ? header.Refuse(all[0].Heading, NotOneYear)
                : header.Refuse(null, $"none of {Spelling.Clip(string.Join(", ", all.Select(candidate => candidate.Heading)), 200)} is a one-year probability, which the measures need.");
        }

        Predicate<Candidate>[] preferences =
        [
            candidate => !candidate.IsRiskNeutral,
            candidate => candidate.Key is "pd" or "edf" || candidate.Key.EndsWith("pct", StringComparison.Ordinal),
            candidate => candidate.Horizon is not null || candidate.Key is "pd" or "edf" or "pdpct" or "edfpct",
            candidate => !IsVersion(candidate),
        ];
        foreach (var preferred in preferences)
        {
            left = left.FindAll(preferred) is [_, ..] narrowed ? narrowed : left;
        }

        // This refuses two columns of one name as such.
        header.Find(left[0].Key);
        if (left is not [var only])
        {
            throw header.Refuse(null, $"several columns could be the one-year default probability: {Spelling.Clip(string.Join(", ", left.Select(candidate => candidate.Heading)), 200)}. Keep one.");
        }

        if (IsVersion(only))
        {
            table.Notices.Add(new Notice(NoticeKind.Assumption, $"The number in {Spelling.Clip(only.Heading)} is taken for Moody's model version, and the probability for one year."));
        }

        if (only.Name.Text.Split(' ').Contains("q") && only.Horizon is null)
        {
            throw header.Refuse(only.Heading, "q can mean a quarter's probability, or a risk-neutral one. If it is the second and for one year, name the column risk_neutral_pd.");
        }

        // Moody's counts in years. Others who write pd_1 mean a month as often as a year.
        bool mayBeAMonth = unit is null && only is { Horizon.MonthsEach: null, Horizon: not null, Name.IsEdf: false } && !only.Key.EndsWith("pct", StringComparison.Ordinal);
        return mayBeAMonth ? throw header.Refuse(only.Heading, "its horizon can be one month or one year. If it is a year, name the column pd_1y.") : only;
    }

    private static RateUnit? UsualUnit(Table table, Candidate chosen) =>
        chosen.Name.Text.EndsWith(" bp", StringComparison.Ordinal) || chosen.Name.Text.EndsWith(" bps", StringComparison.Ordinal) ? RateUnit.BasisPoints
        : chosen.Name.Text.Split(' ').Any(word => word is "pct" or "percent") ? RateUnit.Percent
        : chosen.Name.Text.Split(' ').Any(word => word is "fraction" or "decimal") ? RateUnit.Fractions
        : table.Preamble[Statement.Values] is "edf" or "pd" or Role.RiskNeutralPd && chosen.Key is not ("edf" or "pd") ? table.Preamble[Statement.Values] == "edf" ? RateUnit.Percent : RateUnit.Fractions
        : chosen.Name.IsEdf ? RateUnit.Percent
        : chosen.Name.IsPd || table.Header.Entries.GetValueOrDefault(chosen.Column)?.Holds is Role.Pd or Role.RiskNeutralPd ? RateUnit.Fractions
        : null;

    /// <returns>The column of horizons, or -1 where there is none.</returns>
    private static int FindOneYearRows(Table table, HashSet<string> oneYear)
    {
        var horizons = HorizonColumn.In(table);
        if (horizons is null)
        {
            return -1;
        }

        oneYear.UnionWith(horizons.Months.Where(pair => pair.Value == Horizon.Year).Select(pair => pair.Key));
        string others = Spelling.Clip(string.Join(", ", horizons.Months.Keys.Except(oneYear)));
        if (oneYear.Count == 0)
        {
            throw table.Refuse(horizons.Column, $"no row is a one-year probability, which the measures need; the horizons are {others}.");
        }

        if (others.Length > 0)
        {
            table.Notices.Add(new Notice(NoticeKind.Assumption, $"Only the rows whose {Spelling.Clip(table.Header.Names[horizons.Column])} is {Spelling.Clip(oneYear.First())}, one year, are read."));
        }

        return horizons.Column;
    }

    /// <summary>For a table whose columns do not give their horizon.</summary>
    internal static void CheckTitles(Table table)
    {
        foreach (var (index, title) in table.Preamble.Rows.Index())
        {
            string text = string.Join(' ', title);
            if (TitleHorizon().Matches(text).Select(match => Horizon.In(match.Groups["horizon"].Value)).ToList() is [_, ..] said && !said.Any(horizon => horizon?.IsOneYear(Horizon.Year) == true))
            {
                throw new InputException(table.Name, index + 1, null, $"the title says '{Spelling.Clip(text.Trim())}', so {NotOneYear}");
            }
        }
    }

    [GeneratedRegex(@"risk[-_ ]?neutral|^(rn|cds([-_ ]implied)?)$", RegexOptions.IgnoreCase)]
    private static partial Regex SaysRiskNeutral();

    [GeneratedRegex(
        @"(?<horizon>\b([0-9]{1,2}|one|two|three|five|ten)[-\ ]?(y|yr|year|m|month))\ ((cumulative|annuali[sz]ed)\ )?(EDF|PD|default|probabilit)
        | (horizon|tenor|EDFs?|PDs?)[:,(\ ]+(?<horizon>([0-9]{1,2}|one|two|three|five|ten)[-\ ]?(y|yrs?|years?|m|months?))\b(?!\ of)",
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex TitleHorizon();

    private sealed class Candidate
    {
        public Candidate(Table table, int column)
        {
            (Column, Heading, Key) = (column, table.Header.Names[column], table.Header.Keys[column]);
            Name = new ProbabilityName(Heading);
            string? declared = table.Header.Entries.GetValueOrDefault(column)?.Holds;
            IsRiskNeutral = Name.IsRiskNeutral || declared == Role.RiskNeutralPd;

            // A template's word is final. Below the heading, only a number with its unit is a horizon.
            var below = Readers.Horizon.In(table.RemarksOn(column)) is { MonthsEach: not null } remarked ? remarked : (Horizon?)null;
            Horizon = declared is Role.Pd or Role.RiskNeutralPd ? null : below ?? Readers.Horizon.In(Name.Text);
        }

        public int Column { get; }

        public string Heading { get; }

        public string Key { get; }

        public ProbabilityName Name { get; }

        public Horizon? Horizon { get; }

        public bool IsRiskNeutral { get; }
    }
}
