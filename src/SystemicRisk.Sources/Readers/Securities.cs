using System.Text.RegularExpressions;
using SystemicRisk.Sources.Linking;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>Vendors list securities, and the measures need firms. An index or a preferred share is no firm, and no part of one's market value.</summary>
internal sealed partial class Securities
{
    private readonly Table _table;
    private readonly int _type;
    private readonly IReadOnlyList<string> _common;

    /// <param name="table">At its first row of data.</param>
    public Securities(Table table)
    {
        (_table, _type) = (table, table.Take(table.Dimensions.Column(Role.SecurityType, text => TypeName().IsMatch(text)), Role.SecurityType));
        _common = table.Header.Entries.GetValueOrDefault(_type)?.Values ?? [];
    }

    public static string[] AnswersForAnIndex => [$"{Statement.Values}={Field.MarketIndex}", $"{Statement.Values}=series"];

    /// <summary>Makes one track for each firm of those for each security.</summary>
    /// <exception cref="InputException">None is a common share.</exception>
    public static Panel OfFirms(Table table, Panel equity)
    {
        var others = equity.Tracks.Where(track => TickerOf(track) is { } ticker && (Tickers.IsIndex(ticker) || Tickers.IsPreferred(ticker))).ToList();
        LeaveOut(table, [.. others.Select(track => TickerOf(track)!)], areAll: others.Count == equity.Tracks.Count);
        return ShareClasses.Join(table, equity with { Tracks = WithDelistedApart(table, [.. equity.Tracks.Except(others)]) });
    }

    /// <summary>Says that some codes are not of common shares, or asks what they are if they are all that the table has.</summary>
    public static void LeaveOut(Table table, IReadOnlyList<string> codes, bool areAll)
    {
        string names = Spelling.Clip(string.Join(", ", codes.Distinct()), 200);
        if (codes.Count > 0)
        {
            table.Warn(areAll
                ? throw table.Header.Refuse(null, table.Preamble.Ask($"these are not shares of firms: {names}.", [.. AnswersForAnIndex, $"{Statement.Values}={Role.CdsSpread}"]))
                : $"These are not common shares, and are left out: {names}. Supply an index as market_index, in a table of its own.");
        }
    }

    public static string? TickerOf(Track track) => track.Label(Label.Ticker) ?? track.Label(Label.AnyId);

    /// <summary>Whether the current row is of something other than a common share, which is then a notice.</summary>
    public bool RowIsOfAnother()
    {
        if (_table.OptionalText(_type) is not { } type)
        {
            return false;
        }

        bool IsSame(string code) => code.Equals(type, StringComparison.OrdinalIgnoreCase) || (_table.IsNumber(_type) && code == $"{NumberText.Roughly(type)}");
        bool isCommon = _common.Count > 0 ? _common.Any(IsSame) : TypeName().Match(type).Groups["common"].Success;
        if (!isCommon)
        {
            _table.Warn($"Rows whose {Spelling.Clip(_table.Header.Names[_type])} is '{Spelling.Clip(type, 30)}' are not of common shares, and are left out.");
        }

        return !isCommon;
    }

    /// <summary>Exchanges issue a ticker again, so a delisted code stands for its ticker only where no other code in the table does.</summary>
    private static List<Track> WithDelistedApart(Table table, List<Track> tracks)
    {
        var byTicker = tracks.ToLookup(track => FirmKey.Plain(TickerOf(track) ?? track.Id));
        return tracks.ConvertAll(track =>
        {
            if (TickerOf(track) is not { } code || !Tickers.IsDelisted(code) || byTicker[FirmKey.Plain(code)].Count() == 1)
            {
                return track;
            }

            table.Notices.Add(new(NoticeKind.Assumption, $"{code} is delisted, and is taken for another firm than the one that has its ticker too."));
            return track.Labelled(track.Label(Label.Ticker) is null ? Label.AnyId : Label.Ticker, $"{code} (delisted)");
        });
    }

    [GeneratedRegex(
        "^((?<common>common|ordinary|ord|com|cs|equity|adr|class [a-c]( common)?)|preferred|preference|pref|pfd|warrants?|rights?|etf|fund)( (stock|shares?|equity))?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex TypeName();
}
