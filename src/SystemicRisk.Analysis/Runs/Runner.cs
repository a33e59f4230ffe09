using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using SystemicRisk.Analysis.Explaining;
using SystemicRisk.Analysis.Samples;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>Runs variants: one at a time for the pipeline's activities, or a whole selection in this process.</summary>
public static class Runner
{
    /// <summary>Into how many blocks to cut a variant; 1 where it will be skipped.</summary>
    public static int Blocks(RunContext context, Variant variant) => Missing(context, variant) is null ? Math.Max(1, variant.Blocks(context)) : 1;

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
            var marks = BreakMarks.Of(context, variant);
            var writer = new ResultWriter(variant.Measure, variant.Name, block ?? Block.Whole)
            {
                Breaks = [.. marks.Where(mark => mark.Topic == NoticeTopic.DeclaredBreak).Select(mark => mark.Periods[0].Quarter)],
                Failures = [.. context.Data.Notices.Where(notice => notice.Topic is NoticeTopic.Failure or NoticeTopic.SmallFailures)],
            };
            variant.Compute(context, writer);
            writer.Add(RiskNeutralMark.Inherited(context, variant));
            if (Leads(context, variant))
            {
                MainMovers.Write(context, variant, writer);
            }

            var result = writer.Finish();
            List<Notice> notices = [.. result.Notices, .. BreakMarks.In(result, marks), .. HeadlineMoves.Doubts(context, variant, result, writer.Compared)];
            return FirmNames.Of(context).Apply(result with { Notices = notices });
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
        foreach (var stage in variants.GroupBy(variant => variant.Stage).OrderBy(stage => stage.Key))
        {
            results.AddRange(RunStage(context.WithEarlier(new ResultSet(results)), [.. stage], finished));
        }

        return new ResultSet(results);
    }

    /// <summary>Whether it is the first of its measure's variants that has its inputs, and so as a rule the one that page one shows.</summary>
    internal static bool Leads(RunContext context, Variant variant) =>
        Catalog.FindMeasure(variant.Measure)?.Variants.FirstOrDefault(one => Missing(context, one) is null)?.Name == variant.Name;

    private static VariantResult[] RunStage(RunContext context, List<Variant> variants, Action<VariantResult, Exception?>? finished)
    {
        var results = new VariantResult[variants.Count];
        var refusals = new ExceptionDispatchInfo?[variants.Count];
        var inOrder = Partitioner.Create(Enumerable.Range(0, variants.Count), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(inOrder, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, (index, loop) =>
        {
            Exception? fault = null;
            try
            {
                results[index] = Run(context, variants[index]);
            }
            catch (Exception error) when (Cause(error) is InputException or SettingsException)
            {
                refusals[index] = ExceptionDispatchInfo.Capture(Cause(error));
                loop.Break();
                return;
            }
            catch (Exception error) when (Cause(error) is not OutOfMemoryException)
            {
                fault = Cause(error);
                results[index] = VariantResult.Failed(variants[index].Measure, variants[index].Name, fault.Message);
            }

            finished?.Invoke(results[index], fault);
        });
        Array.Find(refusals, refusal => refusal is not null)?.Throw();
        return results;
    }

    /// <summary>A variant's own parallel loop wraps what it throws.</summary>
    private static Exception Cause(Exception error) => error is AggregateException wrapped ? wrapped.Flatten().InnerExceptions[0] : error;

    private static string? Missing(RunContext context, Variant variant) =>
        variant.Needs.Where(need => !need.IsMetBy(context.Data)).ToList() is [_, ..] missing ? $"Supply {string.Join("; ", missing)}." : null;
}
