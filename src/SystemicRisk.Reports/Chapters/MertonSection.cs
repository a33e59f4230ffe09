using SystemicRisk.Analysis;
using SystemicRisk.Analysis.Granger;
using SystemicRisk.Analysis.Merton;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>Figures and tables are those of Das, Kim and Ostrov (2017).</summary>
internal sealed class MertonSection : ISection
{
    private const double GraveProbability = 0.1;

    private static readonly NumberFormat Score = BasisPoints(1) with { Unit = "basis points of assets", MarksTiny = true };
    private static readonly string[] Models = ["model-c", "model-d", "model-g", "model-r"];
    private static readonly Metric[] Sensitivities =
        [MertonMetrics.SensitivityPdSmall, MertonMetrics.SensitivityPdLarge, MertonMetrics.SensitivityCorrelationDown, MertonMetrics.SensitivityCorrelationUp];

    public string Name => "merton";

    public RiskChannel? RestsOn => RiskChannel.SharePrices;

    public IEnumerable<KeyFigure> KeyFigures(SectionContext context) =>
    [
        new(context["label", Model(context)], context["caption"], context.Result, MertonMetrics.Headline, Score)
        {
            Coverage = context["coverage", new
            {
                Firms = Count().Of(context.With(MertonMetrics.Headline, MertonMetrics.Firms)),
                Share = context.With(MertonMetrics.Headline, MertonMetrics.AssetShare) is { } share ? Percent(0).Of(share) : "",
            }],
            Channel = context["channel"],
            Negligible = 0.001,
            Plain = value => context["plain", new { value }],
        },
    ];

    /// <summary>The two firms whose shares imply the highest default probabilities, where those are grave.</summary>
    public IEnumerable<Concern> Concerns(SectionContext context) =>
        context.LatestFirmPeriod(MertonMetrics.DefaultProbability)?.Quarter != context.Quarter ? [] :
        context.Ranked(MertonMetrics.DefaultProbability).Where(firm => firm.Value >= GraveProbability).Take(2).Select(firm => new Concern(
            context.Result, firm.Entity, context["watch", new { Probability = Probability(1).Of(firm.Value), Supplied = Supplied(context, firm.Entity, firm.Value) ?? "" }]));

    public FirmRanking Ranking(SectionContext context) =>
        new(context["ranking", Model(context)], context.Result, MertonMetrics.InstitutionRisk) { InProse = context["ranking_prose"] };

    public IEnumerable<string?> Findings(SectionContext context)
    {
        if (context.Latest(MertonMetrics.Score) is not { } now)
        {
            yield break;
        }

        yield return Moved(context);
        yield return context.Comparison(context["pd_subject"], MertonMetrics.WeightedPd, Probability());
        yield return context.Ranked(MertonMetrics.DefaultProbability).Select(firm => (firm, Supplied: Supplied(context, firm.Entity, firm.Value))).Where(one => one.Supplied is not null)
            .Select(one => context["two_probabilities", new { Firm = Phrasebook.InSentence(one.firm.Name), Probability = Probability(1).Of(one.firm.Value), one.Supplied }])
            .FirstOrDefault();
        if (context.Result.Value(now.Period, MertonMetrics.TopFiveUnion) is { } union && context.Result.Value(now.Period, MertonMetrics.Firms) > 5)
        {
            yield return context["agreement", new { Count = (int)union }];
        }
    }

    public IEnumerable<Element?> Body(SectionContext context)
    {
        if (context.Latest(MertonMetrics.Score)?.Period is not { } period)
        {
            yield break;
        }

        var models = Models.Select(context.Variant).OfType<VariantResult>().ToList();
        var scale = Score.Fitting(context.Result.Series(MertonMetrics.Score).Select(point => point.Value));
        var lines = models.Select(model => context.Series(context[model.Variant], MertonMetrics.Score, result: model));
        yield return new TimeChart(context["history_title"], scale, [.. lines])
        {
            Breaks = context.Breaks,
            Wide = true,
            Note = context["history_note"],
            Caveats = context.CaveatsOverTime(),
        };
        yield return context.History(context["pd_title"], Percent(), MertonMetrics.WeightedPd);
        yield return context.History(context["correlation_title"], Number(2, "correlation"), MertonMetrics.WeightedCorrelation);

        yield return new Heading(context["who_heading"]);
        yield return context.EntityTable(
            context["firms_title", new { Period = period.InWords() }],
            context.Common["firm"],
            period,
            context.Ranked(MertonMetrics.InstitutionRisk).Take(10).Select(firm => firm.Entity),
            [
                .. models.Select(model => RiskShare(context, model, period)),
                new(MertonMetrics.DefaultProbability, Probability(3)),
                new(MertonMetrics.AssetValue, Billions()),
                new(MertonMetrics.AssetVolatility, Percent(1)),
            ]);
        yield return context.Variant("model-r") is not { } joint ? null
            : context.LinkTable(context["links_title"], joint, period, new(MertonMetrics.LinkRisk, Millions(1) with { MarksTiny = true })) with { Note = context["links_note"] };
        yield return Responses(context, period);
        yield return context.History(context["union_title"], Count(context["union_unit"]), MertonMetrics.TopFiveUnion) with { Note = context["union_note"] };

        var robustness = context.Robustness(MertonMetrics.Score, Score).DefaultIfEmpty(new Heading(context.Common["robustness_heading"]));
        foreach (var element in robustness.Append(SensitivityTable(context, period)))
        {
            yield return element;
        }
    }

    private static object Model(SectionContext context) => new { Model = context[context.Result.Variant] };

    /// <summary>A firm's probability in the chapter on spillovers, where the grave one that its shares imply is several times that.</summary>
    private static string? Supplied(SectionContext context, string firm, double implied)
    {
        const double Several = 3;
        if (implied < GraveProbability || context.Run.Results.Find("granger") is not { } granger || context.LatestFirmPeriod(MertonMetrics.DefaultProbability) is not { } period)
        {
            return null;
        }

        return granger.CrossSection(period.Quarter.LastMonth, GrangerMetrics.Edf)
            .Where(row => granger.FirmKeys.GetValueOrDefault(row.Entity) == context.Result.FirmKeys[firm] && implied >= Several * row.Value)
            .Select(row => Probability(1).Of(row.Value))
            .FirstOrDefault();
    }

    private static string? Moved(SectionContext context)
    {
        if (context.Movement(context["subject", Model(context)], MertonMetrics.Headline, Score) is not { } movement)
        {
            return null;
        }

        bool hasShares = context.LatestFirmPeriod(MertonMetrics.RiskShare) == context.Latest(MertonMetrics.Score)?.Period;
        return context["moved", new { movement, Firms = hasShares ? context.Leaders(context.Ranked(MertonMetrics.RiskShare), share => Probability(0).Of(share), 2) : "" }];
    }

    private static Field RiskShare(SectionContext context, VariantResult model, Period period) => new(MertonMetrics.RiskShare, Probability(1) with { Unit = context["share_unit"] })
    {
        Key = model.Variant,
        Read = firm => model.Value(period, MertonMetrics.RiskShare, firm),
    };

    /// <summary>Figure 7. Model R's institution risk is money, and not on this scale.</summary>
    private static BarChart? Responses(SectionContext context, Period period)
    {
        var firms = context.Ranked(MertonMetrics.OwnResponse).Take(6).ToList();
        BarSeries Bars(Metric metric) => new(context[metric.Name], [.. firms.Select(firm => context.Result.Value(period, metric, firm.Entity))]);
        return context.Result.Variant == "model-r" ? null : new(
            context["responses_title", new { Rise = Percent(1).Change(context.Run.Settings.Get<MertonSettings>().LargePdRise) }],
            BasisPoints(2),
            [.. firms.Select(firm => firm.Name)],
            [Bars(MertonMetrics.OwnResponse), Bars(MertonMetrics.LargestOtherResponse)]);
    }

    /// <summary>Table 5.</summary>
    private static Table SensitivityTable(SectionContext context, Period period)
    {
        var settings = context.Run.Settings.Get<MertonSettings>();
        var sizes = new { Small = Percent(1).Change(settings.SmallPdRise), Large = Percent(1).Change(settings.LargePdRise), Shift = Number().Of(settings.CorrelationShift) };

        // Where probabilities are near zero, any addition multiplies the score many times, so the score itself is shown and not its percentage change.
        static bool IsOfProbabilities(Metric metric) => metric == MertonMetrics.SensitivityPdSmall || metric == MertonMetrics.SensitivityPdLarge;
        Cell Shown(VariantResult model, Metric metric) =>
            IsOfProbabilities(metric) ? model.Value(period, MertonMetrics.Score) * (1 + model.Value(period, metric)) : model.Value(period, metric);

        return Tables.WithoutEmptyColumns(new(
            context["sensitivity_title", new { Period = period.InWords() }],
            [
                new(context["model"]),
                new(context["score"], Score.Fitting(context.Result.Value(period, MertonMetrics.Score) ?? 0)),
                .. Sensitivities.Select(metric => new TableColumn(context[metric.Name, sizes], IsOfProbabilities(metric) ? Score : Percent(1, context["sensitivity_unit"]))),
            ],
            [.. context.Variants.Select(model => (Cell[])[context[model.Variant], model.Value(period, MertonMetrics.Score), .. Sensitivities.Select(metric => Shown(model, metric))])])
        { Note = context["sensitivity_note"] });
    }
}
