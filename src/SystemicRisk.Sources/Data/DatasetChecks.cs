using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Data;

/// <summary>Checks that take more than one file or quarter, made before any number is used.</summary>
internal static class DatasetChecks
{
    /// <summary>Thousands taken for millions is a factor of 1,000; growth or shrinkage can hide part of it.</summary>
    private const double AssetSlip = 300;

    /// <summary>Percent taken for a fraction is a factor of 100. Even in a crisis, most firms' EDFs do not move thirtyfold at a step.</summary>
    private const double ProbabilitySlip = 30;

    /// <summary>The NVI takes its connectivity from this many firms, so losing one of them moves it.</summary>
    private const int LargeFirms = 20;

    /// <summary>Fewer firms than this can all jump for reasons of their own.</summary>
    private const int FewestForRefusal = 3;

    /// <exception cref="InputException">Most firms of a file jump as a wrong unit would make them.</exception>
    public static List<Notice> Run(Dataset data, DatasetMerge merge)
    {
        var notices = new List<Notice>();
        FindJumps(merge.Sources(InputKind.Y9c), "BHCK2170", "total assets", AssetSlip, "FR Y-9C amounts must be thousands of USD", notices);
        foreach (var kind in new[] { InputKind.Nodes, InputKind.BalanceSheets, InputKind.Edf })
        {
            FindJumps(merge.ByFirm(kind), Field.TotalAssets, "total assets", AssetSlip, "amounts must be USD millions", notices);
        }

        const string ProbabilityUnits = "a column named pd must hold fractions, and one named edf or ending in pct must hold percent";
        FindJumps(merge.ByFirm(InputKind.Edf), Field.Pd, "default probability", ProbabilitySlip, ProbabilityUnits, notices);
        FindJumps(merge.ByFirm(InputKind.Nodes), Field.Pd, "default probability", ProbabilitySlip, ProbabilityUnits, notices);
        FindJumps(merge.ByFirm(InputKind.Equity), Field.MarketCap, "market value", AssetSlip, "amounts must be USD millions", notices);
        FindLostFirms(data, notices);
        return notices;
    }

    /// <summary>Compares each firm's value in a file with its nearest one from another file, or from another quarter of the same file.</summary>
    private static void FindJumps(IEnumerable<SourcedTrack> sources, string field, string what, double slip, string units, List<Notice> notices)
    {
        var steps = new List<Step>();
        var order = new Dictionary<string, int>();
        var all = sources.ToList();
        all.ForEach(source => order.TryAdd(source.File, order.Count));
        foreach (var firm in all.GroupBy(source => (source.Track.Id, source.Track.Label(Label.Version))))
        {
            var spans = firm.Where(source => source.Track[field].HasValues).OrderBy(source => source.Track.Dates[0]).ToList();
            foreach (var (before, after) in spans.Zip(spans.Skip(1)))
            {
                int row = FirstPositive(after.Track[field], 0, 1);
                int previous = row < 0 ? -1 : FirstPositive(before.Track[field], Math.Max(0, before.Track.CountThrough(after.Track.Dates[row]) - 1), -1);
                if (previous >= 0)
                {
                    steps.Add(new Step(before.File, after.File, after.Track, after.Track.Dates[row], after.Track[field][row] / before.Track[field][previous]));
                }
            }

            if (field == Field.TotalAssets)
            {
                steps.AddRange(spans.SelectMany(source => JumpsWithin(source, field, slip)));
            }
        }

        foreach (var files in steps.GroupBy(step => (step.Before, step.After)))
        {
            var jumps = files.Where(step => step.Ratio >= slip || step.Ratio <= 1 / slip).ToList();
            if (files.Key.Before != files.Key.After && jumps.Count >= FewestForRefusal && jumps.Count * 2 > files.Count())
            {
                double ratio = jumps.Select(step => step.Ratio).Order().ElementAt(jumps.Count / 2);
                var (earlier, later) = order[files.Key.After] > order[files.Key.Before] ? files.Key : (files.Key.After, files.Key.Before);
                throw new InputException(later, null, field, $"the {what} of {jumps.Count} of {files.Count()} firms is {Times(later == files.Key.After ? ratio : 1 / ratio)} "
                    + $"that in {earlier}. One of the two files has the wrong unit: {units}.");
            }

            notices.AddRange(jumps.Take(LargeFirms).Select(step => new Notice(
                NoticeKind.DataQuality,
                $"The {what} of {Spelling.Clip(step.Track.Label(Label.Name) ?? step.Track.Id)} in {step.After} is {Times(step.Ratio)} the figure before it. Check the unit.",
                [Quarter.Of(step.Date)])
            {
                Topic = NoticeTopic.UnitJump,
                Firms = [new(step.Track.Label(Label.Rssd) ?? step.Track.Id, step.Track.Label(Label.Name) ?? step.Track.Id)],
            }));
        }
    }

    private static List<Step> JumpsWithin(SourcedTrack source, string field, double slip)
    {
        var jumps = new List<Step>();
        var values = source.Track[field].AsSpan();
        double last = double.NaN;
        for (int row = 0; row < values.Length; row++)
        {
            if (values[row] > 0)
            {
                if (values[row] >= last * slip || values[row] * slip <= last)
                {
                    jumps.Add(new Step(source.File, source.File, source.Track, source.Track.Dates[row], values[row] / last));
                }

                last = values[row];
            }
        }

        return jumps;
    }

    private static int FirstPositive(Column column, int start, int direction)
    {
        for (int row = start; row >= 0 && row < column.Count; row += direction)
        {
            if (column[row] > 0)
            {
                return row;
            }
        }

        return -1;
    }

    private static string Times(double ratio) => ratio >= 1 ? $"about {ratio:N0} times" : $"about 1/{1 / ratio:N0} of";

    /// <summary>The check that Duarte and Jones make by hand each quarter: is every large firm still there, with its probability?</summary>
    private static void FindLostFirms(Dataset data, List<Notice> notices)
    {
        var edf = data.Edf.ToDictionary(history => history.Firm);
        bool HasEdf(Firm? firm, Quarter quarter) => firm is not null && edf.TryGetValue(firm, out var history) && history.RowsIn(quarter) is var rows && rows.End > rows.Start;

        Compare(data.Y9c.ToDictionary(pair => pair.Key, pair => pair.Value.Filings
            .Select(filing => new Member(filing.Rssd, new(filing.Rssd, filing.Name), filing["BHCK2170"], HasEdf(data.Firms.ByRssd(filing.Rssd), pair.Key))).ToList()), "FR Y-9C filings", notices);
        Compare(data.Nodes.ToDictionary(pair => pair.Key, pair => pair.Value
            .Select(node => new Member(node.Id, NoticeFirm.Of(node.Firm), node.TotalAssets, node.DefaultProbability is not null || HasEdf(node.Firm, pair.Key))).ToList()), "nodes", notices);
    }

    private static void Compare(Dictionary<Quarter, List<Member>> quarters, string source, List<Notice> notices)
    {
        var inOrder = quarters.Keys.Order().ToList();
        foreach (var (before, quarter) in inOrder.Zip(inOrder.Skip(1)))
        {
            var now = quarters[quarter].ToDictionary(member => member.Id);
            var large = quarters[before].OrderByDescending(member => member.Assets).Take(LargeFirms).ToList();
            void Report(NoticeTopic topic, Func<Member, bool> isLost, string what)
            {
                if (large.Where(isLost).ToList() is [_, ..] lost)
                {
                    string names = string.Join("; ", lost.Select(member => $"{Spelling.Clip(member.Firm.Name)} ({member.Id})"));
                    notices.Add(new(NoticeKind.DataQuality, $"Among the {LargeFirms} largest firms of {before}, {what}: {names}.", [quarter])
                    {
                        Topic = topic,
                        Firms = [.. lost.Select(member => member.Firm)],
                    });
                }
            }

            Report(NoticeTopic.FirmExit, member => !now.ContainsKey(member.Id), $"gone from the {source}");
            Report(NoticeTopic.LostProbability, member => member.HasProbability && now.GetValueOrDefault(member.Id) is { HasProbability: false }, "no longer linked to an EDF");
        }
    }

    private sealed record Step(string Before, string After, Track Track, DateOnly Date, double Ratio);

    private sealed record Member(string Id, NoticeFirm Firm, double Assets, bool HasProbability);
}
