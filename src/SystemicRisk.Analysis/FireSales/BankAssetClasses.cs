using SystemicRisk.Analysis.Banking;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>What the variants assume of each class of bank assets: Duarte and Eisenbach (2015), Table 3 and Appendices A.6, F and G.</summary>
internal sealed class BankAssetClasses
{
    public const string File = "mappings/asset-class-weights.csv";

    /// <param name="templates">They hold the weights.</param>
    /// <param name="names">The classes of a holdings file; those of the weights where null.</param>
    public BankAssetClasses(Templates templates, IReadOnlyList<string>? names = null)
    {
        var rows = templates.Rows(File);
        var known = AssetClass.Read(rows).Zip(rows).ToDictionary(pair => pair.First.Name, StringComparer.OrdinalIgnoreCase);
        names ??= [.. rows.Select(row => row["class"])];
        double[] Column(string column, double most, double unknown = double.NaN) =>
            [.. names.Select(name => known.TryGetValue(name, out var found) ? found.Second.Within(column, 0, most) : unknown)];

        All = [.. names.Select(name => new AssetClass(name, known.TryGetValue(name, out var found) ? found.First.Title : InWords(name)))];
        Unknown = [.. names.Where(name => !known.ContainsKey(name))];
        PriceImpacts = Column("price_impact", 1000, unknown: 1);
        LcrHaircuts = Column("lcr_haircut", 1);
        NsfrHaircuts = Column("nsfr_haircut", 1);
        RiskWeights = Column("risk_weight", 12.5);
        HeldAtCost = Column("held_at_cost", 1, unknown: 0);
    }

    public IReadOnlyList<AssetClass> All { get; }

    /// <summary>The classes without weights. They have the usual price impact, and no variant that needs more can run.</summary>
    public IReadOnlyList<string> Unknown { get; }

    /// <summary>As multiples of the price impact of corporate bonds.</summary>
    public IReadOnlyList<double> PriceImpacts { get; }

    public IReadOnlyList<double> LcrHaircuts { get; }

    public IReadOnlyList<double> NsfrHaircuts { get; }

    public IReadOnlyList<double> RiskWeights { get; }

    /// <summary>The share of each class that a bank need not mark to market.</summary>
    public IReadOnlyList<double> HeldAtCost { get; }

    private static string InWords(string name)
    {
        string words = string.Join(' ', name.Split('-').Select(word => word is "mbs" or "abs" ? word.ToUpperInvariant() : word));
        return char.ToUpperInvariant(words[0]) + words[1..];
    }
}
