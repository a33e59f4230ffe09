using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>The National Information Center's relationships: who controls whom, and from when to when.</summary>
internal sealed class RelationshipsReader : ILayout
{
    public static readonly FieldList Fields = new([Field.Holder, Field.From, Field.To, Field.EquityShare]);

    public bool Matches(Header header) => header.Has("idrssdparent", "idrssdoffspring");

    public IReadOnlyList<Panel> Read(Table table)
    {
        var header = table.Header;
        int parent = table.Take(header.Require("ID_RSSD_PARENT"), Field.Holder), offspring = table.Take(header.Require("ID_RSSD_OFFSPRING"), Label.Rssd);
        int from = table.Take(header.Find("ddtstart", "dtstart"), Field.From), to = table.Take(header.Find("ddtend", "dtend"), Field.To);
        int control = table.Take(header.Find("ctrlind"), "control"), level = header.Find("relnlvl");
        var share = new NumberColumn(table.Take(header.Find("pctequity"), Field.EquityShare, "percent"), (int)RateUnit.Percent, IsRate: true);
        table.StartAtNumbers(offspring);
        var panel = new PanelBuilder(table, InputKind.Structure, Fields);
        while (table.Next())
        {
            // NIC writes 1 for control and for a direct holding. Without the first, a majority of the equity is control.
            double equity = table.NonNegative(share);
            bool controls = control >= 0 ? table.WholeId(control) == "1" : !(equity <= 0.5);
            if (controls && table.WholeId(level) is null or "1" && table.WholeId(parent) is { } holder && table.WholeId(offspring) is { } held && holder != held)
            {
                int first = (table.OpenDate(from) ?? DateOnly.MinValue).DayNumber, last = (table.OpenDate(to) ?? DateOnly.MaxValue).DayNumber;
                var link = panel[string.Join(Track.Separator, held, holder, first, last)];

                // One holding has a row for each regulation that it falls under.
                if (link.IsNew)
                {
                    link.Add(DateOnly.MinValue, double.Parse(holder), first, last, equity);
                }
            }
        }

        return [panel.Build()];
    }
}

/// <summary>The National Information Center's attributes, active or closed: each entity's name and country.</summary>
internal sealed class AttributesReader : ILayout
{
    public bool Matches(Header header) => header.Has("nmlgl", "nmshort", "cntrynm") && (header.Has("idrssd") || header.Has("entitytype"));

    public IReadOnlyList<Panel> Read(Table table)
    {
        var header = table.Header;
        int rssd = table.Take(header.Require("ID_RSSD"), Label.Rssd), name = table.Take(header.Find("nmlgl", "nmshort"), Label.Name);
        int country = table.Take(header.Find("cntrynm"), Label.Country), headOffice = header.Find("idrssdhdoff");
        table.StartAtNumbers(rssd);
        var panel = new PanelBuilder(table, InputKind.Structure);
        while (table.Next())
        {
            if (table.WholeId(headOffice) is null && table.WholeId(rssd) is { } entity)
            {
                panel[entity].With(Label.Name, table.OptionalText(name)).With(Label.Country, Countries.Code(table.OptionalText(country) is not "0" and var named ? named : null));
            }
        }

        return panel.IsEmpty ? throw new NothingToReadException("it lists branches; of NIC's files, the relationships and the active and closed attributes are used.") : [panel.Build()];
    }
}
