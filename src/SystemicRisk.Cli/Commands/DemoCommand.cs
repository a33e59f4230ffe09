using System.CommandLine;
using SystemicRisk.Analysis;
using SystemicRisk.Cli.Demo;
using SystemicRisk.Cli.Serve;
using SystemicRisk.Sources;

namespace SystemicRisk.Cli.Commands;

/// <summary><c>sysrisk demo</c>: synthetic drops up to the last complete quarter, and the report on them.</summary>
internal static class DemoCommand
{
    private const string Drops = "drops";

    public static Command Create()
    {
        var folder = new Option<string>("--out") { Description = "The folder for the drops and the report.", HelpName = "DIR", DefaultValueFactory = _ => "sysrisk-demo" };
        var noPdf = CommonOptions.NoPdf();
        var serve = new Option<bool>("--serve") { Description = "Run the pipeline on them instead, and show it in the browser console. Needs Node.js." };
        var port = ServeCommand.Port();
        var command = new Command("demo", "Write synthetic drops to DIR/drops, and report on them into DIR.") { folder, noPdf, serve, port };
        command.SetAction(line =>
        {
            var job = new ReportJob(line.GetRequiredValue(folder), Settings.Default, Catalog.Variants, Quarter: null, WithPdf: !line.GetValue(noPdf));
            OutputFolder.Check(job.Folder);
            string drops = Path.Combine(job.Folder, Drops);
            var scale = new DemoScale(Quarter.Of(DateOnly.FromDateTime(DateTime.UtcNow)) - 1);
            line.InvocationConfiguration.Error.WriteLine($"Writing synthetic drops for {scale.First} to {scale.Last} in {drops}");
            IReadOnlyList<string> names = SyntheticDrops.Write(drops, scale);
            if (line.GetValue(serve))
            {
                return Serve(Path.Combine(job.Folder, "serve"), drops, names, line.GetValue(port), line.InvocationConfiguration);
            }

            var files = names.Select(name => new InputPath(Path.Combine(drops, name), $"{Drops}/{name}", WasNamed: true));
            return job.Run([.. files], line.InvocationConfiguration);
        });
        return command;
    }

    /// <summary>The host stops itself on Ctrl+C. The action stays synchronous, so that Ctrl+C still ends a plain demo at once.</summary>
    private static int Serve(string folder, string drops, IReadOnlyList<string> names, int port, InvocationConfiguration streams) =>
        DemoServer.RunAsync(folder, drops, names, port, streams, CancellationToken.None).GetAwaiter().GetResult();
}
