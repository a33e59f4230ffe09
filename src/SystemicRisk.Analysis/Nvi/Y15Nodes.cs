using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Nvi;

/// <summary>What each use of the FR Y-15 does to a firm's node: Duarte and Jones (2017), section 5.4.</summary>
internal sealed class Y15Nodes
{
    private readonly Y15Ratios _ratios;
    private readonly NviParameters _parameters;

    /// <exception cref="VariantSkippedException">The filings lack the items that the variant takes.</exception>
    public Y15Nodes(Y15Ratios ratios, NviParameters parameters)
    {
        (_ratios, _parameters) = (ratios, parameters);
        if (ratios.Lacks(parameters.Y15) is { } items)
        {
            throw new VariantSkippedException($"Supply FR Y-15 filings, of firms and quarters that have an FR Y-9C, with {items}.");
        }
    }

    /// <summary>Null where the variant leaves the firm out.</summary>
    public FirmNode? Adjust(FirmNode node, Quarter quarter, ResultWriter notices) => _parameters.Y15 switch
    {
        Y15Use.Connectivity => node with { Connectivity = Noted(_ratios.Connectivity(node.Firm.Rssd, quarter), quarter, notices) },
        Y15Use.Only => OnItsOwnFiling(node, quarter, notices),
        Y15Use.Panel => _ratios.HasFiled(node.Firm.Rssd) ? node : null,
        Y15Use.Deposits => WithItsOwnDeposits(node),
        Y15Use.OffBalanceSheet => _ratios.HasFiled(node.Firm.Rssd) ? WithOffBalanceSheet(node) : null,
        _ => node,
    };

    private static double? Noted((double Ratio, bool IsCarried)? found, Quarter quarter, ResultWriter notices)
    {
        if (found is { IsCarried: true })
        {
            notices.Assume("Each firm's ratios from its latest FR Y-15 are carried forward.", quarter);
        }

        return found?.Ratio;
    }

    private FirmNode? OnItsOwnFiling(FirmNode node, Quarter quarter, ResultWriter notices)
    {
        if (Noted(_ratios.InsideAssets(node.Firm.Rssd, quarter), quarter, notices) is not { } insideShare)
        {
            return null;
        }

        double? connectivity = Noted(_ratios.Connectivity(node.Firm.Rssd, quarter), quarter, notices);
        return connectivity is null ? null : node with { OutsideAssets = (1 - insideShare) * node.Firm.TotalAssets, Connectivity = connectivity };
    }

    private FirmNode WithItsOwnDeposits(FirmNode node) => _ratios.DepositsInside.TryGetValue(node.Firm.Rssd ?? "", out double share)
        ? node with { Connectivity = node.Firm.Connectivity(_parameters.Inside with { UninsuredDeposits = share }) }
        : node;

    /// <summary>The exposures are all inside, so they add to both parts of the ratio.</summary>
    private FirmNode WithOffBalanceSheet(FirmNode node) => _ratios.OffBalanceSheetLiabilities.TryGetValue(node.Firm.Rssd!, out double added)
        ? node with { Connectivity = (node.Connectivity + added) / (1 + added) }
        : node;
}
