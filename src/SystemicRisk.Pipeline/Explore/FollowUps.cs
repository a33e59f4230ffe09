using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Reports;

namespace SystemicRisk.Pipeline.Explore;

/// <summary>Makes sheets, explanations and exhibits of a completed run when they are asked for. None is stored, as their marks change with the run's standing.</summary>
internal sealed class FollowUps : IDisposable
{
    private readonly RunReader _reader;
    private readonly RunViews _views;
    private readonly ResultStore _results;
    private readonly RunContextCache _contexts;
    private readonly LastMade<Firms> _firms;
    private readonly LastMade<ReportExhibits> _exhibits;

    public FollowUps(RunReader reader, RunViews views, ResultStore results, RunContextCache contexts, TimeProvider clock)
    {
        (_reader, _views, _results, _contexts) = (reader, views, results, contexts);
        (_firms, _exhibits) = (new(FirmsAsync, clock), new(ComposeAsync, clock));
    }

    /// <exception cref="SettingsException">The firm is unknown, ambiguous, or without figures in the run's quarter.</exception>
    public async Task<(KnownFirm Firm, byte[] Pdf)> SheetAsync(string runId, string typed, IReadOnlyList<ReportMark> marks)
    {
        var (results, finder, sheets) = await _firms.GetAsync(runId);
        KnownFirm firm = finder.Find(typed);
        RunContext context = await _contexts.GetAsync(runId);
        return (firm, await Compute.RunAsync(() =>
        {
            firm.RequireIn(results, context.Data, context.Quarter);
            return sheets.Write(firm, marks);
        }));
    }

    /// <exception cref="SettingsException">There is no such change or firm.</exception>
    public async Task<IReadOnlyList<Explanation>> ExplainAsync(string runId, string variantKey, string? firm)
    {
        VariantResult result = await _results.GetAsync(runId, variantKey);
        RunContext context = await _contexts.GetAsync(runId);
        return await Compute.RunAsync(() => Explanation.Of(context, result, firm));
    }

    public Task<ReportExhibits> ExhibitsAsync(string runId) => _exhibits.GetAsync(runId);

    public void Dispose()
    {
        _firms.Dispose();
        _exhibits.Dispose();
    }

    private async Task<ReportExhibits> ComposeAsync(string runId)
    {
        RunRecord run = await _reader.ReadAsync(runId);
        return await Compute.RunAsync(() => new ReportExhibits(run));
    }

    /// <summary>Only the variants that a sheet reads are loaded.</summary>
    private async Task<Firms> FirmsAsync(string runId)
    {
        var shown = (await _views.SummaryAsync(runId)).Measures.Where(measure => measure.Name != "early-warning").Select(measure => $"{measure.Name}:{measure.Variant}");
        var stored = (await _results.ListAsync(runId)).Select(variant => variant.Key);
        RunRecord run = await _reader.ReadAsync(runId, await _results.GetAsync(runId, stored.Intersect([.. shown, .. FirmSheets.OtherVariants])));
        RunContext context = await _contexts.GetAsync(runId);
        return await Compute.RunAsync(() =>
        {
            var finder = FirmFinder.Of(run.Results, context);
            return new Firms(run.Results, finder, new(run, finder));
        });
    }

    private sealed record Firms(ResultSet Results, FirmFinder Finder, FirmSheets Sheets);
}
