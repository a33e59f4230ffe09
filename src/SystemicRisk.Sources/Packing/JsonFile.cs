using System.Text.Json;
using SystemicRisk.Sources.Readers;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Packing;

/// <summary>Reads records in JSON: the FDIC's answer, with its rows under <c>data[].data</c>; a list of objects; or one object to a line.</summary>
internal static class JsonFile
{
    private static readonly string[] ListNames = ["data", "observations", "results", "records", "rows"];

    /// <summary>A title in brackets begins a text file too, so the second token must fit as well.</summary>
    public static bool Begins(Func<Stream> open, byte[] head)
    {
        using var text = CellText.Open(open, head);
        byte[] first = new byte[256];
        int length = text.ReadAtLeast(first, first.Length, throwOnEndOfStream: false);
        return first.Take(length).Where(next => next > ' ').Take(2).ToArray() is [(byte)'{', (byte)'"' or (byte)'}'] or [(byte)'[', (byte)'{' or (byte)']'];
    }

    public static List<ParsedTable> Read(string name, Func<Stream> open, byte[] head, Budget budget)
    {
        var documents = Parse(name, open, head, budget.Limits.WorkbookTextBytes);
        var records = documents.SelectMany(document => RecordsOf(document, isOneOfSeveral: documents.Count > 1)).Select(Unwrapped).ToList();
        if (records.Count == 0 || !records.TrueForAll(record => record.ValueKind == JsonValueKind.Object))
        {
            throw new NothingToReadException("it is JSON without a list of records.");
        }

        if (records.FindIndex(record => record.EnumerateObject().DistinctBy(field => field.Name).Count() < record.GetPropertyCount()) is >= 0 and var twice)
        {
            throw new InputException(name, $"record {twice + 1:N0} has two fields of one name. If it was downloaded, download it again.");
        }

        // The FDIC leaves a field out of a record that has no value for it, and adds an ID of its own making.
        bool isFdic = documents[0].ValueKind == JsonValueKind.Object && documents[0].TryGetProperty("meta", out _);
        string[] names = [.. records.SelectMany(record => record.EnumerateObject()).Select(field => field.Name).Distinct().Where(field => !(isFdic && field == "ID")).Take(budget.Limits.Columns + 1)];
        Cell[] Cells(JsonElement record) => Array.ConvertAll(names, field => record.TryGetProperty(field, out var value) ? CellOf(value) : new Cell("", false));
        string? notice = Total(documents[0]) is { } total && total > records.Count
            ? $"It holds {records.Count:N0} of the {total:N0} records that answered its query. Unless the other pages are supplied too, sums over banks fall short."
            : null;
        return RecordRows.Read(name, records.Select(Cells).Prepend(Array.ConvertAll(names, field => new Cell(field, false))), budget, notice);
    }

    private static List<JsonElement> Parse(string name, Func<Stream> open, byte[] head, long limit)
    {
        using var text = new WatchedStream(CellText.Open(open, head), (_, position) =>
        {
            if (position > limit)
            {
                throw new InputException(name, $"the JSON is larger than the limit of {limit >> 20:N0} MiB. Save it as CSV or Parquet.");
            }
        });
        using var bytes = new MemoryStream();
        text.CopyTo(bytes);
        var options = new JsonReaderOptions { AllowMultipleValues = true, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
        var reader = new Utf8JsonReader(bytes.GetBuffer().AsSpan(0, (int)bytes.Length), options);
        var documents = new List<JsonElement>();
        try
        {
            while (reader.Read())
            {
                documents.Add(JsonElement.ParseValue(ref reader));
            }
        }
        catch (JsonException error)
        {
            throw new InputException(name, error.LineNumber + 1, $"{error.BytePositionInLine + 1}", "the JSON is damaged or cut short. If it was downloaded, download it again.");
        }

        return System.Text.Unicode.Utf8.IsValid(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)) ? documents : throw new InputException(name, "the JSON is not UTF-8. Save it as UTF-8.");
    }

    private static List<JsonElement> RecordsOf(JsonElement document, bool isOneOfSeveral)
    {
        var lists = document.ValueKind == JsonValueKind.Object ? ListNames.Select(list => document.TryGetProperty(list, out var found) ? found : default) : [document];
        var list = lists.FirstOrDefault(candidate => candidate.ValueKind == JsonValueKind.Array);
        return list.ValueKind == JsonValueKind.Array ? [.. list.EnumerateArray()] : isOneOfSeveral ? [document] : [];
    }

    private static JsonElement Unwrapped(JsonElement record) =>
        record.ValueKind == JsonValueKind.Object && record.TryGetProperty("data", out var inner) && inner.ValueKind == JsonValueKind.Object ? inner : record;

    private static long? Total(JsonElement document) =>
        document.ValueKind == JsonValueKind.Object && document.TryGetProperty("meta", out var meta) && meta.ValueKind == JsonValueKind.Object
            && meta.TryGetProperty("total", out var total) && total.ValueKind == JsonValueKind.Number && total.TryGetInt64(out long count) ? count : null;

    private static Cell CellOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => new Cell(value.GetString()!, false),
        JsonValueKind.Number => new Cell(value.GetRawText(), true),
        JsonValueKind.True or JsonValueKind.False => new Cell(value.GetRawText(), false),
        _ => new Cell("", false),
    };
}
