using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>The FDIC's tables of banks: their top holding company, their insured deposits, or both.</summary>
internal sealed class FdicReader : ILayout
{
    public bool Matches(Header header) => header.Has("depins") || (header.Has("rssdhcr") && header.Has("fedrssd"));

    public IReadOnlyList<Panel> Read(Table table)
    {
        var header = table.Header;
        bool hasDeposits = header.Has("depins");
        int holder = table.Take(header.Require("RSSDHCR"), Field.Holder), rssd = table.Take(header.Find("fedrssd"), Label.Rssd);
        int bank = hasDeposits ? header.Require("CERT", "fedrssd") : rssd, date = hasDeposits ? header.Require("REPDTE", "date") : header.DateColumn;
        table.Take(date, Vendors.Role.Date);

        // A directory of banks has closed ones without an RSSD id, but none without a certificate.
        table.StartAtNumbers(header.Has("cert") ? header.Find("cert") : bank);
        var insured = table.Money(header.Find("depins"), MoneyUnit.Thousands, "insured deposits");
        int ownId = hasDeposits && header.Has("rssdid") ? table.Take(header.Find("rssdid"), Label.Rssd) : rssd;
        var deposits = new PanelBuilder(table, InputKind.InsuredDeposits, Field.Holder, Field.Insured, Field.Rssd);
        var links = new PanelBuilder(table, InputKind.BankLinks, Field.Holder);
        long leftOut = 0;
        while (table.Next())
        {
            if (table.IsEmpty(insured.Index) && (table.WholeId(rssd) is null || (date >= 0 && table.IsEmpty(date))))
            {
                leftOut += hasDeposits ? 0 : 1;
                continue;
            }

            // Zero stands for a bank without a holding company, so that a later link can end an earlier one.
            double holderId = double.Parse(table.WholeId(holder) ?? "0");
            var day = date < 0 ? DateOnly.MinValue : table.Date(date);
            if (table.NonNegative(insured) is >= 0 and var amount)
            {
                var own = deposits[table.WholeId(bank) ?? throw table.Refuse(bank, "the value is missing.")];
                own.Add(Quarter.Of(day).LastDay, holderId, amount, table.WholeId(ownId) is { } id ? double.Parse(id) : double.NaN);
            }

            if (table.WholeId(rssd) is { } linked)
            {
                links[linked].Add(day, holderId);
            }
        }

        if (leftOut > 0)
        {
            table.Warn($"{leftOut:N0} banks without a date or an RSSD id are left out.");
        }

        return [deposits.Build(), links.Build()];
    }
}
