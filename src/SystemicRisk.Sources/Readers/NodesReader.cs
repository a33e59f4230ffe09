using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>Balance sheets already split into inside and outside, for systems without the FR Y-9C.</summary>
internal sealed class NodesReader : ILayout
{
    /// <summary>Published tables round each column on its own.</summary>
    private const double Rounding = 1.0001;

    public bool Matches(Header header) => header.Has("outsideassets", "connectivity", "connectivitypct");

    public IReadOnlyList<Panel> Read(Table table)
    {
        var header = table.Header;
        var firms = new FirmColumns(table, preferred: Label.AnyId);
        int date = header.RequireDate(), probabilityColumn = header.Find("pd", "pdpct", "edf", "edfpct", "pd1y", "pd1ypct");
        table.StartAtDates(date);
        Currencies.RequireOne(table);
        NumberColumn Amounts(string field) => table.Money(header.Require(field), holds: field);
        NumberColumn assets = Amounts(Field.TotalAssets), outside = Amounts(Field.OutsideAssets), worth = Amounts(Field.NetWorth);
        var connectivity = table.Rate(header.Require("connectivity", "connectivitypct"));
        table.Take(connectivity.Index, Field.Connectivity, Units.DescribeRate(connectivity));
        var probabilities = probabilityColumn < 0 ? null : new ProbabilityColumn(table, probabilityColumn);
        var probability = probabilities?.Values ?? new NumberColumn(-1);
        var panels = new QuarterlyPanels(table, InputKind.Nodes, new FieldList([Field.TotalAssets, Field.OutsideAssets, Field.NetWorth, Field.Connectivity, Field.Pd]));
        while (table.Next())
        {
            if (probabilities?.RowIsOneYear == false)
            {
                continue;
            }

            if (probabilities?.RowIsRiskNeutral == true)
            {
                throw table.Refuse(probabilityColumn, "a node's own probability must be real-world. Supply risk-neutral ones in a file of their own, so that they are marked.");
            }

            double total = table.Required(assets);
            double Part(NumberColumn column, bool mayBeNegative) =>
                table.Required(column, mayBeNegative) is var part && part > total * Rounding ? throw table.RefuseValue(column.Index, "is above total_assets.") : part;

            double share = table.Required(connectivity, mayBeNegative: true) is >= 0 and <= 1 and var valid ? valid : throw table.RefuseValue(connectivity.Index, "is outside 0 to 1.");
            firms.Describe(panels.Add(firms.Key(), table.Date(date), total, Part(outside, false), Part(worth, true), share, EdfReader.ReadProbability(table, probability)));
        }

        return panels.Build();
    }
}
