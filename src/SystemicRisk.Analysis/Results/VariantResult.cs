using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>The numbers are stored and never change.</summary>
public enum VariantStatus
{
    Completed = 0,
    Skipped = 1,
    Failed = 2,
}

/// <summary>All that one variant produced.</summary>
/// <param name="Measure">The measure's name.</param>
/// <param name="Variant">The variant's name.</param>
/// <param name="Status">How it ended.</param>
/// <param name="Reason">Why it was skipped or failed.</param>
/// <param name="Rows">Its numbers.</param>
/// <param name="Notices">What it assumed, distrusted or could not define.</param>
/// <param name="Names">Names for people, by entity.</param>
/// <param name="FirmKeys">The entities that are firms, each with a key that is the same for one firm in every measure.</param>
public sealed record VariantResult(
    string Measure,
    string Variant,
    VariantStatus Status,
    string? Reason,
    ResultRows Rows,
    IReadOnlyList<Notice> Notices,
    IReadOnlyDictionary<string, string> Names,
    IReadOnlyDictionary<string, string> FirmKeys)
{
    public const int FormatVersion = 2;

    private const string Magic = "SRVR";

    public string Key => $"{Measure}:{Variant}";

    public static VariantResult Skipped(string measure, string variant, string reason) =>
        new ResultWriter(measure, variant).Finish() with { Status = VariantStatus.Skipped, Reason = reason };

    public static VariantResult Failed(string measure, string variant, string reason) =>
        Skipped(measure, variant, reason) with { Status = VariantStatus.Failed };

    /// <summary>Joins the blocks of one variant, given in order. One failed block fails it; skipped blocks skip it only if all are.</summary>
    public static VariantResult Combine(IReadOnlyList<VariantResult> blocks)
    {
        var completed = blocks.Where(block => block.Status == VariantStatus.Completed).ToList();
        if (blocks.Count == 1 || completed.Count == 0 || blocks.Any(block => block.Status == VariantStatus.Failed))
        {
            return blocks.MaxBy(block => block.Status)!;
        }

        var writer = new ResultWriter(blocks[0].Measure, blocks[0].Variant);
        foreach (var block in completed)
        {
            writer.Add(block.Notices);
            foreach (var row in block.Rows)
            {
                writer.Add(row.Period, row.Entity, row.Metric, row.Value);
            }

            foreach (var (entity, name) in block.Names)
            {
                if (block.FirmKeys.TryGetValue(entity, out string? key))
                {
                    writer.Firm(entity, name, key);
                }
                else
                {
                    writer.Name(entity, name);
                }
            }
        }

        return writer.Finish();
    }

    /// <exception cref="InvalidDataException">The stream is not a stored result, or comes from a later release.</exception>
    public static VariantResult Read(Stream input)
    {
        using var reader = StoredForm.Open(input, Magic, FormatVersion, "result", out int version);
        return new VariantResult(
            reader.ReadString(),
            reader.ReadString(),
            (VariantStatus)reader.ReadInt32(),
            reader.ReadString() is [_, ..] reason ? reason : null,
            ResultRows.Read(reader),
            reader.ReadNotices(version),
            reader.ReadTexts(),
            reader.ReadTexts());
    }

    public void Write(Stream output)
    {
        using var writer = StoredForm.Begin(output, Magic, FormatVersion);
        writer.Write(Measure);
        writer.Write(Variant);
        writer.Write((int)Status);
        writer.Write(Reason ?? "");
        Rows.Write(writer);
        writer.WriteNoticesWithTopics(Notices);
        writer.WriteTexts(Names);
        writer.WriteTexts(FirmKeys);
    }

    /// <summary>Null where there is no such row.</summary>
    public double? Value(Period period, string metric, string entity = Entities.System) => Rows.Value(period, entity, metric);

    /// <summary>One metric of one entity over time. Periods without a row are absent, so there may be gaps.</summary>
    public IReadOnlyList<(Period Period, double Value)> Series(string metric, string entity = Entities.System) => Rows.Series(entity, metric);

    /// <summary>One metric of every entity in one period, in order of entity.</summary>
    public IReadOnlyList<(string Entity, double Value)> CrossSection(Period period, string metric) => Rows.CrossSection(period, metric);

    /// <inheritdoc cref="Value(Period, string, string)"/>
    public double? Value(Period period, Metric metric, string entity = Entities.System) => Value(period, metric.Name, entity);

    /// <inheritdoc cref="Series(string, string)"/>
    public IReadOnlyList<(Period Period, double Value)> Series(Metric metric, string entity = Entities.System) => Series(metric.Name, entity);

    /// <inheritdoc cref="CrossSection(Period, string)"/>
    public IReadOnlyList<(string Entity, double Value)> CrossSection(Period period, Metric metric) => CrossSection(period, metric.Name);

    public bool IsFirm(string entity) => FirmKeys.ContainsKey(entity);

    /// <summary>The entity's name for people, else the entity itself.</summary>
    public string NameOf(string entity) => Names.GetValueOrDefault(entity, entity);
}
