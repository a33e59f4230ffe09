using System.Runtime.CompilerServices;
using Microsoft.Azure.WebJobs;

namespace SystemicRisk.Functions.Tests;

/// <summary>The calls that the extensions make of the worker, each under the name of the function that was triggered.</summary>
public interface IWorkerCalls
{
    string DurableClient { get; set; }

    Task<object?> OrchestrateAsync(string history, [CallerMemberName] string name = "");

    Task<object?> ActAsync(string input, [CallerMemberName] string name = "");

    Task BlobArrivedAsync(ParameterBindingData blob, [CallerMemberName] string name = "");
}
