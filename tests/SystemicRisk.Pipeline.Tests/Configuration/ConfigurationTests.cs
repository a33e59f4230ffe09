using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Tests.Support;

namespace SystemicRisk.Pipeline.Tests.Configuration;

public class ConfigurationTests
{
    [Theory]
    [InlineData("QuietPeriod", "5", "QuietPeriod")]
    [InlineData("QuietPeriodSeconds", "soon", "QuietPeriodSeconds")]
    [InlineData("QuietPeriodSeconds", "-1", "must be from 0")]
    [InlineData("Lists:board:Too", "a@example.org", "Too")]
    [InlineData("Lists:board:Sections", "nvi", "Lists__board__To")]
    [InlineData("Lists:analysts:Sections", "nvi, fire-sales", "the nearest is 'fire-sale'")]
    [InlineData("Lists:analysts:To", "analyst", "not a list of addresses")]
    [InlineData("Lists:analysts:To", "a@example.org\r\nBcc: b@example.net", "not a list of addresses")]
    [InlineData("From", "", "__From")]
    [InlineData("RequiredSources", "y9c,edfs", "the nearest is 'edf'")]
    [InlineData("Settings", """{"nvl": {}}""", "the nearest is 'nvi'")]
    [InlineData("Templates", "no-such-folder", "no-such-folder")]
    public void A_wrong_setting_stops_the_start_and_is_named(string key, string value, string expected)
    {
        IConfiguration configuration = new ConfigurationBuilder()
            .AddInMemoryCollection(new Dictionary<string, string?>(Site.Settings(smtpPort: 25)) { [$"SystemicRisk:{key}"] = value })
            .Build();

        Assert.Contains(expected, Assert.Throws<ConfigurationException>(() => new ServiceCollection().AddPipeline(configuration)).Message);
    }

    [Fact]
    public void Lists_and_addresses_choose_only_among_those_configured()
    {
        var book = new AddressBook(new()
        {
            Lists = { ["board"] = new() { To = "Chair <a@example.org>; b@example.org" }, ["staff"] = new() { To = "c@example.org, d@example.org" } },
        });

        Assert.Equal(["a@example.org", "b@example.org", "d@example.org"], book.Choose(["Board", "d@example.org", "e@example.org"]).SelectMany(list => list.Addresses));
    }
}
