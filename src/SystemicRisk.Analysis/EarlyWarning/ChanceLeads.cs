using SystemicRisk.Measures.Econometrics;

namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>How often a pair's Granger tests would reject if neither series led the other, measured on their <see cref="LookAlike"/> series.</summary>
internal sealed class ChanceLeads(EarlyWarningSettings settings, int periods)
{
    // Only sums over many pairs are reported, so a few draws for each are enough.
    private const int Draws = 3;

    // A decision at the level needs fewer replications than a p-value does: so many that five fall beyond it.
    private const int BeyondLevel = 5;

    private readonly Random _random = new(settings.BootstrapSeed);

    private readonly WildBootstrap _bootstrap =
        new(periods, (int)Math.Min(settings.BootstrapReplications, Math.Round(BeyondLevel / settings.Significance) - 1), settings.BootstrapSeed);

    /// <summary>The share of draws that the bootstrap finds significant, and the share that the plain F test does.</summary>
    public (double Bootstrap, double Plain) Rates(double[] cause, double[] effect, int lags)
    {
        LookAlike likeCause = new(cause, lags), likeEffect = new(effect, lags);
        double bootstrap = 0, plain = 0;
        for (int draw = 0; draw < Draws; draw++)
        {
            double[] signs = WildBootstrap.Signs(_random, cause.Length);
            if (LeadTest.Run(likeCause.Draw(signs), likeEffect.Draw(signs), lags, _bootstrap) is { } test)
            {
                bootstrap += test.BootstrapPValue <= settings.Significance ? 1 : 0;
                plain += test.Plain.PValue < settings.Significance ? 1 : 0;
            }
        }

        return (bootstrap / Draws, plain / Draws);
    }
}
