using SystemicRisk.Analysis;
using SystemicRisk.Reports.Composition;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Firms;

/// <summary>Words one firm's sheet: whether it is watched, its figures and ranks, its peers, their history, and its counterparties.</summary>
/// <param name="firm">Its subject.</param>
/// <param name="peers">The firms to set beside it.</param>
/// <param name="edition">The run.</param>
/// <param name="measures">All that have figures on firms.</param>
/// <param name="words">The sheet's wording.</param>
internal sealed class FirmSheet(KnownFirm firm, IReadOnlyList<KnownFirm> peers, Edition edition, IReadOnlyList<MeasuredFirms> measures, Phrasebook words)
{
    private const int MostIds = 6, MostPeerColumns = 6, MostYears = 10, MostDecimals = 3;

    private readonly List<MeasuredFirms> _covering = [.. measures.Where(measure => measure.Covers(firm))];

    public ReportDocument Compose(int charts)
    {
        var (run, house) = (edition.Run, edition.House);
        string name = Phrasebook.InSentence(firm.Name);
        var masthead = new Masthead(name, words["heading", new { Report = house.Title }], house.Period(run.Quarter), house.Logo());
        Element?[] body = [Identity(), .. Watch(), Figures(), Peers(), .. Histories().Take(charts), Counterparties.Of(firm, run, _covering, words), Rules()];
        return new(name, house.Organization, masthead.Period, [new(null, name, [masthead]), new(null, words["title"], Composer.Tidy(body))])
        {
            Paper = house.Paper,
            Footer = house.Footer(run),
        };
    }

    private static string Text(NumberFormat format, double? value) => (format with { Decimals = Math.Min(MostDecimals, format.Fitting(value ?? 0).Decimals) }).Of(value);

    private Paragraph Identity()
    {
        string Id(string id) => id.Split(':') is ["bank", var cert] ? words["certificate", new { cert }]
            : id == firm.Key && firm.HasRssd ? words["rssd", new { id }]
            : Phrasebook.InSentence(id);
        var ids = firm.Ids.Where(id => id != firm.Name).Take(MostIds).Select(Id);
        var lacking = measures.Except(_covering).Select(measure => measure.Part.Title);
        return new(words["identity", new { Ids = string.Join(", ", ids), Lacking = string.Join("; ", lacking) }], TextStyle.Note);
    }

    private IEnumerable<Element> Watch()
    {
        bool IsOwn(NoticeFirm named) => firm.Ids.Contains(named.Key) || named.Name == firm.Name;
        var notices = edition.Run.Notices.Concat(edition.Results.SelectMany(result => result.Notices)).Where(notice => notice.Firms.Any(IsOwn)).ToList();
        var failed = edition.Run.FailedFirms();
        bool hasFailed = failed.Overlaps([firm.Name, .. firm.Ids]);
        if (hasFailed)
        {
            var told = notices.FindLast(notice => notice is { Topic: NoticeTopic.Failure, Firms.Count: 1 });
            yield return new Paragraph(words["failed", new { Notice = PeriodText.InNotice(told?.Text ?? "") }], TextStyle.Callout)
            {
                Lead = words["failed_lead", new { Whole = failed.Overlaps([firm.Name, firm.Key]) }],
            };
        }

        var (place, own) = FirmsToWatch.Concerns(edition).Index().FirstOrDefault(one => firm.Keys.Contains(one.Item.Key));
        if (own is not null)
        {
            string reasons = string.Join(' ', own.Select(concern => concern.Reason));
            yield return place < FirmsToWatch.Most
                ? new Paragraph(reasons, TextStyle.Callout) { Lead = words["watched_lead"] }
                : new Paragraph(words["outranked", new { FirmsToWatch.Most, reasons }], TextStyle.Callout) { Lead = words["unwatched_lead"] };
        }
        else if (!hasFailed)
        {
            yield return new Paragraph(words["unwatched", new { Picked = !Rules().IsEmpty }], TextStyle.Aside) { Lead = words["unwatched_lead"] };
        }

        var doubts = notices.Where(notice => notice is { IsDoubt: true, Firms.Count: 1 } && notice.AppliesTo(edition.Run.Quarter)).Select(notice => notice.Text).Distinct().Take(2);
        yield return new Paragraph(PeriodText.InNotice(string.Join(' ', doubts)), TextStyle.Aside) { Lead = words["doubt_lead"] };
    }

    /// <summary>How the measures that cover it pick firms for the watch list.</summary>
    private Table Rules() => new(
        words["rules_title"],
        [new(words["measure"]), new(words["picks"])],
        [.. _covering.Select(measure => measure.Part).Where(part => words.Has($"rule:{part.Name}")).Select(part => (Cell[])[part.Title, words[$"rule:{part.Name}"]])]);

    private Table Figures()
    {
        List<Cell[]> rows = [];
        foreach (var measure in _covering)
        {
            string entity = measure.EntitiesOf(firm).First();
            string bank = measure.Result.NameOf(entity).Replace($" ({firm.Name})", "", StringComparison.OrdinalIgnoreCase);
            bool isPart = entity.StartsWith("bank:", StringComparison.Ordinal) && bank != firm.Name;
            string title = measure.Part.Marked(measure.Part.Title) + (IsAssumed(measure) ? "\u00A0†" : "") + (isPart ? $": {Phrasebook.InSentence(bank)}" : "");
            foreach (var (index, metric) in measure.Figures.Where(metric => measure.ValueOf(firm, metric) is not null).Index())
            {
                var (format, value) = (measure.FormatOf(metric), measure.ValueOf(firm, metric)!.Value);
                var history = measure.Result.Series(metric, entity).ToLookup(point => edition.Run.Quarter - point.Period.Quarter, point => (double?)point.Value);
                string Earlier(int quarters) => Text(format, history[quarters].LastOrDefault());
                rows.Add([new(index == 0 ? title : "") { Bold = true }, measure.TitleOf(metric), Text(format, value), Earlier(1), Earlier(4), Rank(measure.RankOf(value, metric))]);
            }
        }

        string[] numbers = ["now", "quarter_before", "year_before", "rank"];
        return new(words["figures_title"], [new(words["measure"]), new(words["figure"]), .. numbers.Select(key => new TableColumn(words[key]) { AlignRight = true })], rows)
        {
            Note = words["figures_note"],
            Caveats = _covering.Exists(IsAssumed) ? edition.Common["dagger"] : null,
        };
    }

    private bool IsAssumed(MeasuredFirms measure) => edition.Indicators.Any(indicator => indicator.Part == measure.Part && indicator.RestsOnAssumptions);

    private string Rank(FirmRank? rank) => rank is var (best, worst, among)
        ? words["rank_of", new { Best = $"{best:N0}", Worst = $"{worst:N0}", Among = $"{among:N0}" }].Replace(' ', '\u00A0')
        : NumberFormat.Missing;

    private Table? Peers()
    {
        var shown = _covering.OrderByDescending(measure => peers.Count(measure.Covers)).Take(MostPeerColumns).OrderBy(_covering.IndexOf).ToList();
        Cell[] Row(KnownFirm one) =>
        [
            new(Phrasebook.InSentence(one.Name)) { Bold = one == firm },
            Text(NumberFormat.Billions(), MeasuredFirms.SizeOf(one, measures)),
            .. shown.Select(measure => (Cell)Text(measure.FormatOf(measure.Figures[0]), measure.ValueOf(one, measure.Figures[0]))),
        ];
        TableColumn[] columns = [new(edition.Common["firm"]), .. shown.Select(Label).Prepend(words["assets"]).Select(header => new TableColumn(header) { AlignRight = true })];
        return peers.Count == 0 ? null : new(words["peers_title"], columns, [.. peers.Prepend(firm).Select(Row)]) { Note = words["peers_note"] };
    }

    /// <summary>Several measures have a figure of the same name.</summary>
    private string Label(MeasuredFirms measure) => words["labelled", new { Measure = measure.Part.Marked(measure.Part.Title), Figure = measure.TitleOf(measure.Figures[0]) }];

    /// <summary>A small bank has earlier rows only for the quarters in which it was weak, and those alone are no history.</summary>
    private IEnumerable<TimeChart> Histories() =>
        _covering.Select(History).Where(chart => chart.Series[0].Points is [.., var before, var last] && last.Period.Quarter - before.Period.Quarter <= 1);

    private TimeChart History(MeasuredFirms measure)
    {
        var metric = measure.Figures[0];
        var lines = (from one in peers.Prepend(firm)
                     from entity in measure.EntitiesOf(one).Take(1)
                     let points = measure.Result.Series(metric, entity).Where(point => edition.Run.Quarter - point.Period.Quarter < 4 * MostYears)
                     select new ChartSeries(Spelling.Clip(one.Name, 26), [.. points])).ToList();
        var onAxis = ChartSeries.AxisFor(lines.SelectMany(line => line.Points).Select(point => point.Period));
        var format = measure.FormatOf(metric).Fitting(lines.SelectMany(line => line.Points).Select(point => point.Value));
        return new(Label(measure), format, [.. lines.Select(line => line with { Points = [.. line.Points.Select(point => (onAxis(point.Period), point.Value))] })]);
    }
}
