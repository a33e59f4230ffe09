using SystemicRisk.Analysis.Samples;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Explaining;

/// <summary>Splits the change in a variant's headlines by firm, or one firm's effect by item.</summary>
internal sealed class Explainer(RunContext context, VariantResult result)
{
    /// <summary>So many firms are tried one by one, and so many entrants and leavers. The rest are tried together.</summary>
    public const int MostFirms = 100, MostMovers = 20;

    /// <summary>A measure reads few of a form's items, so they are first tried in groups of this size.</summary>
    private const int ItemsTogether = 8;

    private const string ChangeSuffix = "_like_for_like_change";

    private readonly Variant _variant = Catalog.Find(result.Key) ?? throw new SettingsException("measure", $"{result.Key} is not in this release's catalog.");

    public static List<HeadlineChange> Changes(VariantResult result) =>
    [
        .. from row in result.Rows.Metrics
           where row.EndsWith(ChangeSuffix, StringComparison.Ordinal)
           let metric = row[..^ChangeSuffix.Length]
           let series = result.Series(metric)
           where series.Count > 1 && result.Value(series[^1].Period, row) is not null
           let before = ComparisonPeriod.Candidates([.. series.Select(point => point.Period)]).First()
           select new HeadlineChange(metric, before, series[^1].Period, result.Value(before, metric)!.Value, series[^1].Value),
    ];

    public List<Explanation> Explain(string? typed)
    {
        string? firm = typed is null ? null : IdOf(typed);
        var changes = Changes(result);
        if (changes.Count == 0)
        {
            throw new SettingsException("measure", $"{result.Key} has no headline figure with an earlier value to compare like for like.");
        }

        bool IsRight(ISampledFigure? figure, HeadlineChange change) => figure is not null && figure.Periods.Contains(change.From) && figure.Periods.Contains(change.To)
            && Trials.AreEqual(change.Before, figure.ValueIn(change.From)) && Trials.AreEqual(change.After, figure.ValueIn(change.To));
        static ISampledFigure? Find(List<ISampledFigure> figures, HeadlineChange change) => figures.Find(figure => figure.Metrics.Figure.Name == change.Metric);

        Quarter[] quarters = [.. changes.SelectMany(change => new[] { change.From.Quarter, change.To.Quarter })];
        var figures = new Trials(context, _variant).Shortest(quarters, found => changes.TrueForAll(change => IsRight(Find(found, change), change))).Figures;
        if (!changes.TrueForAll(change => IsRight(Find(figures, change), change)))
        {
            throw new SettingsException("measure", $"this release does not compute {result.Key} as the run did. Run the quarter again, and explain that run.");
        }

        var explanations = changes.ConvertAll(change => new Explanation(
            result.Measure, result.Variant, change.Metric, change.From, change.To, change.Before, change.After, EffectsOn(Find(figures, change)!, change, firm)));
        return explanations.FindAll(explanation => explanation.Effects.Count > 0) is [_, ..] some
            ? some
            : throw new SettingsException("firm", $"it is not in the sample of {result.Key} in {changes[0].From} or in {changes[0].To}.");
    }

    private static Effect Rest(double whole, IEnumerable<Effect> parts) => new(EffectKind.Interaction, "interaction", "What is left", whole - parts.Sum(part => part.Value));

    private static List<Effect> LargestFirst(IEnumerable<Effect> effects) => [.. effects.OrderByDescending(effect => Math.Abs(effect.Value))];

    /// <summary>An entity of the result where that was asked for, and else the firm's key. One that left within a year may have an effect by its exit.</summary>
    private string IdOf(string typed)
    {
        if (result.IsFirm(typed) && result.Rows.In(result.Rows.Periods[^1]).Any(row => row.Entity == typed))
        {
            return typed;
        }

        var firm = FirmFinder.Of([result], context).Find(typed);
        firm.RequireIn([result], context.Data, context.Quarter, orBefore: 4);
        return firm.AskedAs is { } own && result.IsFirm(own) ? own : firm.Keys.First(result.FirmKeys.Values.Contains);
    }

    private List<Effect> EffectsOn(ISampledFigure figure, HeadlineChange change, string? asked)
    {
        var (then, today) = (figure.SampleIn(change.From).ToDictionary(firm => firm.Id), figure.SampleIn(change.To).ToDictionary(firm => firm.Id));
        HashSet<string> common = [.. today.Keys.Where(then.ContainsKey)];
        var effects = new FirmEffects(context, _variant, figure, new(change.From, change.To, common));
        var (commonThen, commonToday) = (figure.ValueOn(change.From, common)!.Value, figure.ValueOn(change.To, common)!.Value);

        Effect Row(EffectKind kind, SampleFirm firm, double value)
        {
            double? Size(Dictionary<string, SampleFirm> sample) => sample.GetValueOrDefault(firm.Id)?.Size is { } size && double.IsFinite(size) ? size : null;
            return firm.Entity == Entities.Sector(firm.Sector ?? "")
                ? new(kind, firm.Entity, $"The sector {firm.Sector}", value)
                : new(kind, firm.Entity, FirmNames.Of(context).Of(firm.Firm), value) { Key = firm.Firm.Key, Before = Size(then), After = Size(today) };
        }

        var sampled = new SampleEffects(figure, ResultWriter.Discarding());
        List<Effect> movers =
        [
            .. sampled.Effects(change.To, common, commonToday, scale: 0, MostMovers).Select(one => Row(EffectKind.Entry, one.Mover, one.Effect)),
            .. sampled.Effects(change.From, common, commonThen, scale: 0, MostMovers).Select(one => Row(EffectKind.Exit, one.Mover, -one.Effect)),
        ];
        if (asked is not null)
        {
            var own = effects.Firms.Where(firm => firm.Entity == asked || firm.Firm.Key == asked).ToList();
            var rows = own.ConvertAll(firm => Row(EffectKind.Firm, firm, effects.Of([firm])));
            var items = LargestFirst(own.SelectMany(firm => Items(effects, firm)));
            return [.. movers.Where(mover => mover.Entity == asked || mover.Key == asked), .. rows, .. items, .. own.Count == 0 ? [] : new[] { Rest(rows.Sum(row => row.Value), items) }];
        }

        // The last trial is of all firms together. What they leave of the like-for-like change comes from inputs that are no firm's.
        List<SampleFirm> singly = [.. effects.Firms.Take(MostFirms)], others = [.. effects.Firms.Skip(MostFirms)];
        double[] values = Cores.Map([.. singly.Select(firm => (IReadOnlyCollection<SampleFirm>)[firm]), others, effects.Firms], effects.Of);
        double otherMovers = change.After - change.Before - (commonToday - commonThen) - movers.Sum(mover => mover.Value);
        Effect[] groups =
        [
            new(EffectKind.Group, "other-firms", "All other firms", values[^2] + otherMovers),
            new(EffectKind.Group, "shared-inputs", "Inputs that are no firm's own, such as yields and the Financial Accounts", commonToday - commonThen - values[^1]),
        ];
        double noise = 1e-9 * Math.Max(Math.Abs(change.Before), Math.Abs(change.After));
        List<Effect> all = [.. LargestFirst(singly.Zip(values, (firm, value) => Row(EffectKind.Firm, firm, value)).Concat(movers)), .. groups.Where(group => Math.Abs(group.Value) > noise)];
        return [.. all, Rest(change.After - change.Before, all)];
    }

    /// <summary>Those that moved the figure.</summary>
    private IEnumerable<Effect> Items(FirmEffects effects, SampleFirm firm)
    {
        var titles = context.Shared(() => new ItemTitles(context.Templates));
        var groups = effects.ChangesOf(firm).Chunk(ItemsTogether).ToList();
        var matter = groups.Count > 1 ? Cores.Map(groups, group => effects.Of(firm, group) != 0) : [true];
        var items = groups.Where((_, index) => matter[index]).SelectMany(group => group).ToList();
        return
            from item in items.Zip(Cores.Map(items, item => effects.Of(firm, [item])))
            where item.Second != 0
            let change = item.First
            select new Effect(EffectKind.Item, firm.Entity, titles.Of(change), item.Second)
            {
                Key = firm.Firm.Key,
                Item = change.Item,
                Before = change.Before,
                After = change.After,
                File = effects.FileOf(firm, change),
            };
    }

    internal sealed record HeadlineChange(string Metric, Period From, Period To, double Before, double After);
}
