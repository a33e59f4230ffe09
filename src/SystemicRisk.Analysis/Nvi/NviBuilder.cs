using SystemicRisk.Analysis.Banking;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Nvi;

/// <summary>Chooses each quarter's nodes under one variant: Duarte and Jones (2017), section 3.</summary>
internal sealed class NviBuilder
{
    private readonly NviParameters _parameters;
    private readonly InstitutionPanel _panel;
    private readonly FirmProbabilities _probabilities;
    private readonly SectorNodes _sectors;
    private readonly Y15Nodes? _y15;
    private readonly HashSet<string>? _everPresent;
    private readonly int _largestFirms;
    private readonly Quarter _reportQuarter;

    public NviBuilder(RunContext context, NviParameters parameters)
    {
        (_parameters, _reportQuarter) = (parameters, context.Quarter);
        _panel = InstitutionPanel.Of(context);
        _probabilities = FirmProbabilities.Of(context, parameters.Probabilities);
        _sectors = new SectorNodes(SectorAccounts.Of(context), parameters);
        _y15 = parameters.Y15 == Y15Use.None ? null : new Y15Nodes(Y15Ratios.Of(context), parameters);
        _largestFirms = context.Settings.Get<NviSettings>().LargestFirms;
        if (parameters.Balanced != Balanced.Nothing)
        {
            _everPresent = EverPresent();
        }
    }

    /// <summary>With the benchmark's default probabilities, and without the FR Y-15.</summary>
    public static Uses Uses { get; } = InstitutionPanel.Uses + FirmProbabilities.Uses + Uses.Inputs(InputKind.FinancialAccounts);

    public bool FixesProbabilities => _parameters.FixedProbability is not null;

    /// <summary>Null, with a notice, where the quarter has no index.</summary>
    public NviSystem? Build(InstitutionQuarter firms, ResultWriter notices)
    {
        var quarter = firms.Quarter;
        var rated = _probabilities.In(quarter);
        var nodes = new List<FirmNode>();
        foreach (var firm in firms.Solvent)
        {
            bool isInPanel = _parameters.Balanced != Balanced.Nodes || _everPresent!.Contains(firm.Id);
            if (!isInPanel || Probability(firm, rated) is not { } probability)
            {
                continue;
            }

            if (NodeOf(firm, _parameters.FixedProbability ?? probability, quarter, notices) is { } node)
            {
                nodes.Add(node);
            }
        }

        if (firms.Solvent.Count == 0)
        {
            notices.Add(firms.Notices);
            return null;
        }

        if (nodes.Count == 0)
        {
            notices.Undefined(
                firms.Solvent.Any(firm => Probability(firm, rated) is not null)
                    ? "No firm with a default probability is in this variant's sample, so there is no index."
                    : "No firm has a default probability, so there is no index. Probabilities reach FR Y-9C filers by RSSD id, in their own file or in a firms file.",
                quarter);
            return null;
        }

        if (MostConnected(nodes) is not { } mostConnected)
        {
            notices.Undefined("Too few firms have the connectivity that this variant takes, so there is no index.", quarter);
            return null;
        }

        var (sectors, unrated) = _sectors.Build(quarter, nodes, rated.Values, notices);
        var system = new NviSystem(nodes, sectors, mostConnected, _parameters.BankruptcyCost, unrated);
        if (system.OutsideAssets <= 0)
        {
            notices.Undefined("The nodes have no outside assets, so there is no index.", quarter);
            return null;
        }

        notices.Add(firms.Notices);
        _panel.NoteInsuredDeposits(nodes.Select(node => node.Firm), quarter, notices);
        if (firms.Solvent.Take(_largestFirms).Where(firm => Probability(firm, rated) is null).ToList() is [_, ..] without)
        {
            string names = quarter == _reportQuarter ? $": {Prose.List(without.Select(firm => firm.Label))}" : "";
            string text = $"Some of the {_largestFirms} largest firms have no default probability, so the index leaves them out{names}.";
            notices.Note(NoticeKind.DataQuality, NoticeTopic.FirmsLeftOut, text, quarter, without.Select(firm => firm.Noticed));
        }

        return system;
    }

    /// <summary>A quarter's system with only some of its nodes and of its sectors' firms; null where they give no index.</summary>
    public NviSystem? Narrow(Quarter quarter, NviSystem system, Func<FirmNode, bool> keepsNode, Func<RatedFirm, bool> keepsMember)
    {
        List<FirmNode> nodes = [.. system.Firms.Where(keepsNode)];
        if (MostConnected(nodes) is not { } mostConnected)
        {
            return null;
        }

        var members = system.Sectors.SelectMany(sector => sector.Members).Select(member => member.Firm).Where(keepsMember);
        var (sectors, unrated) = _sectors.Build(quarter, nodes, members, ResultWriter.Discarding());
        var narrowed = new NviSystem(nodes, sectors, mostConnected, _parameters.BankruptcyCost, unrated);
        return narrowed.OutsideAssets > 0 ? narrowed : null;
    }

    /// <summary>The ids of the firms that are solvent in every quarter that has any default probability.</summary>
    private HashSet<string> EverPresent()
    {
        bool IsRated(InstitutionQuarter quarter) => quarter.Solvent.Any(firm => Probability(firm, _probabilities.In(quarter.Quarter)) is not null);

        var rated = _panel.Quarters.Where(IsRated).ToList();
        var appearances = rated.SelectMany(quarter => quarter.Solvent).CountBy(firm => firm.Id);
        return [.. appearances.Where(firm => firm.Value == rated.Count).Select(firm => firm.Key)];
    }

    // A nodes file's own probability gives way only to a different model, which must not be mixed with it.
    private double? Probability(Institution firm, IReadOnlyDictionary<Firm, RatedFirm> rated)
    {
        double? fromSource = firm.Firm is not null && rated.TryGetValue(firm.Firm, out var found) ? found.Probability : null;
        return _parameters.Probabilities switch
        {
            ProbabilitySource.QuarterMean => firm.Given?.DefaultProbability ?? fromSource,
            ProbabilitySource.QuarterEnd => fromSource ?? firm.Given?.DefaultProbability,
            _ => fromSource,
        };
    }

    /// <summary>Null where the variant leaves the firm out.</summary>
    private FirmNode? NodeOf(Institution firm, double probability, Quarter quarter, ResultWriter notices)
    {
        var node = new FirmNode(firm, probability, firm.OutsideAssets(_parameters.Inside), firm.Connectivity(_parameters.Inside));
        return _y15 is null ? node : _y15.Adjust(node, quarter, notices);
    }

    /// <summary>Section 5.3: β⁺ comes from the largest firms, so that no small custodian sets it.</summary>
    private FirmNode? MostConnected(List<FirmNode> nodes) => nodes
        .Where(node => node.Connectivity is not null)
        .Take(_parameters.LargestFirms)
        .Where(node => _parameters.Balanced != Balanced.Connectivity || _everPresent!.Contains(node.Firm.Id))
        .OrderByDescending(node => node.Connectivity)
        .Select(node => (FirmNode?)node)
        .ElementAtOrDefault(_parameters.ConnectivityRank - 1);
}
