namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>Which way a tested series moves when things get worse. A result is a warning only if it agrees with that.</summary>
internal static class Direction
{
    /// <summary>As its measure declares it.</summary>
    public static Riskier Of(ResultMetric metric) => Catalog.FindMeasure(metric.Variant.Split(':')[0])?.Metrics.Find(metric.Metric)?.Riskier ?? Riskier.Neither;

    /// <summary>1 where a rise is worse, -1 where a fall is, and 0 where neither is.</summary>
    public static int Sign(this Riskier riskier) => riskier switch
    {
        Riskier.Higher => 1,
        Riskier.Lower => -1,
        _ => 0,
    };

    /// <summary>1 where a slope takes more risk to a worse outcome, and -1 where to a better. Null where either has no direction.</summary>
    public static double? WarningSign(double slope, Riskier cause, Riskier effect) =>
        Math.Sign(slope) * cause.Sign() * effect.Sign() is not 0 and var sign ? sign : null;
}
