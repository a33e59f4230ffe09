using SystemicRisk.Analysis.Nvi;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Banking;

/// <summary>One quarter's firms.</summary>
/// <param name="Quarter">The quarter.</param>
/// <param name="Solvent">Those with positive net worth, the largest by total assets first.</param>
/// <param name="Insolvent">The others, which the model leaves out.</param>
/// <param name="Notices">From reading their balance sheets.</param>
internal sealed record InstitutionQuarter(Quarter Quarter, IReadOnlyList<Institution> Solvent, IReadOnlyList<Institution> Insolvent, IReadOnlyList<Notice> Notices);

/// <summary>Every filer and node of every quarter, classified once for <c>nvi</c>, <c>contagion</c> and <c>clearing</c>.</summary>
internal sealed class InstitutionPanel
{
    private readonly Dataset _data;
    private readonly Assumptions _settings;
    private readonly Dictionary<string, (Quarter Quarter, double Share)> _latestInsuredShares = [];

    private InstitutionPanel(Dataset data, Templates templates, Quarter reportQuarter, Assumptions settings)
    {
        (_data, _settings) = (data, settings);
        var classifier = new FilingClassifier(_data, templates);
        Items = classifier.Items;

        Quarter[] quarters = [.. _data.Y9c.Keys.Union(_data.Nodes.Keys).Order()];
        var classified = new (List<Institution> Filers, List<Notice> Notices)[quarters.Length];
        Cores.For(quarters.Length, index =>
        {
            var notices = new List<Notice>();
            classified[index] = (_data.Y9c.TryGetValue(quarters[index], out var filings) ? classifier.Classify(filings, notices) : [], notices);
        });

        // In order, since a firm's insured share carries forward. Each quarter is copied, and let go of at once.
        var assembled = new InstitutionQuarter[quarters.Length];
        for (int index = 0; index < quarters.Length; index++)
        {
            assembled[index] = Assemble(quarters[index], classified[index].Filers, classified[index].Notices, quarters[index] == reportQuarter);
            classified[index] = default;
        }

        Quarters = assembled;
    }

    public static Uses Uses { get; } = Uses.Inputs(InputKind.Y9c, InputKind.Nodes, InputKind.InsuredDeposits) + Uses.Section<NviSettings>();

    public IReadOnlyList<BalanceSheetItem> Items { get; }

    public IReadOnlyList<InstitutionQuarter> Quarters { get; }

    public static InstitutionPanel Of(RunContext context)
    {
        var nvi = context.Settings.Get<NviSettings>();
        return context.SharedBetweenRuns(
            Uses,
            new Assumptions(nvi.LargestFirms, nvi.AssumedInsuredShare, nvi.InsuredShareQuarters),
            static (data, templates, quarter, assumed) => new InstitutionPanel(data, templates, quarter, assumed));
    }

    /// <summary>By filer, only where insured deposits are given for that very quarter. An assumed share would rank firms by the assumption.</summary>
    public static Dictionary<string, double> UninsuredDeposits(RunContext context, Quarter quarter)
    {
        bool IsGiven(string rssd) => context.Data.InsuredDeposits.Of(rssd, quarter) is not null;

        return context.Data.Y9c[quarter].Filings.Any(filing => IsGiven(filing.Rssd)) && Of(context).Quarters.FirstOrDefault(firms => firms.Quarter == quarter) is { } classified
            ? classified.Solvent.Concat(classified.Insolvent).Where(firm => firm.Filing is not null && IsGiven(firm.Id)).ToDictionary(firm => firm.Id, firm => firm.UninsuredDeposits)
            : [];
    }

    /// <summary>Says what stood in for the insured deposits of these firms, which are in order of size.</summary>
    public void NoteInsuredDeposits(IEnumerable<Institution> firms, Quarter quarter, ResultWriter results)
    {
        var seen = new HashSet<InsuredSource> { InsuredSource.Reported };
        foreach (var (rank, firm) in firms.Index())
        {
            if (firm.InsuredSource != InsuredSource.Reported && seen.Add(firm.InsuredSource))
            {
                string who = rank < _settings.LargestFirms ? $"firms among the {_settings.LargestFirms} largest" : "some smaller firms";
                results.Assume(
                    firm.InsuredSource == InsuredSource.EarlierShare
                        ? $"Insured deposits are not given for {who}, so each one's latest insured share stands in."
                        : $"Insured deposits are not given for {who}, so {100 * _settings.AssumedInsuredShare:0.#}% of their domestic deposits count as insured. Supply FDIC insured deposits or Call Reports.",
                    quarter);
            }
        }
    }

    private InstitutionQuarter Assemble(Quarter quarter, List<Institution> filers, List<Notice> notices, bool isReportQuarter)
    {
        var nodes = _data.Nodes.GetValueOrDefault(quarter, []);
        var firms = nodes.Select(node => new Institution(node.Id, node.Firm, node.TotalAssets, node.NetWorth) { Given = node }).ToList();
        var givenFirms = nodes.Select(node => node.Firm).ToHashSet();
        var givenIds = nodes.Select(node => node.Id).ToHashSet();
        firms.AddRange(filers.Where(filer => !givenIds.Contains(filer.Id) && !givenFirms.Contains(filer.Firm!)).Select(filer => WithInsuredDeposits(filer, quarter)));
        if (nodes.Count > 0 && filers.Count > 0)
        {
            notices.Add(new(NoticeKind.Assumption, "Nodes and FR Y-9C filers form one system. A node replaces the filer that its RSSD id links it to; without that link a firm in both counts twice.", [quarter]));
        }

        var bySize = firms.OrderByDescending(firm => firm.TotalAssets).ToLookup(firm => firm.NetWorth > 0);
        List<Institution> insolvent = [.. bySize[false]];
        if (insolvent.Count > 0)
        {
            // Naming them in every quarter of a long history would bury the other notices.
            string names = Prose.List(insolvent.Select(firm => firm.Label));
            notices.Add(new(NoticeKind.DataQuality, $"Insolvent firms, without positive net worth, are left out{(isReportQuarter ? $": {names}" : "")}.", [quarter])
            {
                Topic = NoticeTopic.FirmsLeftOut,
                Firms = [.. insolvent.Select(firm => firm.Noticed)],
            });
        }

        return new InstitutionQuarter(quarter, [.. bySize[true]], insolvent, notices);
    }

    private Institution WithInsuredDeposits(Institution filer, Quarter quarter)
    {
        if (filer.DomesticDeposits == 0)
        {
            return filer;
        }

        if (_data.InsuredDeposits.Of(filer.Id, quarter) is { } reported)
        {
            double insured = Math.Min(reported, filer.DomesticDeposits);
            _latestInsuredShares[filer.Id] = (quarter, insured / filer.DomesticDeposits);
            return filer with { InsuredDeposits = insured };
        }

        return _latestInsuredShares.TryGetValue(filer.Id, out var latest) && quarter - latest.Quarter <= _settings.InsuredShareQuarters
            ? filer with { InsuredDeposits = latest.Share * filer.DomesticDeposits, InsuredSource = InsuredSource.EarlierShare }
            : filer with { InsuredDeposits = _settings.AssumedInsuredShare * filer.DomesticDeposits, InsuredSource = InsuredSource.AssumedShare };
    }

    private sealed record Assumptions(int LargestFirms, double AssumedInsuredShare, int InsuredShareQuarters);
}
