using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>The paragraph on one reading: its level, where the danger lies or what evidence is lacking, how long it has stood, and what moved.</summary>
internal sealed class ReadingText(Edition edition, Gauge gauge)
{
    private readonly Phrasebook _words = edition.SummaryWords;
    private readonly Quarter _quarter = edition.Run.Quarter;
    private readonly Judgement _now = edition.Judge(gauge, edition.Run.Quarter);

    /// <summary>A figure from an earlier quarter says nothing of this one.</summary>
    private readonly List<Indicator> _current = [.. edition.Indicators.Where(indicator => indicator.IsCurrent && indicator.Gauge == gauge && indicator.Figure.IsJudged)];

    /// <summary>As the wording's variables have it.</summary>
    public static string Name(VerdictLevel level) => level == VerdictLevel.VeryHigh ? "very high" : $"{level}".ToLowerInvariant();

    public Paragraph Write()
    {
        string?[] sentences = [Grounds(), Duration(), Direction(), OnYear()];
        return new(string.Join(' ', sentences.Where(text => !string.IsNullOrEmpty(text))), TextStyle.Opening) { Lead = Level() };
    }

    private string Level()
    {
        if (gauge == Gauge.MarketStress)
        {
            return _words["verdict_markets", new { Level = Name(_now.Level), Vulnerable = edition.Judge(Gauge.Vulnerability, _quarter).IsHigh }];
        }

        // The default wording takes only the level. A house's own may count the figures.
        var tested = _current.FindAll(indicator => indicator.IsTested);
        var alerts = _current.FindAll(indicator => indicator.Alert is not null);
        return _words[_now.Level == VerdictLevel.Unknown ? "verdict_unplaced" : "verdict_level", new
        {
            Level = Name(_now.Level),
            tested.Count,
            Total = _current.Count,
            Above = tested.Count(indicator => indicator.Standing.Percentile > 0.5 || indicator.Alert is not null),
            Below = tested.Count(indicator => indicator.Standing.Percentile < 0.5 && indicator.Alert is null),
            Since = $"{_current.Min(indicator => (int?)indicator.Track.Quarters[0].Quarter.Year)}",
            Alerts = alerts.Count,
            Alerted = Channels(alerts.Select(indicator => indicator.Figure)),
        }];
    }

    private string Channels(IEnumerable<KeyFigure> figures) => edition.Common.List(figures.Select(figure => figure.Channel).Distinct());

    private string? Grounds()
    {
        var figures = _now.Grounds.Select(ground => ground.Figure).ToList();
        if (_now.Missing is { } lack)
        {
            return _words[$"lack_{lack}".ToLowerInvariant(), new
            {
                Markets = gauge == Gauge.MarketStress,
                Quarter = $"{_quarter}",
                Channels = Channels(figures),
                Since = $"{_current.Min(indicator => (Quarter?)indicator.Track.Quarters[0].Quarter)}",
            }];
        }

        if (gauge == Gauge.MarketStress)
        {
            return _now.IsHigh ? _words["stress_in", new { Sources = edition.Common.List(_now.Grounds.Select(ground => edition.NameOf(ground.Channel)).Distinct()) }]
                : edition.Judge(Gauge.Vulnerability, _quarter).IsHigh ? _words["no_comfort"] : null;
        }

        if (_now.IsHigh)
        {
            var dangers = _now.Grounds.Where(ground => ground.Latest.Breach?.Floor >= VerdictLevel.High).Select(ground => ground.Figure.Danger);
            return string.Join(' ', dangers.Prepend(_words["danger_in", new { Channels = Channels(figures) }]));
        }

        // What is usual need not be safe.
        var reservations = _current.Where(indicator => indicator.Track.Quarters[^1].Breach is { Shortfall: null }).Select(indicator => indicator.Figure.Danger);
        var missing = edition.Unmeasured(gauge);
        return string.Join(' ', reservations.Concat(missing.Count == 0 ? [] : [_words["unmeasured", new { Channels = edition.Common.List(missing) }]]));
    }

    /// <summary>How long a high reading has stood, or that one has ended within the year. Quarters without a figure do not interrupt it.</summary>
    private string? Duration()
    {
        var earlier = edition.Record(gauge).Where(past => past.Quarter < _quarter && past.Judgement.Missing != Lack.Figures).Reverse().ToList();
        if (!_now.IsHigh)
        {
            return earlier.Where(past => past.Judgement.IsHigh && _quarter - past.Quarter <= 4).Select(past => _words["high_until", new { Quarter = $"{past.Quarter}" }]).FirstOrDefault();
        }

        return earlier.TakeWhile(past => past.Judgement.IsHigh).ToList() is [.., var first] ? _words["high_since", new { Quarter = $"{first.Quarter}" }]
            : earlier is [var before, ..] ? _words["high_anew", new { Quarter = $"{before.Quarter}" }] : null;
    }

    /// <summary>The change on the year includes entry and exit, so it gets no verb, and is passed over where this quarter's make up half of it.</summary>
    private string OnYear()
    {
        var moved = _current.FindAll(one => !one.Figure.IsNoise && one.Change?.Before.Period != one.Now.YearBefore && !(one.Change?.FromSample / one.Now.OnYear >= 0.5));
        bool IsTold(RiskChannel? channel, int sign) => _current.Exists(one => one.Track.Channel == channel && one.MovedMuch && one.Direction == sign);
        string Of(int sign) => Channels(
            moved.Where(one => one.Standing.LargeMoveOnYear == sign && !IsTold(one.Track.Channel, sign)).DistinctBy(one => one.Track.Channel).Select(one => one.Figure));

        return _words["verdict_year", new { Higher = Of(1), Lower = Of(-1) }];
    }

    /// <summary>Each channel counts once, by the most unusual of its large moves. Null where no figure has an earlier value to compare like for like.</summary>
    private string? Direction()
    {
        var compared = _current.FindAll(indicator => indicator.Direction is not null);
        if (compared.Count == 0)
        {
            return null;
        }

        var moves = compared.Where(indicator => indicator.MovedMuch).OrderByDescending(indicator => indicator.Standing.UnusualMove)
            .DistinctBy(indicator => indicator.Track.Channel).ToList();
        if (moves.Count == 0 && _now.Level == VerdictLevel.Unknown)
        {
            return null;
        }

        var (up, down) = (moves.FindAll(move => move.Direction > 0), moves.FindAll(move => move.Direction < 0));
        var bases = (moves.Count > 0 ? moves : compared).Select(indicator => indicator.Change!.Before.Period.Quarter).Distinct().ToList();
        string key = up.Count > 0 && down.Count > 0 ? "verdict_mixed"
            : moves.Count > 0 ? "verdict_moved"
            : compared.TrueForAll(indicator => indicator.Direction == 0) ? "verdict_unchanged" : "verdict_steady";
        return _words[key, new
        {
            compared.DistinctBy(indicator => indicator.Track.Channel).ToList().Count,
            Up = up.Count,
            Down = down.Count,
            Since = bases is [var only] ? $"{only}" : "",
            Rose = moves is [{ Direction: > 0 }, ..],
            Channel = moves.FirstOrDefault()?.Figure.Channel ?? "",
            Cause = moves is not [var single] ? "" : single.Change!.FromJumps > 0.5 ? _words["cause_jumps"] : single.Figure.Cause ?? "",
            Rises = Channels(up.Select(move => move.Figure)),
            Falls = Channels(down.Select(move => move.Figure)),
        }];
    }
}
