using System.Runtime;
using SystemicRisk.Cli;

// No core is spare for a background collector. Were it left out in the project file instead, the runtime could crash
// at a memory limit, where it should throw.
GCSettings.LatencyMode = GCLatencyMode.Batch;
MemoryWatch.Start();

return await CommandLine.RunAsync(args, Console.Out, Console.Error);
