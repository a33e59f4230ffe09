using System.Text.RegularExpressions;
using SystemicRisk.Analysis.Samples;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Explaining;

/// <summary>Computes a variant's headline figures on other inputs, with no more history than they need. It knows nothing of any one measure.</summary>
internal sealed partial class Trials(RunContext context, Variant variant)
{
    /// <summary>The quarters of history to try, beyond those that are asked for: none, and then enough for two, three and five years of prices.</summary>
    private static readonly int[] Depths = [0, 4, 9, 14, 22];

    /// <summary>Whether its figures are estimated from a window of days or months, and not from one date's books.</summary>
    public bool RestsOnWindows { get; } = variant.Sources.Contains(InputKind.Equity) || variant.Sources is [InputKind.Edf];

    public static bool AreEqual(double? one, double? other) => Math.Abs((one - other) ?? double.NaN) <= 1e-9 * Math.Max(Math.Abs(one ?? 0), 1e-9);

    /// <summary>None where the inputs give none.</summary>
    public List<ISampledFigure> Figures(Dataset data)
    {
        var writer = new ResultWriter(variant.Measure, variant.Name) { Trial = [] };
        try
        {
            variant.Compute(context.WithData(data), writer);
        }
        catch (Exception refusal) when (refusal is VariantSkippedException or SettingsException)
        {
            // A short copy may lack a firm or a quarter that the settings name. That must not cost the run its own figure.
            return [];
        }

        return writer.Trial;
    }

    /// <summary>The shortest copy of the inputs on which the figures are still right. Failing that, the inputs whole.</summary>
    /// <param name="wanted">The quarters that the figures are wanted for.</param>
    /// <param name="areRight">Holds them against the figures of the whole run.</param>
    public (Dataset Data, List<ISampledFigure> Figures) Shortest(Quarter[] wanted, Func<List<ISampledFigure>, bool> areRight)
    {
        // A measure may be anchored on a quarter that the settings name, or on the earliest that there is.
        var data = context.Data;
        List<Quarter> anchors =
        [
            .. NamedPeriod().Matches(context.Settings.ToJson()[variant.Measure]?.ToJsonString() ?? "").Select(match => Period.Parse(match.Value).Quarter),
            .. variant.Sources.SelectMany(kind => QuartersOf(kind).Take(1)),
        ];
        HashSet<Quarter> Back(int depth) => [.. wanted.SelectMany(quarter => Enumerable.Range(0, depth + 1).Select(back => quarter - back))];

        var copies = Depths.Skip(RestsOnWindows ? 1 : 0).Select(depth => Back(depth).Union(anchors.Where(anchor => anchor < wanted.Max())).ToHashSet());
        foreach (var quarters in RestsOnWindows ? copies : copies.Prepend(Back(0)))
        {
            var copy = Rewinder.Only(data, quarters);
            if (Figures(copy) is var figures && areRight(figures))
            {
                return (copy, figures);
            }
        }

        return (data, Figures(data));
    }

    private IEnumerable<Quarter> QuartersOf(InputKind kind) => kind switch
    {
        InputKind.Y9c => context.Data.Y9c.Keys,
        InputKind.Holdings => context.Data.Holdings.Keys,
        InputKind.InsuredBanks => context.Data.Banks.Quarters.Keys,
        InputKind.Repo => context.Data.Repo.Select(position => Quarter.Of(position.Date)),
        _ => [],
    };

    [GeneratedRegex(@"(?<="")\d{4}(Q[1-4]|-(0[1-9]|1[0-2]))(?="")")]
    private static partial Regex NamedPeriod();
}
