using Microsoft.AspNetCore.Http;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

/// <summary><c>GET /api/links</c>: the links between firms and filers that the accepted drops give evidence for.</summary>
internal sealed class LinkHandler(DropStore drops, RunInputs inputs, Registrar registrar, AnalysisSetup setup)
{
    private readonly Lock _gate = new();

    /// <summary>Finding them takes merging every drop, so the answer is kept until the drops change.</summary>
    private (string Drops, Task<LinksAnswer> Answer)? _known;

    public async Task<IResult> ListAsync()
    {
        Ledger ledger = await drops.LedgerAsync();
        string digest = StoredFormat.Digest(ledger.Accepted.Select(drop => drop.Id + drop.About));
        Task<LinksAnswer> answer;
        lock (_gate)
        {
            answer = _known is var (same, known) && same == digest && !known.IsFaulted ? known : FindAsync(ledger);
            _known = (digest, answer);
        }

        try
        {
            return Answers.Json(await answer);
        }
        catch (InputException refusal)
        {
            throw ApiException.Conflict($"The drops contradict each other, so no links can be found. {refusal.Message}");
        }
    }

    private static LinkAnswer View(Firm firm, string rssd, string filer, string? evidence)
    {
        string scheme = Firm.IdSchemes.First(firm.IdsByScheme.Contains);
        return new(scheme, firm.IdsByScheme[scheme].First(), firm.Name, rssd, filer, evidence);
    }

    private async Task<LinksAnswer> FindAsync(Ledger ledger)
    {
        IReadOnlyList<RunInput> accepted = RunInput.Of(ledger.Accepted);
        CheckOptions options = setup.Checks with { Trusted = RunInput.Titles(accepted, await registrar.TrustedAsync(ledger)) };
        Dataset data = await inputs.MergeAsync(accepted, through: null, setup.Templates, options);
        string NameOf(string rssd) => data.Y9c.Values.Select(quarter => quarter.Find(rssd)?.Name).LastOrDefault(name => name is not null) ?? rssd;
        var links = data.Firms.All.SelectMany(firm => firm.Links, (firm, link) => (Firm: firm, link.Rssd, link.Evidence)).ToList();

        // A firm that is known by its RSSD id alone has no link that anybody decided.
        var stated = links.Where(link => link.Evidence is null && link.Firm.Ids.Any(id => id != link.Rssd)).Select(link => new StatedLinkAnswer(link.Firm.Name, link.Rssd, NameOf(link.Rssd)));
        return new(
            [.. data.Firms.Suggestions.Select(link => View(link.Firm, link.Rssd, link.FilerName, link.Evidence))],
            [.. links.Where(link => link.Evidence is not null).Select(link => View(link.Firm, link.Rssd, NameOf(link.Rssd), link.Evidence))],
            [.. stated, .. data.Firms.All.Where(firm => firm.IsNoFiler).Select(firm => new StatedLinkAnswer(firm.Name, null, null))]);
    }
}
