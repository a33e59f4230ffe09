using Microsoft.Extensions.Logging;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Review;

/// <summary>Records that a report was mailed in error. Nothing is deleted.</summary>
internal sealed class Retractions(RunStore runs, Registrar registrar, TimeProvider clock, ILogger<Retractions> log)
{
    /// <summary>A run, and every other that has mailed the same figures for its quarter. One of them would otherwise stand in its place.</summary>
    public static IEnumerable<RunState> Twins(RunState run, Register register) =>
        register.ChainOf(run).Where(other => other.Figures() == run.Figures() && other.ReportMailings().Any());

    /// <summary>Asking again changes nothing, except that it can add the notice. So a request that was cut off can be repeated.</summary>
    /// <param name="run">A run that has had its mail composed.</param>
    /// <param name="note">Why.</param>
    /// <param name="notify">Whether those who have it are told.</param>
    public async Task<RunState> RetractAsync(RunState run, string? note, bool notify)
    {
        var retraction = new Retraction(clock.GetUtcNow(), note, Notify: false);
        foreach (RunState twin in Twins(run, await registrar.ReadAsync()).Where(twin => twin.Retraction is null))
        {
            await runs.UpdateAsync(twin.Id, stored => stored.Retraction is null ? stored with { Retraction = retraction } : stored);
            log.ReportRetracted(twin.Id);
        }

        return await runs.UpdateAsync(run.Id, stored => notify && stored.Retraction is { Notify: false } silent
            ? (stored with { Retraction = silent with { Note = note ?? silent.Note, Notify = true } })
                .WithSending(new(Recipients: null, IsResend: false, retraction.At) { IsRetraction = true })
            : stored);
    }
}
