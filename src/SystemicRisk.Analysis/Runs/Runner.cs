using System.Collections.Concurrent;
using SystemicRisk.Analysis.Explaining;
using SystemicRisk.Analysis.Samples;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>Runs variants: one at a time for the pipeline's activities, or a whole selection in this process.</summary>
public static class Runner
{
    /// <summary>Into how many blocks to cut a variant; 1 where it will be skipped.</summary>
    public static int Blocks(RunContext context, Variant variant) => Missing(context, variant) is null ? Math.Max(1, variant.Blocks(Restricted(context, variant, UsesOf(context, variant)))) : 1;

    /// <summary>Runs one variant, or one block of it; join blocks with <see cref="VariantResult.Combine"/>. Faults are thrown.</summary>
    /// <exception cref="InputException">The variant refuses an input.</exception>
    /// <exception cref="SettingsException">The variant refuses a setting, such as a scenario's unknown firm.</exception>
    public static VariantResult Run(RunContext context, Variant variant, Block? block = null)
    {
        if (Missing(context, variant) is { } reason)
        {
            return VariantResult.Skipped(variant.Measure, variant.Name, reason);
        }

        try
        {
            var own = Restricted(context, variant, UsesOf(context, variant));
            var marks = BreakMarks.Of(own, variant);
            var writer = new ResultWriter(variant.Measure, variant.Name, block ?? Block.Whole)
            {
                Breaks = [.. marks.Where(mark => mark.Topic == NoticeTopic.DeclaredBreak).Select(mark => mark.Periods[0].Quarter)],
                Failures = [.. own.InputNotices.Where(notice => notice.Topic is NoticeTopic.Failure or NoticeTopic.SmallFailures)],
            };
            variant.Compute(own, writer);
            writer.Add(RiskNeutralMark.Inherited(own, variant));
            bool leads = Leads(context, variant);
            if (leads)
            {
                MainMovers.Write(own, variant, writer);
            }

            var result = writer.Finish();
            var doubts = leads ? HeadlineMoves.Doubts(Restricted(context, variant, AllUsesOf(context, variant)), variant, result, writer.Compared) : [];
            return FirmNames.Of(own).Apply(result with { Notices = [.. result.Notices, .. BreakMarks.In(result, marks), .. doubts] });
        }
        catch (VariantSkippedException skipped)
        {
            return VariantResult.Skipped(variant.Measure, variant.Name, skipped.Message);
        }
    }

    /// <summary>Runs both stages. A refusal ends the run; any other fault fails only its variant.</summary>
    /// <param name="context">The run.</param>
    /// <param name="variants">From <see cref="Catalog.Select"/>.</param>
    /// <param name="finished">Told of each result as it comes, on any thread, with the fault if it failed.</param>
    public static ResultSet RunAll(RunContext context, IReadOnlyList<Variant> variants, Action<VariantResult, Exception?>? finished = null)
    {
        var results = new List<VariantResult>();
        var left = new ConcurrentDictionary<Variant, Uses?>(
            variants.Where(variant => Missing(context, variant) is null).Distinct().ToDictionary(variant => variant, variant => UsesOf(context, variant)));
        foreach (var stage in variants.GroupBy(variant => variant.Stage).OrderBy(stage => stage.Key))
        {
            var staged = context.WithPlan(variants).WithEarlier(new ResultSet(results));
            results.AddRange(Cores.Map([.. stage], variant =>
            {
                var (result, fault) = TryRun(staged, variant);
                left.TryRemove(variant, out _);
                context.KeepOnlyFor([.. left.Values]);
                finished?.Invoke(result, fault);
                return result;
            }));
        }

        return new ResultSet(results);
    }

    /// <summary>Whether it is the first of its measure's variants that has its inputs, and so as a rule the one that page one shows.</summary>
    internal static bool Leads(RunContext context, Variant variant) =>
        Catalog.FindMeasure(variant.Measure)?.Variants.FirstOrDefault(one => Missing(context, one) is null)?.Name == variant.Name;

    /// <summary>What it reads in this run. The move in a leading variant's headline is also held against other sources.</summary>
    internal static Uses? AllUsesOf(RunContext context, Variant variant) => UsesOf(context, variant) + (Leads(context, variant) ? HeadlineMoves.Witnesses(variant) : default);

    /// <summary>Why it is skipped; null where it has its inputs.</summary>
    internal static string? Missing(RunContext context, Variant variant) =>
        variant.Needs.Where(need => !need.IsMetBy(context.Data)).ToList() is [_, ..] missing ? $"Supply {string.Join("; ", missing)}." : null;

    /// <summary>Macro series are so many that a variant must say which it reads.</summary>
    private static Uses? UsesOf(RunContext context, Variant variant) =>
        variant.Uses + variant.UsesUnder(context.Settings) + Uses.Inputs([.. variant.Sources.Except([InputKind.Series])]);

    private static RunContext Restricted(RunContext context, Variant variant, Uses? uses) =>
        uses is { } declared ? context.Within(declared).WithEarlier(new(context.Earlier.Where(result => variant.Reads.Contains(result.Key)))) : context;

    private static (VariantResult Result, Exception? Fault) TryRun(RunContext context, Variant variant)
    {
        try
        {
            return (Run(context, variant), null);
        }
        catch (AggregateException wrapped) when (Cause(wrapped) is InputException or SettingsException)
        {
            throw Cause(wrapped);
        }
        catch (Exception error) when (Cause(error) is not (InputException or SettingsException or OutOfMemoryException))
        {
            return (VariantResult.Failed(variant.Measure, variant.Name, Cause(error).Message), Cause(error));
        }
    }

    /// <summary>A variant's own parallel loop wraps what it throws.</summary>
    private static Exception Cause(Exception error) => error is AggregateException wrapped ? wrapped.Flatten().InnerExceptions[0] : error;
}
