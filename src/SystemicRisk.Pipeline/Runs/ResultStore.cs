using System.Globalization;
using System.IO.Compression;
using System.Security.Cryptography;
using Azure;
using Azure.Data.Tables;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>
/// Results in Azure Tables, a partition per run. A run has millions of rows, so a variant's rows are packed and
/// compressed into a head entity and as many further parts as they need. The head is written last and never replaced:
/// a variant is there whole or not at all, with no need of a transaction, whose limit of 4 MiB a variant can exceed.
/// A result that was taken from an earlier run has a head without rows, which names that run.
/// An older run's packed rows may have moved to the <see cref="ResultShelf"/>. Readers notice neither.
/// </summary>
internal sealed class ResultStore(StorageAccount storage, RecentResults? recent = null)
{
    /// <summary>Half an entity's limit, which leaves room for Base64 on the wire and for the head's own columns.</summary>
    private const int PartBytes = TableLimits.EntityBytes / 2;

    private const int MostFigures = 200;
    private const string HeadPrefix = "variant_";

    private static readonly string[] HeadColumns = [StoredFormat.Property, "Measure", "Variant", "Status", "Reason", "Sha256", "RowsIn", "Key"];

    private readonly TableClient _table = storage.ResultTable;
    private readonly ResultShelf _shelf = new(storage);

    /// <summary>The first result stored for a variant stands.</summary>
    /// <param name="runId">The run.</param>
    /// <param name="result">What to store.</param>
    /// <param name="key">Under which later runs may take it.</param>
    public async Task AddAsync(string runId, VariantResult result, string? key = null)
    {
        byte[] packed = await Compute.RunAsync(() => Pack(result));
        string hash = Convert.ToHexStringLower(SHA256.HashData(packed));
        byte[][] parts = [.. packed.Chunk(PartBytes)];
        await Parallel.ForAsync(1, parts.Length, async (part, cancel) =>
            await _table.UpsertEntityAsync(TableLimits.Checked(Entity(runId, PartKey(hash, part), parts[part])), TableUpdateMode.Replace, cancel));

        TableEntity head = Entity(runId, HeadKey(result.Key), parts[0]);
        head["Parts"] = parts.Length;
        await AddHeadAsync(head, result, hash, key);
    }

    /// <summary>Gives a run an earlier run's result. The rows are read, and so known to be sound, but they are not stored again.</summary>
    /// <exception cref="InvalidDataException">They are missing or damaged.</exception>
    public async Task TakeAsync(string runId, ResultHead earlier)
    {
        VariantResult result = await GetAsync(earlier);
        TableEntity head = Entity(runId, HeadKey(result.Key), []);
        (head["Parts"], head["RowsIn"]) = (0, earlier.RowsIn);
        await AddHeadAsync(head, result, earlier.Sha256, earlier.Key);
    }

    public async Task<bool> HasAsync(string runId, string variantKey) =>
        (await _table.GetEntityIfExistsAsync<TableEntity>(runId, HeadKey(variantKey), [StoredFormat.Property])).HasValue;

    /// <summary>The variants that have ended, in catalog order.</summary>
    public async Task<IReadOnlyList<VariantSummary>> ListAsync(string runId) => [.. (await HeadsAsync(runId)).Select(head => head.Summary)];

    /// <inheritdoc cref="ListAsync"/>
    public async Task<IReadOnlyList<ResultHead>> HeadsAsync(string runId)
    {
        string filter = TableClient.CreateQueryFilter($"PartitionKey eq {runId} and RowKey gt {HeadPrefix}");
        List<ResultHead> inTable = await _table.QueryAsync<TableEntity>(filter, select: HeadColumns)
            .Select(head => HeadOf(CheckFormat(head, runId), runId))
            .OrderBy(head => head.Summary.Key, Catalog.KeyOrder)
            .ToListAsync();

        // The shelf is whole before the first entity goes, so looking at it second cannot give half a run.
        return await _shelf.IndexAsync(runId) is { } shelved ? [.. shelved.Select(variant => new ResultHead(variant.Summary, variant.Sha256, runId, variant.Key))] : inTable;
    }

    public async Task<VariantResult> GetAsync(string runId, string variantKey) => (await GetAsync(runId, [variantKey])).Single();

    public async Task<ResultSet> GetAsync(string runId, IEnumerable<string> variantKeys)
    {
        List<string> keys = [.. variantKeys];
        var heads = keys.Count == 0 ? [] : (await HeadsAsync(runId)).ToDictionary(head => head.Summary.Key);
        return await GetAsync(keys.ConvertAll(key => heads.GetValueOrDefault(key) ?? throw Unreadable(runId, key, "are missing")));
    }

    public async Task<ResultSet> GetAllAsync(string runId) => await GetAsync(await HeadsAsync(runId));

    public async Task<VariantResult> GetAsync(ResultHead head)
    {
        if (recent?.Find(head.Sha256) is { } held)
        {
            return held;
        }

        using var unpacked = new BufferedStream(new BrotliStream(new MemoryStream(await PackedAsync(head)), CompressionMode.Decompress));
        return VariantResult.Read(unpacked);
    }

    /// <summary>Moves a finished run's rows to the shelf. It can be cut off at any point and begun again.</summary>
    /// <param name="runId">The run.</param>
    /// <param name="keepFigures">Whether each head stays, without its rows.</param>
    public async Task ShelveAsync(string runId, bool keepFigures)
    {
        if (await _shelf.IndexAsync(runId) is null)
        {
            List<(ResultHead, byte[])> variants = [];
            foreach (ResultHead head in await HeadsAsync(runId))
            {
                variants.Add((head, await PackedAsync(head)));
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

    private async Task AddHeadAsync(TableEntity head, VariantResult result, string hash, string? key)
    {
        head["Measure"] = result.Measure;
        head["Variant"] = result.Variant;
        head["Status"] = result.Status.ToString();
        head["Reason"] = Excerpt.Of(result.Reason ?? "");
        head["Rows"] = result.Rows.Count;
        head["Sha256"] = hash;
        if (key is not null)
        {
            head["Key"] = key;
        }

        AddLatestFigures(head, result.Rows);
        try
        {
            await _table.AddEntityAsync(TableLimits.Checked(head));
            recent?.Keep(hash, result);
        }
        catch (RequestFailedException taken) when (taken.Status == 409)
        {
            // An earlier attempt got this far.
        }
    }

    private async Task<ResultSet> GetAsync(IReadOnlyList<ResultHead> heads)
    {
        var results = new VariantResult[heads.Count];
        await Parallel.ForAsync(0, heads.Count, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (index, _) => results[index] = await GetAsync(heads[index]));
        return new(results);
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

    private async Task<byte[]> PackedAsync(ResultHead head)
    {
        (string runId, string variantKey) = (head.RowsIn, head.Summary.Key);
        byte[]? packed = await FromTableAsync(runId, variantKey);
        if (packed is null && (await _shelf.IndexAsync(runId))?.FirstOrDefault(variant => variant.Summary.Key == variantKey) is { } shelved)
        {
            packed = await _shelf.ReadAsync(runId, shelved);
        }

        return packed is not null && Convert.ToHexStringLower(SHA256.HashData(packed)) == head.Sha256
            ? packed
            : throw Unreadable(runId, variantKey, packed is null ? "are missing" : "do not match their hash");
    }

    /// <summary>Null where the rows have left the table, or are leaving it.</summary>
    private async Task<byte[]?> FromTableAsync(string runId, string variantKey)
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

        return packed.ToArray();
    }

    private static InvalidDataException Unreadable(string runId, string variantKey, string fault) => new($"The stored rows of {variantKey} in run {runId} {fault}.");

    private static ResultHead HeadOf(TableEntity head, string runId)
    {
        string? reason = head.GetString("Reason") is [_, ..] given ? given : null;
        var summary = new VariantSummary(head.GetString("Measure"), head.GetString("Variant"), Enum.Parse<VariantStatus>(head.GetString("Status")), reason);
        return new(summary, head.GetString("Sha256"), head.GetString("RowsIn") ?? runId, head.GetString("Key"));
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
        using (var packer = new BufferedStream(new BrotliStream(packed, new BrotliCompressionOptions { Quality = 2 })))
        {
            result.Write(packer);
        }

        return packed.ToArray();
    }
}
