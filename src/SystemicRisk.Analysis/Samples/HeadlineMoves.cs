using MathNet.Numerics.Statistics;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Samples;

/// <summary>
/// A large move in a headline has a witness. The checks of the inputs watch the figures that every source has. This catches
/// what they cannot, such as one wrong item of one filing, by starting from the result and finding the firm that it rests on.
/// </summary>
internal sealed class HeadlineMoves(RunContext context, Variant variant, VariantResult result)
{
    /// <summary>A move of less than this share of the figure is never large.</summary>
    private const double LargeMove = 0.25;

    /// <summary>A move that is spread over many firms must be so many times the figure's largest before.</summary>
    private const double FarBeyond = 2;

    /// <summary>With fewer earlier moves than this, the figure has no history to go beyond.</summary>
    private const int FewestMoves = 8;

    /// <summary>The factors by which shares, or default probabilities, move when something has happened to their firms.</summary>
    private const double EventInShares = 1.25, EventInProbabilities = 2;

    private static readonly InputKind[] Books = [InputKind.Y9c, InputKind.Nodes, InputKind.Holdings, InputKind.InsuredBanks, InputKind.Repo];

    private Dataset Data => context.Data;

    /// <summary>The sources that a move in the variant's headline is held against.</summary>
    public static Uses Witnesses(Variant variant) => RestsOnBooks(variant) ? Uses.Inputs(InputKind.Equity, InputKind.BalanceSheets, InputKind.Edf) : default;

    /// <summary>For the variant that page one shows.</summary>
    public static IEnumerable<Notice> Doubts(
        RunContext context, Variant variant, VariantResult result, IEnumerable<(ISampledFigure Figure, LikeForLike Compared)> figures)
    {
        var moves = new HeadlineMoves(context, variant, result);
        return RestsOnBooks(variant) ? figures.Select(one => moves.Doubt(one.Figure, one.Compared)).OfType<Notice>() : [];
    }

    /// <summary>Only such a variant is tested. Figures from daily prices or yields move with them.</summary>
    private static bool RestsOnBooks(Variant variant) => variant.Sources.Intersect(Books).Any() && !variant.Sources.Contains(InputKind.Equity) && variant.Measure != "runs";

    /// <summary>The factor by which a firm's figure moved between two periods, up or down; NaN where it lacks either.</summary>
    private static double Factor(FirmHistory firm, Column values, LikeForLike compared)
    {
        double In(Quarter quarter) => firm.RowsIn(quarter) is var (start, end) && end > start ? values[end - 1] : double.NaN;

        double ratio = In(compared.Now.Quarter) / In(compared.Before.Quarter);
        return Math.Max(ratio, 1 / ratio);
    }

    /// <summary>The firm without which less than half of the move is left.</summary>
    private static SampleFirm? RestsOn(ISampledFigure figure, LikeForLike compared, double change)
    {
        double? Left(SampleFirm firm)
        {
            HashSet<string> others = [.. compared.Firms.Where(id => id != firm.Id)];
            return others.Count == 0 ? null : (figure.ValueOn(compared.Now, others) - figure.ValueOn(compared.Before, others)) / change;
        }

        var sample = figure.SampleIn(compared.Now);
        var large = LargeFirms.In(sample).Union(LargeFirms.In(figure.SampleIn(compared.Before))).Intersect(compared.Firms).ToHashSet();
        return sample.Where(firm => large.Contains(firm.Id)).Select(firm => (Firm: firm, Left: Left(firm)))
            .Where(one => one.Left < 0.5).OrderBy(one => one.Left).Select(one => one.Firm).FirstOrDefault();
    }

    private Notice? Doubt(ISampledFigure figure, LikeForLike compared)
    {
        var (metrics, now) = (figure.Metrics, compared.Now);
        double Size(double change, double from) => Math.Abs(change) / Math.Max(Math.Abs(from), metrics.LeastBase);

        var history = result.Series(metrics.Figure).ToDictionary(point => point.Period.Month, point => point.Value);
        double change = result.Value(now, metrics.LikeForLikeChange)!.Value, before = history[compared.Before.Month];
        int span = now.Month - compared.Before.Month;
        List<double> earlier =
        [
            .. from point in history
               where point.Key <= compared.Before.Month && history.ContainsKey(point.Key - span)
               select Size(point.Value - history[point.Key - span], history[point.Key - span]),
        ];
        double size = Size(change, before), largest = earlier.Count < FewestMoves ? double.NaN : earlier.Max();
        if (now.Quarter != context.Quarter || now.Quarter - compared.Before.Quarter > 4 || size <= LargeMove || size <= largest)
        {
            return null;
        }

        // Default probabilities that move together have been tested against the shares, and against their own days.
        var firm = RestsOn(figure, compared, change);
        bool isSuspect = firm is not null || (size >= FarBeyond * largest && !ReadsEdfs());
        List<NoticeFirm> firms = firm is null ? [.. figure.SampleIn(now).Select(one => one.Firm)] : [firm.Firm];
        if (!isSuspect || IsExplained(firms) || IsWitnessed(firms, compared))
        {
            return null;
        }

        var files = variant.Sources.Intersect([.. Books, InputKind.Edf]).SelectMany(kind => Data.TablesOf(kind, now.Quarter).TakeLast(1));
        string move = $"from {metrics.Print(before)} in {compared.Before} to {metrics.Print(history[now.Month])} in {now}";
        var (how, whose) = firm is null
            ? ($"at least {FarBeyond} times as far as ever before, across many firms", "the largest firms'")
            : ($"mostly through {Spelling.Clip(firm.Firm.Name)} ({Spelling.Clip(firm.Firm.Key)})", "that firm's");
        string text = $"{string.Join(" and ", files)}: the headline \"{metrics.Figure.Title}\" goes {move}, {how}, and no other source shows it. "
            + $"Compare {whose} rows for the two dates, and correct the file if they are wrong.";
        return new(NoticeKind.DataQuality, text, [now]) { Topic = NoticeTopic.UnwitnessedMove, Firms = firm is null ? [] : firms };
    }

    private bool ReadsEdfs() => variant.Sources.Contains(InputKind.Edf) && Data.Has(InputKind.Edf);

    /// <summary>By a merger, or by a doubt that already says more of the same rows.</summary>
    private bool IsExplained(List<NoticeFirm> firms) => context.InputNotices.Any(notice =>
        notice.AppliesTo(context.Quarter)
        && notice.Topic is NoticeTopic.LikelyMerger or NoticeTopic.UnwitnessedMove or NoticeTopic.BrokenBooks or NoticeTopic.LostOrder or NoticeTopic.DoubtfulUnit
        && notice.Firms.Any(named => firms.Exists(firm => firm.Key == named.Key)));

    /// <summary>Whether the median firm's shares, its default probability or its assets in a vendor's balance sheets show an event.</summary>
    private bool IsWitnessed(List<NoticeFirm> firms, LikeForLike compared)
    {
        HashSet<string> keys = [.. firms.Select(firm => firm.Key)];
        double Median<T>(IEnumerable<T> histories, Func<T, Column> column)
            where T : FirmHistory => histories.Where(history => keys.Contains(NoticeFirm.Of(history.Firm).Key))
                .Select(history => Factor(history, column(history), compared)).Where(double.IsFinite).Median();

        return Median(Data.Equity, firm => firm.Price.HasValues ? firm.Price : firm.MarketCap) >= EventInShares
            || Median(Data.BalanceSheets, firm => firm.TotalAssets) >= 1 + LargeMove
            || (!ReadsEdfs() && Median(Data.Edf, firm => firm.Probability) >= EventInProbabilities);
    }
}
