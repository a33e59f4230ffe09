using Microsoft.DurableTask;
using SystemicRisk.Pipeline.Configuration;

namespace SystemicRisk.Pipeline.Orchestration;

/// <summary>Calls activities, retrying with exponential backoff whatever another attempt could mend.</summary>
internal sealed class ActivityCalls(TaskOrchestrationContext context, Timing timing)
{
    /// <summary>About three days at the default pace: a mail server may be down for a long weekend.</summary>
    public const int MailPatience = 80;

    /// <summary>About an hour and a half at the default pace.</summary>
    private const int Patience = 10;

    public Task<T> CallAsync<T>(string activity, object input, int attempts = Patience) =>
        context.CallActivityAsync<T>(activity, input, Retry(attempts));

    public Task CallAsync(string activity, object input) => context.CallActivityAsync(activity, input, Retry(Patience));

    /// <summary>Calls until the answer is no longer to wait. It asks less often the longer it has waited, which keeps the history short.</summary>
    /// <param name="activity">What to call.</param>
    /// <param name="input">With what.</param>
    /// <param name="secondsToWait">The least pause after an answer. Zero ends the waiting.</param>
    /// <param name="attempts">How often each call is tried.</param>
    public async Task<T> PollAsync<T>(string activity, object input, Func<T, int> secondsToWait, int attempts = Patience)
    {
        const double ShareOfWait = 0.05, LongestPause = 60;
        DateTime since = context.CurrentUtcDateTime;
        while (true)
        {
            T answer = await CallAsync<T>(activity, input, attempts);
            if (secondsToWait(answer) is not (> 0 and var least))
            {
                return answer;
            }

            double pause = Math.Max(least, ShareOfWait * (context.CurrentUtcDateTime - since).TotalSeconds);
            await context.CreateTimer(TimeSpan.FromSeconds(Math.Min(pause, LongestPause)), CancellationToken.None);
        }
    }

    private TaskOptions Retry(int attempts)
    {
        var first = TimeSpan.FromSeconds(timing.RetrySeconds);
        return TaskOptions.FromRetryPolicy(new RetryPolicy(attempts, first, backoffCoefficient: 2, maxRetryInterval: first * PipelineOptions.LongestRetry));
    }
}
