using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Explore;
using SystemicRisk.Pipeline.Fetching;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Http;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline;

public static class PipelineServices
{
    /// <summary>Registers all that both hosts share. A host uses <see cref="Triggers"/>, <see cref="Activities"/> and <see cref="Api"/>.</summary>
    /// <exception cref="ConfigurationException">A setting is unknown, missing or impossible.</exception>
    public static IServiceCollection AddPipeline(this IServiceCollection services, IConfiguration configuration)
    {
        var options = OptionsBinder.Bind<PipelineOptions>(configuration, PipelineOptions.Section);
        if (string.IsNullOrEmpty(options.ConsoleUrl) && configuration["WEBSITE_HOSTNAME"] is [_, ..] host)
        {
            options.ConsoleUrl = $"https://{host}/api/console";
        }

        options.Check();
        var setup = new AnalysisSetup(options);

        // So that a wrong source or address is refused at start, and not at the first tick.
        _ = options.Fetch.Open(setup.Templates, TimeProvider.System);

        return services
            .AddSingleton(Options.Create(options))
            .AddSingleton(setup)
            .AddSingleton<FetchTimer>()
            .AddSingleton(new AddressBook(options))
            .AddSingleton(new MailSecurity(options.Smtp, configuration[$"{StorageAccount.Connection}:clientId"]))
            .AddSingleton(TimeProvider.System)
            .AddSingleton(_ => StorageAccount.Open(configuration))
            .AddHostedService<StorageCreator>()
            .AddSingleton<HostCondition>().AddSingleton<RerunQueue>().AddSingleton<Probes>().AddSingleton<CheckHandler>()
            .AddSingleton<StepGuard>().AddHostedService(provider => provider.Get<StepGuard>())
            .AddSingleton<Retention>().AddHostedService(provider => provider.Get<Retention>())
            .AddSingleton<DropStore>().AddSingleton<DropArchive>().AddSingleton<Intake>().AddSingleton<Bursts>()
            .AddSingleton<RunStore>().AddSingleton<ResultStore>().AddSingleton<RunInputs>().AddSingleton<RunContextCache>()
            .AddSingleton<RecentResults>().AddSingleton<Reuse>().AddSingleton<RunSteps>().AddSingleton<Publisher>().AddSingleton<RunHistory>().AddSingleton<RunReader>()
            .AddSingleton<DropChecks>().AddSingleton<Arrivals>()
            .AddSingleton<MailStore>().AddSingleton<MailTransport>().AddSingleton<Courier>().AddSingleton<Letters>().AddSingleton<OperatorMail>().AddSingleton<ReportMail>()
            .AddSingleton(new Rulebook(Rulebook.Rules))
            .AddSingleton<Registrar>().AddSingleton<InputChanges>().AddSingleton<InputDoubts>()
            .AddSingleton<MailedPast>().AddSingleton<ReportDoubts>().AddSingleton<Gatekeeper>()
            .AddSingleton<Holds>().AddSingleton<Dispatch>().AddSingleton<Deliveries>().AddSingleton<Outcomes>()
            .AddSingleton<Withdrawals>().AddSingleton<Retractions>().AddSingleton<Overdue>()
            .AddSingleton<Launcher>().AddSingleton<Sweeper>()
            .AddSingleton<DropHandlers>().AddSingleton<RunHandlers>().AddSingleton<RerunHandler>().AddSingleton<ResultHandlers>()
            .AddSingleton<DiffHandler>().AddSingleton<ServiceHandlers>().AddSingleton<RunActions>().AddSingleton<RunSummaries>()
            .AddSingleton<RunViews>().AddSingleton<ViewHandlers>().AddSingleton<SeriesHandler>().AddSingleton<QuarterHandler>().AddSingleton<LinkHandler>()
            .AddSingleton<PreviewHandler>().AddSingleton<FollowUps>().AddSingleton<FollowUpHandlers>()
            .AddSingleton<ConsoleRoutes>()
            .AddSingleton(provider => new Triggers(
                provider.Get<DropStore>(), provider.Get<Probes>(), provider.Get<Launcher>(), provider.Get<Sweeper>(), provider.Get<FetchTimer>()))
            .AddSingleton(provider => new Activities(
                provider.Get<Intake>(),
                provider.Get<Bursts>(),
                provider.Get<RunSteps>(),
                provider.Get<Publisher>(),
                provider.Get<Dispatch>(),
                provider.Get<Outcomes>(),
                provider.Get<OperatorMail>(),
                provider.Get<Deliveries>(),
                provider.Get<RerunQueue>(),
                provider.Get<StepGuard>(),
                provider.Get<ILogger<Activities>>()))
            .AddSingleton(provider => new Api(
                provider.Get<ServiceHandlers>(),
                provider.Get<DropHandlers>(),
                provider.Get<RerunHandler>(),
                provider.Get<RunHandlers>(),
                provider.Get<RunActions>(),
                provider.Get<ResultHandlers>(),
                provider.Get<DiffHandler>(),
                provider.Get<CheckHandler>(),
                provider.Get<ConsoleRoutes>(),
                provider.Get<ILogger<Api>>()));
    }

    private static T Get<T>(this IServiceProvider provider)
        where T : notnull => provider.GetRequiredService<T>();

    /// <summary>Creates the containers and tables before any other service starts, and lets none start on a half-restored store.</summary>
    private sealed class StorageCreator(StorageAccount storage) : IHostedLifecycleService
    {
        public async Task StartingAsync(CancellationToken cancellationToken)
        {
            await storage.CreateAsync(cancellationToken);
            if (await RestoreMarker.IsInAsync(storage, cancellationToken))
            {
                throw new ConfigurationException(RestoreMarker.Advice);
            }
        }

        public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
