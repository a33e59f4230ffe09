using System.Collections.Concurrent;
using Azure;
using Microsoft.Extensions.Hosting;

namespace SystemicRisk.Pipeline.Storage;

/// <summary>A step that is not started again, because workers have died in it.</summary>
internal sealed class DeadlyStepException()
    : Exception("It was given up at its third start, since two workers had died in it. They may have run out of memory or time.");

/// <summary>
/// Gives up a step that kills its worker, which the engine would deliver for ever. Each start is noted in Tables and struck out when
/// the step ends, however it ends, so the notes that remain are of workers that died.
/// </summary>
internal sealed class StepGuard(StorageAccount storage, HostCondition condition) : IHostedService, IDisposable
{
    private const string Partition = "start";
    private const int MostDeaths = 2;

    private readonly Guid _worker = Guid.NewGuid();
    private readonly RecordTable<Starts> _starts = new(storage.RunTable);
    private readonly ConcurrentDictionary<Guid, (string Row, Task Ended)> _inHand = [];
    private readonly SemaphoreSlim _door = new(1);

    /// <param name="step">The same text on every delivery of one step, and on no other.</param>
    /// <param name="work">It must not start another guarded step.</param>
    /// <exception cref="DeadlyStepException">Two workers have died in it.</exception>
    public async Task<T> RunAsync<T>(string step, Func<Task<T>> work)
    {
        await condition.WaitUntilSoundAsync();
        string row = StoredFormat.Digest(step);
        int deaths = (await _starts.FindAsync(Partition, row))?.Workers.Count(worker => worker != _worker) ?? 0;
        if (deaths >= MostDeaths)
        {
            throw new DeadlyStepException();
        }

        var (ticket, ended) = (Guid.NewGuid(), new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        await _door.WaitAsync();

        // After one death a step runs alone, so that it neither takes the blame for a neighbour nor passes it on.
        bool isAlone = deaths > 0;
        await Task.WhenAll(isAlone ? _inHand.Values.Select(other => other.Ended) : []);
        _inHand[ticket] = (row, ended.Task);
        ReleaseDoor(!isAlone);
        try
        {
            await _starts.UpdateAsync(Partition, row, stored => new([.. (stored?.Workers ?? []).Union([_worker])]));
            return await work();
        }
        finally
        {
            await StrikeAsync(row);
            _inHand.TryRemove(ticket, out _);
            ended.SetResult();
            ReleaseDoor(isAlone);
        }
    }

    public Task RunAsync(string step, Func<Task> work) => RunAsync(step, async () =>
    {
        await work();
        return true;
    });

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>A worker that is asked to stop has not been killed by what it had in hand.</summary>
    public Task StopAsync(CancellationToken cancellationToken) =>
        Task.WhenAny(Task.WhenAll(_inHand.Values.Select(step => StrikeAsync(step.Row))), Task.Delay(TimeSpan.FromSeconds(3), CancellationToken.None));

    public void Dispose() => _door.Dispose();

    private void ReleaseDoor(bool isHeld)
    {
        if (isHeld)
        {
            _door.Release();
        }
    }

    private async Task StrikeAsync(string row)
    {
        try
        {
            await storage.RunTable.DeleteEntityAsync(Partition, row);
        }
        catch (Exception fault) when (fault is RequestFailedException or AggregateException)
        {
            // The note stays. It never counts against this worker's own retries.
        }
    }

    private sealed record Starts(IReadOnlyList<Guid> Workers);
}
