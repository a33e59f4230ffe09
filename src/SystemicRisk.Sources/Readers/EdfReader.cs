using System.Runtime.InteropServices;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>Default probabilities with a row for each firm and day or month: Moody's EDFs, or any in the same shape.</summary>
internal sealed class EdfReader : ILayout
{
    /// <summary>Moody's puts no EDF below one basis point.</summary>
    private const double Floor = 1e-4;

    private static readonly string[] VolatilityKeys = ["assetvolatility", "assetvolatilitypct", "assetvol", "csg", "csgpct"];

    public bool Matches(Header header) => FirmColumns.AreIn(header)
        ? ProbabilityColumn.IsIn(header)
        : header.HasDate && (header.Has("pd", "edf") || header.Holds(Role.Pd, Role.RiskNeutralPd) || (FirmColumns.MayBeUnder(header) && ProbabilityColumn.IsIn(header)));

    public IReadOnlyList<Panel> Read(Table table)
    {
        var header = table.Header;
        var firms = FirmColumns.OrOneFirm(table);
        int date = header.RequireDate(), version = header.Find("modelversion", "version", "edfversion", "model");
        int industry = header.Find("mkmvindnamedesc", "industry", "industryname", "sector"), sic = header.Column(Role.Sic), country = header.Column(Role.Country);
        table.StartAtDates(date);

        var probability = new ProbabilityColumn(table);
        var optional = OptionalColumns(table);
        var currencies = optional.Any(item => !item.Column.IsRate) ? new Currencies(table) : null;
        var panel = new PanelBuilder(table, InputKind.Edf, [Field.Pd, .. optional.Select(item => item.Field)]);
        double[] values = new double[1 + optional.Length];
        long rows = 0, belowFloor = 0, empty = 0;
        var entities = new Dictionary<(string, string?, string?), PanelBuilder.Entity>();
        (PanelBuilder.Entity? Firm, string? Measure) last = default;
        while (table.Next())
        {
            if (!probability.RowIsOneYear)
            {
                continue;
            }

            if (double.IsNaN(values[0] = ReadProbability(table, probability.Values)))
            {
                empty++;
                continue;
            }

            bool inDollars = currencies?.RowIsInAnother() != true;
            for (int field = 0; field < optional.Length; field++)
            {
                values[field + 1] = inDollars || optional[field].Column.IsRate ? table.NonNegative(optional[field].Column) : double.NaN;
            }

            // Most files give one firm's rows after another's, and then a row's labels need only be compared.
            string? measure = probability.RowIsRiskNeutral ? Label.RiskNeutral : null;
            if (last.Firm is not null && last.Measure == measure && firms.HasSameLabels(last.Firm))
            {
                last.Firm.Add(table.Date(date), values);
            }
            else
            {
                string? model = table.OptionalText(version);
                string id = firms.Key();
                ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(entities, (id, model, measure), out _);
                var firm = known ??= panel[string.Join(Track.Separator, new[] { id, model, measure }.OfType<string>())];
                last = (firm.Add(table.Date(date), values), measure);
                if (firms.HasNewLabels(firm, industry, sic, country, version))
                {
                    firms.Describe(firm).With(Label.Version, model).With(Label.RiskNeutral, measure).With(Label.Industry, table.OptionalText(industry))
                        .With(Label.Sic, FirmsReader.Sic(table, sic)).With(Label.Country, Countries.Code(table.OptionalText(country)));
                }
            }

            (rows, belowFloor) = (rows + 1, belowFloor + (values[0] < Floor ? 1 : 0));
        }

        currencies?.Report("The amounts, but not the probabilities, of rows");
        if (empty > 0)
        {
            table.Warn($"{empty:N0} of {rows + empty:N0} rows have no probability, and are left out.");
        }

        if (probability.Values.Shift == (int)RateUnit.Percent && belowFloor * 2 > rows)
        {
            table.Warn($"Most values under {Spelling.Clip(header.Names[probability.Values.Index])} are below 0.01 percent. If they are fractions, name the column pd.");
        }

        // The builder lets go of each firm's rows as it copies them.
        entities.Clear();
        return [WithVolatilityAsFraction(table, panel.Build())];
    }

    /// <summary>NaN where the cell is empty.</summary>
    internal static double ReadProbability(Table table, NumberColumn column) => table.NonNegative(column) is var value && value > 1
        ? throw table.RefuseValue(column.Index, column.Shift == 0 ? "is above 1, and this column holds fractions. For percent, name it edf or end its name in pct." : "is above 100 percent.")
        : value;

    private static (string Field, NumberColumn Column)[] OptionalColumns(Table table)
    {
        var header = table.Header;
        (string, NumberColumn) Money(string field, int column) => (field, table.Money(column, holds: field));
        int assets = header.Holds(Role.TotalAssets) ? header.Column(Role.TotalAssets) : header.Find("totalassetscurrentamt", "bookassets");
        var volatility = table.Rate(header.Find(VolatilityKeys));
        table.Take(volatility.Index, Field.AssetVolatility, Units.DescribeRate(volatility));
        (string Field, NumberColumn Column)[] all =
        [
            Money(Field.TotalAssets, assets),
            (Field.AssetVolatility, volatility),
            Money(Field.DefaultPoint, header.Find("defaultpoint")),
            Money(Field.AssetValue, header.Find("avl", "assetvalue", "marketvalueofassets")),
        ];
        return Array.FindAll(all, item => item.Column.Exists);
    }

    /// <summary>Vendors differ here, and no system's typical asset volatility is above 100% or, read as percent, below 1%.</summary>
    private static Panel WithVolatilityAsFraction(Table table, Panel panel)
    {
        long moreAboveOne = 0;
        foreach (var track in panel.Tracks.Where(track => track[Field.AssetVolatility].HasValues))
        {
            foreach (double value in track[Field.AssetVolatility].AsSpan())
            {
                moreAboveOne += value > 1 ? 1 : value > 0 ? -1 : 0;
            }
        }

        if (moreAboveOne <= 0)
        {
            return panel;
        }

        table.Take(table.Header.Find(VolatilityKeys), Field.AssetVolatility, "percent");
        table.Notices.Add(new Notice(NoticeKind.Assumption, "Most asset volatilities are above 1, so the column is read as percent."));
        return panel with { Tracks = [.. panel.Tracks.Select(track => track.Map(Field.AssetVolatility, value => value / 100))] };
    }
}
