using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Wording;

namespace SystemicRisk.Reports.Sections;

/// <summary>Sentences on how a figure moved. A verb of direction always follows the like-for-like change, never the plain one.</summary>
internal static class ChangeText
{
    private const int MostMovers = 3;

    /// <summary>"{subject} rose to 1.53% in 2016Q4, from 1.41% in 2016Q3.", or a fuller form where the sample changed. Null without a value.</summary>
    public static string? Movement(this SectionContext context, string subject, HeadlineMetrics metrics, NumberFormat format, VariantResult? result = null)
    {
        result ??= context.Result;
        if (Change.Of(result, metrics) is not { } change || change.Direction(format) is not { } direction)
        {
            return context.Comparison(subject, metrics.Figure, format, result);
        }

        string value = format.Fitting(change.Now.Value).Of(change.Now.Value), before = format.Fitting(change.Now.Value).Of(change.Before.Value);
        string key = direction switch { 0 => "unchanged", > 0 => "rose", _ => "fell" };

        // The plain form needs two printed values that bear the verb out.
        bool isPlain = !change.SampleMatters(format) && (direction == 0) == (value == before);
        return context.Common[isPlain ? key : $"{key}_like_for_like", new
        {
            subject,
            value,
            Period = change.Now.Period.InWords(),
            before,
            Earlier = change.Before.Period.InWords(),
            Change = change.Fit(format).Change(Math.Abs(change.LikeForLike!.Value)).TrimStart('+'),
            SampleChanged = change.SampleMatters(format),
        }];
    }

    /// <summary>Two values side by side without a verb, for a metric that has no like-for-like change.</summary>
    public static string? Comparison(this SectionContext context, string subject, Metric metric, NumberFormat format, VariantResult? result = null)
    {
        if (context.Latest(metric, result) is not { } now)
        {
            return null;
        }

        format = format.Fitting(now.Value);
        return context.Common[now.Base is null ? "level" : "compared", new
        {
            subject,
            Value = format.Of(now.Value),
            Period = now.Period.InWords(),
            Before = format.Of(now.Base?.Value),
            Earlier = now.Base?.Period.InWords() ?? "",
        }];
    }

    /// <summary>"Fannie Mae left (−$242.1 bn) and …"; null where no large firm did.</summary>
    public static string? Movers(this SectionContext context, KeyFigure figure)
    {
        if (figure.Sample is null || Change.Of(figure.Result, figure.Sample) is not { Movers: [_, ..] movers } change)
        {
            return null;
        }

        var format = change.Fit(figure.Format);
        var named = movers.Take(movers.Count > MostMovers + 1 ? MostMovers : movers.Count).ToList();
        var failed = context.Run.FailedFirms();
        string Verb(Mover mover) => mover.Entered ? "entered"
            : failed.Contains(mover.Entity) || failed.Contains(figure.Result.FirmKeys.GetValueOrDefault(mover.Entity, "")) ? "failed" : "left";

        var clauses = named.ConvertAll(mover => context.Common[Verb(mover), new
        {
            Firm = Phrasebook.InSentence(context.NameOf(mover.Entity, figure.Result)),
            Effect = format.Change(mover.Effect),
        }]);
        if (movers.Except(named).ToList() is [_, ..] others)
        {
            clauses.Add(context.Common["other_movers", new { others.Count, Effect = format.Change(others.Sum(mover => mover.Effect)) }]);
        }

        return context.List(clauses);
    }

    /// <summary>"Of the firms in both periods, A (+0.3 pp) and B (−0.1 pp) moved it most."; null where none did so visibly.</summary>
    public static string? MainMovers(this SectionContext context, KeyFigure figure)
    {
        if (figure.Sample is null || Change.Of(figure.Result, figure.Sample) is not { } change)
        {
            return null;
        }

        var movers = figure.Result.CrossSection(change.Now.Period, figure.Sample.FirmEffect).OrderByDescending(firm => Math.Abs(firm.Value)).ToList();
        var format = change.Fit(figure.Format).Fitting(movers.Select(firm => firm.Value));
        var named = movers.Where(firm => !format.RoundsToZero(firm.Value)).Select(firm => $"{Phrasebook.InSentence(context.NameOf(firm.Entity, figure.Result))} ({format.Change(firm.Value)})").ToList();
        return named.Count == 0 ? null : context.Common["main_movers", new { figure.Label, Firms = context.List(named) }];
    }

    /// <summary>"Without the firms whose books jump, the change is …"; null unless they bring a quarter of it or more.</summary>
    public static string? WithoutJumps(this SectionContext context, KeyFigure figure) =>
        figure.Sample is not null && Change.Of(figure.Result, figure.Sample) is { FromJumps: >= 0.25 } change && change.Direction(figure.Format) != 0
            ? context.Common["without_jumps", new { Change = change.Fit(figure.Format).Change(change.WithoutJumps) }]
            : null;

    /// <summary>"A and B make up 71% of it; without them it is $135.0 bn."; null unless one or two firms make up most of the figure.</summary>
    public static string? Dominance(this SectionContext context, KeyFigure figure, string subject)
    {
        if (figure.Sample is null || context.Latest(figure.Metric, figure.Result)?.Period is not { } period
            || figure.Result.CrossSection(period, figure.Sample.DominantShare) is not [_, ..] firms)
        {
            return null;
        }

        double? without = figure.Result.Value(period, figure.Sample.WithoutDominant);
        return context.Common["dominant", new
        {
            Firms = context.List(firms.OrderByDescending(firm => firm.Value).Select(firm => Phrasebook.InSentence(context.NameOf(firm.Entity, figure.Result)))),
            firms.Count,
            Share = NumberFormat.Percent(0).Of(firms.Sum(firm => firm.Value)),
            subject,
            Without = without is { } value ? figure.Format.Fitting(value).Of(value) : "",
        }];
    }
}
