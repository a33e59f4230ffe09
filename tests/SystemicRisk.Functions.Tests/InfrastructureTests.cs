using System.Reflection;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using SystemicRisk.Pipeline;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Functions.Tests;

public class InfrastructureTests
{
    private static Dictionary<string, string> AppSettings => Bicep.Resources("Microsoft.Web/sites").Single()["properties"]!["siteConfig"]!["appSettings"]!
        .AsArray().ToDictionary(setting => (string)setting!["name"]!, setting => (string)setting!["value"]!);

    [Theory]
    [InlineData("main.bicep")]
    [InlineData("events.bicep")]
    public void The_template_builds_and_lints_without_a_warning(string file) => Assert.NotEmpty(Bicep.Build(file));

    [Fact]
    public void The_template_provides_every_option_that_the_app_has_and_no_other()
    {
        static IEnumerable<string> Names(Type options, string prefix) => options.GetProperties().SelectMany(option => option.PropertyType switch
        {
            { IsGenericType: true } lists => new[] { "analysts", "board" }.SelectMany(list => Names(lists.GenericTypeArguments[1], $"{prefix}__{option.Name}__{list}")),
            { IsClass: true } group when group != typeof(string) => Names(group, $"{prefix}__{option.Name}"),
            _ => [$"{prefix}__{option.Name}"],
        });

        Assert.Equal(
            Names(typeof(PipelineOptions), PipelineOptions.Section).Order(),
            AppSettings.Keys.Where(name => name.StartsWith(PipelineOptions.Section, StringComparison.Ordinal)).Order());
    }

    [Fact]
    public void The_app_accepts_the_templates_settings_and_finds_its_storage_in_them()
    {
        // What only Azure can know stands as an expression. Nothing is called, so any address will do for it.
        IConfiguration configuration = new ConfigurationBuilder()
            .AddInMemoryCollection(AppSettings.ToDictionary(
                setting => setting.Key.Replace("__", ":"),
                string? (setting) => !setting.Value.StartsWith('[') ? setting.Value : setting.Key.EndsWith("Uri", StringComparison.Ordinal) ? "https://localhost/" : $"{Guid.Empty}"))
            .Build();
        using ServiceProvider services = new ServiceCollection().AddLogging().AddPipeline(configuration).BuildServiceProvider();

        Assert.Equal("https://localhost/drops", services.GetRequiredService<StorageAccount>().Drops.Uri.ToString());
        Assert.Equal(["analysts", "board"], services.GetRequiredService<AddressBook>().Lists.Select(list => list.Name));
        Assert.Contains("AzureWebJobsStorage__queueServiceUri", AppSettings.Keys);
    }

    [Fact]
    public void There_is_no_account_key_and_the_smtp_password_stays_in_key_vault()
    {
        Assert.False((bool)Bicep.Resources("Microsoft.Storage/storageAccounts").Single()["properties"]!["allowSharedKeyAccess"]!);
        Assert.DoesNotContain(AppSettings.Values, value => value.Contains("listKeys", StringComparison.OrdinalIgnoreCase));
        Assert.StartsWith("@Microsoft.KeyVault(", AppSettings["SystemicRisk__Smtp__Password"]);
    }

    [Fact]
    public void The_event_subscription_leads_from_the_drops_container_to_the_blob_function()
    {
        string template = Bicep.Build("events.bicep");

        Assert.Contains($"functionName=Host.Functions.{PublishedApp.With("blobTrigger").Single().Name}&", template);
        Assert.Contains($"/containers/{StorageAccount.DropsContainer}/blobs/", template);
    }

    [Fact]
    public void Each_alert_looks_for_a_message_that_the_app_logs()
    {
        List<string> logged = [.. typeof(Log).GetMethods().Select(method => method.GetCustomAttribute<LoggerMessageAttribute>()?.Message).OfType<string>()];
        List<JsonNode> alerts = [.. Bicep.Resources("Microsoft.Insights/scheduledQueryRules")];

        Assert.Equal(5, alerts.Count);
        Assert.All(alerts, alert =>
        {
            string sought = ((string)alert["properties"]!["criteria"]!["allOf"]![0]!["query"]!).Split('"')[1];
            Assert.Contains(logged, message => message.StartsWith(sought, StringComparison.Ordinal));
        });
    }
}
