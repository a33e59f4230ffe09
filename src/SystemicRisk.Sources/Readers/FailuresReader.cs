using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>The FDIC's list of failed banks, or its API's. A bank that was assisted stayed open, and is no failure.</summary>
internal sealed class FailuresReader : ILayout
{
    public bool Matches(Header header) => header.Has("cert") && header.Has("closingdate", "faildate");

    public IReadOnlyList<Panel> Read(Table table)
    {
        var header = table.Header;
        int cert = table.Take(header.Find("cert"), Fdic.BankSheet.Cert), date = header.Find("closingdate", "faildate");
        int name = table.Take(header.Find("bankname", "name"), Label.Name), resolution = header.Find("restype");
        int acquirer = table.Take(header.Find("acquiringinstitution", "bidname"), Label.Acquirer);
        table.StartAtDates(date, wholeAmounts: true);
        var failures = new PanelBuilder(table, InputKind.Failures);
        List<DateOnly> unnumbered = [];
        while (table.Next())
        {
            string kind = table.OptionalText(resolution)?.ToUpperInvariant() ?? "FAILURE";
            if (kind is not ("FAILURE" or "ASSISTANCE"))
            {
                throw table.RefuseValue(resolution, "is neither FAILURE nor ASSISTANCE.");
            }

            if (kind == "FAILURE" && table.WholeId(cert) is { } id)
            {
                string? buyer = table.OptionalText(acquirer) is { } text && !text.Equals("No Acquirer", StringComparison.OrdinalIgnoreCase) ? text : null;
                failures[id].Add(table.Date(date)).With(Label.Name, table.Text(name)).With(Label.Acquirer, buyer);
            }
            else if (kind == "FAILURE")
            {
                unnumbered.Add(table.Date(date));
            }
        }

        if (unnumbered.Count > 0)
        {
            table.Warn($"Failures without a certificate number are left out: {unnumbered.Count:N0}, the latest in {unnumbered.Max().Year}.", Quarter.Of(unnumbered.Max()));
        }

        return [failures.Build()];
    }
}
