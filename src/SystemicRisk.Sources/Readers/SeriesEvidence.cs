using System.Text.RegularExpressions;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>
/// Prices, assets and default probabilities are dates and numbers too, and no measure would miss them among the macro series.
/// So a table is series only where something shows that it is. Otherwise the user is asked.
/// </summary>
internal static partial class SeriesEvidence
{
    /// <summary>Headings that only FRED, FRED-MD, the stress tests and the servers of official statistics write.</summary>
    private static readonly string[] PublishersKeys = ["observationdate", "sasdate", "scenarioname", "timeperiod", "seriesid", "realtimestart", "obsvalue"];

    /// <param name="table">It has been read.</param>
    /// <param name="series">What it holds, if it is series.</param>
    /// <param name="areCalledSeries">Whether the names stand under a heading such as "indicator".</param>
    /// <exception cref="InputException">Too little shows that it is.</exception>
    public static void Require(Table table, IReadOnlyList<Track> series, bool areCalledSeries = false)
    {
        bool isPublishers = table.Header.Has(PublishersKeys) || series.Any(track => track.Label(Label.Transform) is not null) || TreasuryYields.AreTheTreasurys(table.Header.Names);
        if (series.Count == 0 || isPublishers || table.Preamble[Statement.Values] == "series" || table.Budget.Options.WasAcceptedUnasked)
        {
            return;
        }

        var names = series.ToLookup(track => SenseOf(table, track, areCalledSeries), track => track.Label(Label.Name) ?? track.Id);
        List<string> doubtful = [.. names[Sense.Name], .. names[Sense.Item], .. names[Sense.Horizon]];

        // A short name in lower case is as often a user's abbreviation as a ticker, so one to each series is allowed.
        int known = names[Sense.Series].Count(), abbreviations = names[Sense.Name].Count(name => !name.Any(char.IsUpper));
        bool areMostlySeries = known >= doubtful.Count && known > doubtful.Count - abbreviations;
        if (!areMostlySeries || names.Contains(Sense.Firm) || table.Preamble[Statement.Ticker] is not null)
        {
            throw table.Header.Refuse(null, Question(table, names));
        }

        if (doubtful.Count > 0)
        {
            table.Notices.Add(new(NoticeKind.Assumption, $"These are taken for macro series because the others in the table are: {Listed(doubtful)}."));
        }
    }

    /// <summary>For a table that is known to have a column for each firm.</summary>
    public static Objection AskWhatItHolds(Table table) =>
        table.Preamble.Ask("the table seems to have a column for each firm, and does not say what it holds.", Statement.All(Statement.Values));

    private static Objection Question(Table table, ILookup<Sense, string> names)
    {
        string listed = Listed(names.Where(same => same.Key != Sense.Series).DefaultIfEmpty(names.First()).SelectMany(same => same));
        bool isOfOneFirm = names.All(same => same.Key is Sense.Item or Sense.Unclear) && names[Sense.Item].Any(name => OneFirm.CanRead(table.Header, name));
        if (isOfOneFirm && table.Preamble[Statement.Ticker] is null)
        {
            return table.Preamble.Ask($"the table has numbers under {listed}, and does not say whose they are.", [$"{Statement.Ticker}=", .. Securities.AnswersForAnIndex]);
        }

        string[] answers = Statement.All(Statement.Values);
        return names.Contains(Sense.Horizon)
            ? table.Preamble.Ask(
                $"the columns {listed} are horizons, and the table does not say of what. A firm's figures need a line ticker= too.",
                Array.FindAll(answers, answer => answer.Split('=')[1] is "series" or "edf" or Role.Pd or Role.RiskNeutralPd or Role.CdsSpread))
            : table.Preamble.Ask($"the table has numbers under {listed}, and does not say what it holds.", answers);
    }

    private static string Listed(IEnumerable<string> names) => Spelling.Clip(string.Join(", ", names), 120);

    private static Sense SenseOf(Table table, Track track, bool isCalledSeries)
    {
        string name = track.Label(Label.Name) ?? track.Id;
        return table.Header.Vocabulary.SenseOf(name) switch
        {
            Sense.Name when IsFreds(table, track, name) || (isCalledSeries && !Tickers.CouldBeOne(name)) => Sense.Series,

            // No price, amount or probability is below zero.
            Sense.Unclear when isCalledSeries || track[Field.Value].Any(value => value < 0) => Sense.Series,
            var sense => sense,
        };
    }

    /// <summary>Until 2024 FRED headed its dates DATE. It names a file after its series, and dates a month or quarter by its first day.</summary>
    private static bool IsFreds(Table table, Track track, string name)
    {
        string file = Path.GetFileNameWithoutExtension(table.Name);
        bool hasItsHeading = table.Header.Names[table.Header.DateColumn] == "DATE";
        bool hasItsDates = track.Count > 1 && track.Dates.All(date => date.Day == 1);

        // A file of one share is named after its ticker too, and a monthly one may be dated by first days.
        bool hasItsName = file.StartsWith("fredgraph", StringComparison.Ordinal) || (file == name && !Tickers.CouldBeOne(name));
        return Code().IsMatch(name) && (hasItsName || (Tickers.CouldBeOne(name) ? hasItsHeading && hasItsDates : hasItsHeading || hasItsDates));
    }

    [GeneratedRegex("^[A-Z][A-Z0-9_]{1,29}$")]
    private static partial Regex Code();
}
