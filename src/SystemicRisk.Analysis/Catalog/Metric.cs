namespace SystemicRisk.Analysis;

/// <summary>Which way a metric moves when risk rises.</summary>
public enum Riskier
{
    /// <summary>It describes, and says nothing of risk by itself.</summary>
    Neither,
    Higher,
    Lower,
}

/// <summary>One kind of number that a measure gives. Each is declared once, in its measure's class of metrics.</summary>
/// <param name="Name">Its name in results, in snake_case.</param>
/// <param name="Title">Its name for people.</param>
/// <param name="Unit">What its values are in.</param>
/// <param name="Meaning">Whole sentences.</param>
/// <param name="Riskier">Which way it moves when risk rises.</param>
public sealed record Metric(string Name, string Title, MetricUnit Unit, string Meaning, Riskier Riskier = Riskier.Neither)
{
    /// <summary>The meaning, followed by which direction is riskier where one is.</summary>
    public string Definition => Riskier == Riskier.Neither ? Meaning : $"{Meaning} {Riskier} is riskier.";

    public override string ToString() => Name;
}
