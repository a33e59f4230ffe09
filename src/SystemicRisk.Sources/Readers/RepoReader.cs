using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>Dealers' tri-party repo books, by day or month and class of collateral.</summary>
internal sealed class RepoReader : ILayout
{
    public bool Matches(Header header) => header.Has("collateral", "loan") && header.Has("dealer", "assetclass");

    public IReadOnlyList<Panel> Read(Table table)
    {
        var header = table.Header;
        int date = header.RequireDate(), dealer = header.Require("dealer"), assetClass = header.Require("asset_class");
        table.StartAtDates(date);
        Currencies.RequireOne(table);
        NumberColumn collateral = table.Money(header.Require("collateral"), holds: Field.Collateral), loan = table.Money(header.Require("loan"), holds: Field.Loan);
        var valid = table.Budget.Options.RepoAssetClasses;
        var classes = new Dictionary<string, string>();
        var dealers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var panel = new PanelBuilder(table, InputKind.Repo, Field.Collateral, Field.Loan);
        while (table.Next())
        {
            string written = table.RequiredText(assetClass), name = FirmColumns.Checked(table, dealer, table.RequiredText(dealer));
            if (!classes.TryGetValue(written, out string? known))
            {
                classes[written] = known = valid.Count == 0 ? written
                    : valid.FirstOrDefault(choice => Header.KeyOf(choice) == Header.KeyOf(written)) ?? throw table.Refuse(assetClass, Spelling.Unknown("asset class", written, valid));
            }

            double pledged = table.Required(collateral), borrowed = table.Required(loan);
            if (borrowed > pledged)
            {
                throw table.RefuseValue(loan.Index, $"is above its collateral, {pledged}, for {Spelling.Clip(name)} in {known}.");
            }

            dealers.TryAdd(name, name);
            panel[$"{dealers[name]}{Track.Separator}{known}"].Add(table.Date(date), pledged, borrowed);
        }

        return [panel.Build()];
    }
}
