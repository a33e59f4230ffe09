using System.Text.RegularExpressions;
using SystemicRisk.Analysis.Banking;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Nvi;

/// <summary>What the filers' inside and outside assets and liabilities consist of: Duarte and Jones (2017), Tables 1 and 2.</summary>
internal static partial class ItemShares
{
    public static void Write(Quarter quarter, IReadOnlyList<BalanceSheetItem> items, IEnumerable<Institution> nodes, InsideShares inside, ResultWriter results)
    {
        var filers = nodes.Where(node => node.Filing is not null).ToList();
        if (filers.Count == 0)
        {
            return;
        }

        var amounts = filers.ConvertAll(filer => filer.ItemsOf!(filer.Filing!));
        List<Part> assets = [], liabilities = [];
        foreach (var (index, item) in items.Index().Where(entry => entry.Item.Inside != Inside.Uninsured))
        {
            double share = item.Inside switch
            {
                Inside.Full => 1,
                Inside.Unclear => inside.Unclear,
                Inside.Foreign => inside.ForeignDeposits,
                _ => 0,
            };
            (item.IsAsset ? assets : liabilities).Add(new Part(item.Name, amounts.Sum(ofFiler => ofFiler[index]), share));
        }

        liabilities.Add(new Part("uninsured-deposits", filers.Sum(filer => filer.UninsuredDeposits), inside.UninsuredDeposits));
        liabilities.Add(new Part("insured-deposits", filers.Sum(filer => filer.InsuredDeposits), inside.InsuredDeposits));
        WriteSide(quarter, "asset", NviMetrics.InsideAssetShare, assets, filers.Sum(filer => filer.TotalAssets), results);
        WriteSide(quarter, "liability", NviMetrics.InsideLiabilityShare, liabilities, filers.Sum(filer => filer.Liabilities), results);
    }

    private static void WriteSide(Quarter quarter, string side, Metric insideShare, List<Part> parts, double total, ResultWriter results)
    {
        parts.Add(new Part("all-other", total - parts.Sum(part => part.Amount), InsideShare: 0));
        double inside = parts.Sum(part => part.Amount * part.InsideShare);
        results.Add(quarter, insideShare, inside / total);
        foreach (var item in parts.GroupBy(part => part.Name))
        {
            double itemInside = item.Sum(part => part.Amount * part.InsideShare);
            double itemOutside = item.Sum(part => part.Amount * (1 - part.InsideShare));
            string entity = $"{side}:{item.Key}";
            results.Name(entity, Title(item.Key));
            if (itemInside != 0)
            {
                results.Add(quarter, entity, NviMetrics.ShareOfInside, itemInside / inside);
            }

            if (itemOutside != 0)
            {
                results.Add(quarter, entity, NviMetrics.ShareOfOutside, itemOutside / (total - inside));
            }
        }
    }

    /// <summary>"Trading non-agency MBS" for <c>trading-non-agency-mbs</c>.</summary>
    private static string Title(string name)
    {
        string text = WordBreak().Replace(name, " ");
        text = Acronym().Replace(text, match => match.Value == "cmos" ? "CMOs" : match.Value.ToUpperInvariant());
        return text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];
    }

    [GeneratedRegex(@"(?<!\bnon)-(?!(bearing|only|term)\b)")]
    private static partial Regex WordBreak();

    [GeneratedRegex(@"\b(abs|mbs|cmos)\b")]
    private static partial Regex Acronym();

    private readonly record struct Part(string Name, double Amount, double InsideShare);
}
