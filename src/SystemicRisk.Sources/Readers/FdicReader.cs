using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>The FDIC's tables of banks: their financials, their top holding company and their insured deposits, in any mixture.</summary>
internal sealed class FdicReader : ILayout
{
    public bool Matches(Header header) => HasDepositsOrLinks(header) || HasBanksByQuarter(header);

    public IReadOnlyList<Panel> Read(Table table) => HasDepositsOrLinks(table.Header) ? ReadDepositsAndLinks(table) : ReadFinancials(table);

    private static bool HasDepositsOrLinks(Header header) => header.Has("depins") || (header.Has("rssdhcr") && header.Has("fedrssd"));

    private static bool HasBanksByQuarter(Header header) => header.Has("cert") && header.Has("repdte");

    private static List<Panel> ReadFinancials(Table table)
    {
        // Deposits alone, beside their holder, were meant to be insured deposits.
        if (!BankRows.FieldsIn(table).Any(field => field != "DEP" || !table.Header.Has("rssdhcr")))
        {
            throw new NothingToReadException(NearMisses.Of(table.Header) ?? "it is the FDIC's financials, and has neither DEPINS nor any field that mappings/fdic-fields.csv names.");
        }

        table.StartAtNumbers(table.Header.Find("cert"));
        table.Take(table.Header.Find("repdte"), Vendors.Role.Date);
        var banks = new BankRows(table);
        while (table.Next())
        {
            banks.Add();
        }

        return [.. banks.Build()];
    }

    private static List<Panel> ReadDepositsAndLinks(Table table)
    {
        var header = table.Header;
        bool hasDeposits = header.Has("depins");

        // Such tables often carry total assets besides. Only tier 1 capital shows that the banks themselves are meant.
        bool hasBanks = HasBanksByQuarter(header) && header.Has(Header.KeyOf(Fdic.BankSheet.Tier1Capital)) && !table.Budget.Options.WasAcceptedUnasked;
        if (hasBanks && !header.Has("rssdhcr"))
        {
            table.Warn("DEPINS is not used, as the table lacks RSSDHCR, which says whose insured deposits they are.");
            return ReadFinancials(table);
        }

        int holder = table.Take(header.Require("RSSDHCR"), Field.Holder), rssd = table.Take(header.Find("fedrssd"), Label.Rssd);
        int bank = hasDeposits ? header.Require("CERT", "fedrssd") : rssd, date = hasDeposits ? header.Require("REPDTE", "date") : header.DateColumn;
        table.Take(date, Vendors.Role.Date);

        // A directory of banks has closed ones without an RSSD id, but none without a certificate.
        table.StartAtNumbers(header.Has("cert") ? header.Find("cert") : bank);
        var insured = table.Money(header.Find("depins"), MoneyUnit.Thousands, "insured deposits");
        int ownId = hasDeposits && header.Has("rssdid") ? table.Take(header.Find("rssdid"), Label.Rssd) : rssd;
        var deposits = new PanelBuilder(table, InputKind.InsuredDeposits, Field.Holder, Field.Insured, Field.Rssd);
        var links = new PanelBuilder(table, InputKind.BankLinks, Field.Holder);
        var banks = hasBanks ? new BankRows(table) : null;
        long leftOut = 0;
        while (table.Next())
        {
            banks?.Add();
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

        return [deposits.Build(), links.Build(), .. banks?.Build() ?? []];
    }
}
