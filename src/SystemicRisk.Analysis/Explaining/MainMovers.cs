using SystemicRisk.Analysis.Samples;

namespace SystemicRisk.Analysis.Explaining;

/// <summary>The rows from which the chapters name the firms that moved each headline most.</summary>
internal static class MainMovers
{
    /// <summary>Each trial takes time, so only the likeliest firms are tried. Their effects are those that <see cref="Explanation"/> gives.</summary>
    private const int Tried = 6, Named = 3;

    public static void Write(RunContext context, Variant variant, ResultWriter results)
    {
        foreach (var (figure, compared) in results.Compared.Where(one => one.Compared.Now.Quarter == context.Quarter))
        {
            var effects = new FirmEffects(context, variant, figure, compared);
            var movers = effects.Firms.Take(Tried).Select(firm => (Firm: firm, Effect: effects.Of([firm]))).Where(one => one.Effect != 0);
            foreach (var (firm, effect) in movers.OrderByDescending(one => Math.Abs(one.Effect)).DistinctBy(one => one.Firm.Entity).Take(Named))
            {
                new SampleEffects(figure, results).WriteFirm(compared.Now, firm, figure.Metrics.FirmEffect, effect);
            }
        }
    }
}
