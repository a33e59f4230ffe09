using SystemicRisk.Analysis.Samples;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Banking;

/// <summary>The share of each doubtful kind of item that counts as inside the financial system.</summary>
/// <param name="Unclear">Of the items that are neither clearly inside nor outside.</param>
/// <param name="UninsuredDeposits">Of domestic deposits that are not insured.</param>
/// <param name="InsuredDeposits">Of insured deposits.</param>
/// <param name="ForeignDeposits">Of deposits in foreign offices.</param>
internal readonly record struct InsideShares(double Unclear, double UninsuredDeposits, double InsuredDeposits, double ForeignDeposits);

/// <summary>Where a firm's insured deposits come from.</summary>
internal enum InsuredSource
{
    Reported,
    EarlierShare,
    AssumedShare,
}

/// <summary>One firm's balance sheet in one quarter, from its FR Y-9C or a nodes file, in USD millions.</summary>
internal sealed record Institution(string Id, Firm? Firm, double TotalAssets, double NetWorth)
{
    /// <summary>Null for a firm of a nodes file.</summary>
    public Filing? Filing { get; init; }

    /// <summary>Null for a filer.</summary>
    public Node? Given { get; init; }

    /// <summary>Gives a filing's amount of each of <see cref="InsideMapping.Items"/>. Few filers' are wanted, so none are kept.</summary>
    public Func<Filing, double[]>? ItemsOf { get; init; }

    public double FullAssets { get; init; }

    public double UnclearAssets { get; init; }

    public double FullLiabilities { get; init; }

    public double UnclearLiabilities { get; init; }

    public double DomesticDeposits { get; init; }

    /// <summary>At most its domestic deposits.</summary>
    public double InsuredDeposits { get; init; }

    public InsuredSource InsuredSource { get; init; }

    public double ForeignDeposits { get; init; }

    public double UninsuredDeposits => DomesticDeposits - InsuredDeposits;

    public double Liabilities => Math.Max(0, TotalAssets - NetWorth);

    public string? Rssd => Filing?.Rssd ?? Firm?.Rssd;

    /// <summary>Its name and id, for a notice.</summary>
    public string Label => $"{Spelling.Clip(Noticed.Name)} ({Id})";

    /// <summary>The firm, as a notice carries it.</summary>
    public NoticeFirm Noticed => Filing is null ? NoticeFirm.Of(Firm!) : new(Filing.Rssd, FirmNames.OfFiler(Filing, Firm));

    public SampleFirm InSample => new(Id, Noticed, TotalAssets);

    public double OutsideAssets(InsideShares inside) =>
        Given?.OutsideAssets ?? Math.Clamp(TotalAssets - FullAssets - (inside.Unclear * UnclearAssets), 0, TotalAssets);

    /// <summary>Inside liabilities over all liabilities, β.</summary>
    public double Connectivity(InsideShares inside) =>
        Given?.Connectivity ?? (Liabilities > 0 ? Math.Clamp(InsideLiabilities(inside) / Liabilities, 0, 1) : 0);

    /// <summary>Marks the firm in the results, so that the report can name it.</summary>
    public void Introduce(ResultWriter results, FirmDirectory firms)
    {
        if (Filing is null)
        {
            results.Firm(Id, Firm!);
        }
        else
        {
            results.Firm(Filing, firms);
        }
    }

    private double InsideLiabilities(InsideShares inside) => FullLiabilities
        + (inside.Unclear * UnclearLiabilities)
        + (inside.UninsuredDeposits * UninsuredDeposits)
        + (inside.InsuredDeposits * InsuredDeposits)
        + (inside.ForeignDeposits * ForeignDeposits);
}
