using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Panels;

/// <summary>Collects a bulk file's filings into a panel for each quarter. A filer has one row there, which is packed as it comes.</summary>
internal sealed class FilingPanels(Table table, FieldList fields)
{
    private readonly SortedDictionary<DateOnly, (DateOnly[] Dates, Dictionary<string, Track> Filings)> _quarters = [];

    /// <exception cref="InputException">An earlier row gives the filer other values in that quarter.</exception>
    public void Add(string rssd, DateOnly quarterEnd, string? name, ReadOnlySpan<double> values)
    {
        if (!_quarters.TryGetValue(quarterEnd, out var quarter))
        {
            _quarters[quarterEnd] = quarter = ([quarterEnd], []);
        }

        if (quarter.Filings.TryGetValue(rssd, out var earlier))
        {
            RefuseIfOther(earlier, values);
            table.Warn(PanelBuilder.Repeated);
        }
        else
        {
            PanelBuilder.Admit(table, rssd, quarter.Filings.Count);
            table.Budget.Keep(values.Length + 1 + ((name?.Length ?? 0) / 4), table);
        }

        quarter.Filings[rssd] = Track.OfFiling(rssd, fields, quarter.Dates, values, new FilingLabels(name ?? earlier?.Label(Label.Name), $"{table.Line}"));
    }

    public List<Panel> Build() =>
        [.. _quarters.Select(quarter => new Panel(InputKind.Y9c, fields, [.. quarter.Value.Filings.Values.OrderBy(track => track.Id, StringComparer.Ordinal)], Quarter.Of(quarter.Key)))];

    private void RefuseIfOther(Track earlier, ReadOnlySpan<double> values)
    {
        for (int field = 0; field < values.Length; field++)
        {
            if (!earlier[field][0].Equals(values[field]))
            {
                throw PanelBuilder.Contradiction(table, earlier.Id, fields.Names[field], earlier.Dates[0], table.Line, long.Parse(earlier.Labels[Label.Line]));
            }
        }
    }
}
