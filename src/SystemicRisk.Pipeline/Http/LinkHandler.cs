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
    private (string Drops, Task<object> Answer)? _known;

    public async Task<IResult> ListAsync()
    {
        Ledger ledger = await drops.LedgerAsync();
        string digest = StoredFormat.Digest(ledger.Accepted.Select(drop => drop.Id + drop.About));
        Task<object> answer;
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

    private static object View(Firm firm, string rssd, string filer, string? evidence)
    {
        string scheme = Firm.IdSchemes.First(firm.IdsByScheme.Contains);
        return new { scheme, id = firm.IdsByScheme[scheme].First(), firm.Name, rssd, filer, evidence };
    }

    private async Task<object> FindAsync(Ledger ledger)
    {
        IReadOnlyList<RunInput> accepted = RunInput.Of(ledger.Accepted);
        CheckOptions options = setup.Checks with { Trusted = RunInput.Titles(accepted, await registrar.TrustedAsync(ledger)) };
        Dataset data = await inputs.MergeAsync(accepted, through: null, setup.Templates, options);
        string NameOf(string rssd) => data.Y9c.Values.Select(quarter => quarter.Find(rssd)?.Name).LastOrDefault(name => name is not null) ?? rssd;
        return new
        {
            suggested = data.Firms.Suggestions.Select(link => View(link.Firm, link.Rssd, link.FilerName, link.Evidence)).ToList(),
            automatic = data.Firms.All
                .SelectMany(firm => firm.Links.Where(link => link.Evidence is not null), (firm, link) => View(firm, link.Rssd, NameOf(link.Rssd), link.Evidence))
                .ToList(),
        };
    }
}
