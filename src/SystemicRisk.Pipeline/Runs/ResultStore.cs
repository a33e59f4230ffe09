using System.Globalization;
using System.IO.Compression;
using System.Security.Cryptography;
using Azure;
using Azure.Data.Tables;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>How a variant ended, as can be told without unpacking its rows.</summary>
internal sealed record VariantSummary(string Measure, string Variant, VariantStatus Status, string? Reason)
{
    public string Key => $"{Measure}:{Variant}";

    /// <summary>The key of the first benchmark that failed, if any did.</summary>
    public static string? FailedBenchmark(IEnumerable<VariantSummary> variants) =>
        variants.FirstOrDefault(variant => variant.Status == VariantStatus.Failed && Catalog.IsBenchmark(variant.Measure, variant.Variant))?.Key;
}

/// <summary>
/// Results in Azure Tables, a partition per run. A run has millions of rows, so a variant's rows are packed and
/// compressed into a head entity and as many further parts as they need. The head is written last and never replaced:
/// a variant is there whole or not at all, with no need of a transaction, whose limit of 4 MiB a variant can exceed.
/// An older run's packed rows may have moved to the <see cref="ResultShelf"/>, which readers do not notice.
/// </summary>
internal sealed class ResultStore(StorageAccount storage)
{
    /// <summary>Half an entity's limit, which leaves room for Base64 on the wire and for the head's own columns.</summary>
    private const int PartBytes = TableLimits.EntityBytes / 2;

    private const int MostFigures = 200;
    private const string HeadPrefix = "variant_";

    private static readonly string[] SummaryColumns = [StoredFormat.Property, "Measure", "Variant", "Status", "Reason"];

    private readonly TableClient _table = storage.ResultTable;
    private readonly ResultShelf _shelf = new(storage);

    /// <summary>The first result stored for a variant stands.</summary>
    public async Task AddAsync(string runId, VariantResult result)
    {
        byte[] packed = await Compute.RunAsync(() => Pack(result));
        string hash = Convert.ToHexStringLower(SHA256.HashData(packed));
        byte[][] parts = [.. packed.Chunk(PartBytes)];
        for (int part = 1; part < parts.Length; part++)
        {
            await _table.UpsertEntityAsync(TableLimits.Checked(Entity(runId, PartKey(hash, part), parts[part])), TableUpdateMode.Replace);
        }

        TableEntity head = Entity(runId, HeadKey(result.Key), parts[0]);
        head["Measure"] = result.Measure;
        head["Variant"] = result.Variant;
        head["Status"] = result.Status.ToString();
        head["Reason"] = Excerpt.Of(result.Reason ?? "");
        head["Rows"] = result.Rows.Count;
        head["Parts"] = parts.Length;
        head["Sha256"] = hash;
        AddLatestFigures(head, result.Rows);
        try
        {
            await _table.AddEntityAsync(TableLimits.Checked(head));
        }
        catch (RequestFailedException taken) when (taken.Status == 409)
        {
            // An earlier attempt got this far.
        }
    }

    public async Task<bool> HasAsync(string runId, string variantKey) =>
        (await _table.GetEntityIfExistsAsync<TableEntity>(runId, HeadKey(variantKey), [StoredFormat.Property])).HasValue;

    /// <summary>The variants that have ended, in catalog order.</summary>
    public async Task<IReadOnlyList<VariantSummary>> ListAsync(string runId)
    {
        string filter = TableClient.CreateQueryFilter($"PartitionKey eq {runId} and RowKey gt {HeadPrefix}");
        List<VariantSummary> inTable = await _table.QueryAsync<TableEntity>(filter, select: SummaryColumns)
            .Select(head => CheckFormat(head, runId))
            .Select(head => new VariantSummary(
                head.GetString("Measure"),
                head.GetString("Variant"),
                Enum.Parse<VariantStatus>(head.GetString("Status")),
                head.GetString("Reason") is [_, ..] reason ? reason : null))
            .OrderBy(summary => summary.Key, Catalog.KeyOrder)
            .ToListAsync();

        // The shelf is whole before the first entity goes, so looking at it second cannot give half a run.
        return await _shelf.IndexAsync(runId) is { } shelved ? [.. shelved.Select(variant => variant.Summary)] : inTable;
    }

    public async Task<VariantResult> GetAsync(string runId, string variantKey)
    {
        using var unpacked = new BufferedStream(new BrotliStream(new MemoryStream((await PackedAsync(runId, variantKey)).Bytes), CompressionMode.Decompress));
        return VariantResult.Read(unpacked);
    }

    public async Task<ResultSet> GetAsync(string runId, IEnumerable<string> variantKeys)
    {
        string[] keys = [.. variantKeys];
        var results = new VariantResult[keys.Length];
        await Parallel.ForAsync(0, keys.Length, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (index, _) =>
            results[index] = await GetAsync(runId, keys[index]));
        return new(results);
    }

    public async Task<ResultSet> GetAllAsync(string runId) => await GetAsync(runId, (await ListAsync(runId)).Select(variant => variant.Key));

    /// <summary>Moves a finished run's rows to the shelf. It can be cut off at any point and begun again.</summary>
    /// <param name="runId">The run.</param>
    /// <param name="keepFigures">Whether each head stays, without its rows.</param>
    public async Task ShelveAsync(string runId, bool keepFigures)
    {
        if (await _shelf.IndexAsync(runId) is null)
        {
            List<(VariantSummary, byte[], string)> variants = [];
            foreach (VariantSummary variant in await ListAsync(runId))
            {
                (byte[] packed, string hash) = await PackedAsync(runId, variant.Key);
                variants.Add((variant, packed, hash));
            }

            await _shelf.WriteAsync(runId, variants);
        }

        foreach (string row in await RowKeysAsync(runId))
        {
            await (keepFigures && row.StartsWith(HeadPrefix, StringComparison.Ordinal) ? StripAsync(runId, row) : _table.DeleteEntityAsync(runId, row));
        }
    }

    public async Task DeleteAsync(string runId)
    {
        foreach (string row in await RowKeysAsync(runId))
        {
            await _table.DeleteEntityAsync(runId, row);
        }
    }

    private async Task<List<string>> RowKeysAsync(string runId) =>
        await _table.QueryAsync<TableEntity>(TableClient.CreateQueryFilter($"PartitionKey eq {runId}"), select: [nameof(TableEntity.RowKey)]).Select(entity => entity.RowKey).ToListAsync();

    private async Task StripAsync(string runId, string row)
    {
        TableEntity head = await _table.GetEntityAsync<TableEntity>(runId, row);
        head.Keys.Where(column => column.StartsWith("Data", StringComparison.Ordinal)).ToList().ForEach(column => head.Remove(column));
        (head["Parts"], head[StoredFormat.Property]) = (0, StoredFormat.Version);
        await _table.UpsertEntityAsync(head, TableUpdateMode.Replace);
    }

    private async Task<(byte[] Bytes, string Sha256)> PackedAsync(string runId, string variantKey)
    {
        (byte[] Bytes, string Sha256)? packed = await FromTableAsync(runId, variantKey);
        if (packed is null && (await _shelf.IndexAsync(runId))?.FirstOrDefault(variant => variant.Summary.Key == variantKey) is { } shelved)
        {
            packed = (await _shelf.ReadAsync(runId, shelved), shelved.Sha256);
        }

        return packed is var (bytes, hash) && Convert.ToHexStringLower(SHA256.HashData(bytes)) == hash
            ? (bytes, hash)
            : throw new InvalidDataException($"The stored rows of {variantKey} in run {runId} {(packed is null ? "are missing" : "do not match their hash")}.");
    }

    /// <summary>Null where the rows have left the table, or are leaving it.</summary>
    private async Task<(byte[] Bytes, string Sha256)?> FromTableAsync(string runId, string variantKey)
    {
        async Task<TableEntity?> FindAsync(string row) => await _table.GetEntityIfExistsAsync<TableEntity>(runId, row) is { HasValue: true } found ? found.Value : null;

        if (await FindAsync(HeadKey(variantKey)) is not { } head || CheckFormat(head, runId).GetInt32("Parts") is not (> 0 and int parts))
        {
            return null;
        }

        string hash = head.GetString("Sha256");
        using var packed = new MemoryStream();
        for (int part = 0; part < parts; part++)
        {
            if ((part == 0 ? head : await FindAsync(PartKey(hash, part))) is not { } entity)
            {
                return null;
            }

            for (int column = 0; entity.GetBinary($"Data{column}") is { } bytes; column++)
            {
                packed.Write(bytes);
            }
        }

        return (packed.ToArray(), hash);
    }

    private static string HeadKey(string variantKey) => HeadPrefix + string.Join('_', variantKey.Split(':', 2).Select(TableLimits.Escape));

    /// <summary>Sorts before every head. Keyed by content, so two attempts that differ cannot mix their parts.</summary>
    private static string PartKey(string hash, int part) => string.Create(CultureInfo.InvariantCulture, $"part_{hash}_{part:d5}");

    private static TableEntity CheckFormat(TableEntity entity, string runId)
    {
        StoredFormat.Check(entity.GetInt32(StoredFormat.Property), $"A result of run {runId}");
        return entity;
    }

    private static TableEntity Entity(string runId, string rowKey, byte[] part)
    {
        var entity = new TableEntity(runId, rowKey) { [StoredFormat.Property] = StoredFormat.Version };
        foreach ((int column, byte[] bytes) in part.Chunk(TableLimits.PropertyBytes).Index())
        {
            entity[$"Data{column}"] = bytes;
        }

        return entity;
    }

    /// <summary>The system's latest figures as plain columns, for those who read the table with other tools.</summary>
    private static void AddLatestFigures(TableEntity head, ResultRows rows)
    {
        if (rows.Periods is [.., var latest])
        {
            head["Period"] = latest.ToString();
            static bool IsColumnName(string metric) => metric.Length < 200 && metric.All(c => char.IsAsciiLetterOrDigit(c) || c == '_');
            foreach (ResultRow row in rows.In(latest).Where(row => row.Entity == Entities.System && IsColumnName(row.Metric)).Take(MostFigures))
            {
                head[$"system_{row.Metric}"] = row.Value;
            }
        }
    }

    private static byte[] Pack(VariantResult result)
    {
        using var packed = new MemoryStream();
        using (var packer = new BufferedStream(new BrotliStream(packed, new BrotliCompressionOptions { Quality = 3 })))
        {
            result.Write(packer);
        }

        return packed.ToArray();
    }
}
