using Microsoft.AspNetCore.Http;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

/// <summary><c>GET /api/quarter</c>: which sources a quarter has, which it lacks, and where to get those.</summary>
internal sealed class QuarterHandler(DropStore drops, Registrar registrar, AnalysisSetup setup, TimeProvider clock)
{
    public async Task<IResult> GetAsync(HttpRequest request)
    {
        Quarter? asked = new Query(request, "quarter").Quarter();
        Ledger ledger = await drops.LedgerAsync();
        var quarters = new Quarters(ledger, setup.RequiredSources);
        Quarter quarter = asked ?? quarters.InHand((await registrar.ReadAsync()).Latest(quarters)?.Quarter, clock.GetUtcNow());
        Dictionary<string, TemplateRow> guides = setup.Templates.Rows("sources.csv").DistinctBy(row => row["kind"]).ToDictionary(row => row["kind"]);

        bool IsListed(InputKind kind) => guides.ContainsKey(AnalysisSetup.NameOf(kind)) || ledger.Accepted.Any(drop => drop.Quarters.ContainsKey(kind));
        IEnumerable<InputKind> kinds = setup.RequiredSources.Union(Enum.GetValues<InputKind>().Where(IsListed));
        return Answers.Json(new QuarterSourcesAnswer(quarter, kinds.Select(kind => View(kind, quarter, ledger, guides.GetValueOrDefault(AnalysisSetup.NameOf(kind))))));
    }

    private SourceAnswer View(InputKind kind, Quarter quarter, Ledger ledger, TemplateRow? guide)
    {
        // A table of firms or links has no dates, and serves every quarter.
        List<Drop> files = [.. ledger.Accepted.Where(drop => drop.Quarters.TryGetValue(kind, out var held) && (held.Count == 0 || held.Contains(quarter)))];
        HashSet<Quarter> covered = ledger.Covered(kind);
        string? cause = ledger.Gaps().FirstOrDefault(gap => (gap.Kind, gap.Quarter) == (kind, quarter))?.Cause;
        bool isUnfinished = kind == InputKind.Edf && files.Count > 0 && !covered.Contains(quarter);
        cause ??= isUnfinished ? "The EDFs stop before the quarter's end." : null;
        return new(
            AnalysisSetup.NameOf(kind),
            kind.Title(),
            Required: setup.RequiredSources.Contains(kind),
            cause is not null ? SourceStatus.Incomplete : files.Count > 0 || covered.Contains(quarter) ? SourceStatus.Arrived : SourceStatus.Missing,
            cause,
            files.Select(drop => drop.Name).Distinct(),
            Latest: covered.Max(other => (Quarter?)other),
            Where: guide?["where"],
            Page: guide?["page"] is { } page && page.StartsWith("https://", StringComparison.Ordinal) ? page : null);
    }
}
