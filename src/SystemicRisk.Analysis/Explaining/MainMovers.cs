using SystemicRisk.Analysis.Samples;

namespace SystemicRisk.Analysis.Explaining;

/// <summary>The rows from which the chapters name the firms that moved each headline most.</summary>
internal static class MainMovers
{
    /// <summary>Each trial takes time, so only the likeliest firms are tried. Their effects are those that <see cref="Explanation"/> gives.</summary>
    private const int Tried = 6;

    /// <summary>Of the first firm's effect. Many firms have a smaller one, and one that was not tried could come before the third.</summary>
    private const double LeastShareOfThird = 0.25;

    public static void Write(RunContext context, Variant variant, ResultWriter results)
    {
        foreach (var (figure, compared) in results.Compared.Where(one => one.Compared.Now.Quarter == context.Quarter))
        {
            var effects = new FirmEffects(context, variant, figure, compared);
            var movers = Likeliest(effects).Select(firm => (Firm: firm, Effect: effects.Of([firm]))).Where(one => one.Effect != 0)
                .OrderByDescending(one => Math.Abs(one.Effect)).DistinctBy(one => one.Firm.Entity).Take(3).ToList();
            foreach (var (firm, effect) in movers.Where((one, place) => place < 2 || Math.Abs(one.Effect) >= LeastShareOfThird * Math.Abs(movers[0].Effect)))
            {
                new SampleEffects(figure, results).WriteFirm(compared.Now, firm, figure.Metrics.FirmEffect, effect);
            }
        }
    }

    /// <summary>No one sign finds every firm that matters, so these are the first by three: the change in its part, a guess at its effect, and its size.</summary>
    private static IEnumerable<SampleFirm> Likeliest(FirmEffects effects)
    {
        var firms = effects.Firms.Take(Explainer.MostFirms).ToList();
        return firms.Take(Tried)
            .Union(firms.OrderByDescending(firm => Math.Abs(effects.Guess(firm))).Take(Tried))
            .Union(firms.OrderByDescending(firm => firm.Size).Take(Tried));
    }
}
