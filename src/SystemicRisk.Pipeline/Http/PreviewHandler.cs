using Microsoft.AspNetCore.Http;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

/// <summary><c>POST /api/preview</c>: what an upload would be read as, given an answer to its question. It changes nothing.</summary>
internal sealed class PreviewHandler(DropStore drops, DropArchive archive, AnalysisSetup setup)
{
    private const int LongestText = 8192;
    private const int MostShown = 20;

    public async Task<IResult> PostAsync(HttpRequest request)
    {
        Dictionary<string, string?> body = JsonBody.Read(
            await RequestBody.ReadAsync(request, JsonBody.MostBytes),
            ["id", "about", "file", "answer"],
            new Dictionary<string, string?>(),
            (read, field) => new(read) { [field.Name] = JsonBody.Text(field, LongestText) });
        Ledger ledger = await drops.LedgerAsync();
        Drop drop = ledger.Find(body.GetValueOrDefault("id") ?? throw ApiException.BadField("id", "give the id of an upload."))?.Drop
            ?? throw new ApiException(StatusCodes.Status404NotFound, "There is no such upload, or it has not been read yet.");
        if (!await archive.Original(drop.Id).ExistsAsync())
        {
            throw ApiException.Conflict($"{Spelling.Clip(drop.Name)} was refused unopened, so nothing of it can be shown.");
        }

        About about = Statements(body, drop, ledger);
        try
        {
            return Answers.Json(Preview.Of(about, await archive.TryAsync(drop, setup.Templates.ReadOptions with { About = about }), drop.Name));
        }
        catch (InputException refusal)
        {
            return Answers.Json(new Preview(about.ToString()) { Refusal = Refusal.Of(refusal) });
        }
    }

    /// <summary>The statements given, or else those in force, with the answer added under the member that asked.</summary>
    private static About Statements(Dictionary<string, string?> body, Drop drop, Ledger ledger)
    {
        static About Checked(string field, Func<About> read)
        {
            try
            {
                return read();
            }
            catch (InputException refusal)
            {
                throw ApiException.BadField(field, refusal.Cause);
            }
        }

        string file = body.GetValueOrDefault("file") ?? drop.Name;
        string member = file.StartsWith(drop.Name, StringComparison.Ordinal)
            ? file[drop.Name.Length..].TrimStart('/')
            : throw ApiException.BadField("file", "must be the upload's name, or that of a file or sheet within it, as its refusal gives it.");
        About about = Checked("about", () => About.Parse(drop.Name + About.Ending, body.GetValueOrDefault("about") ?? ledger.AboutOf(drop.Name)));
        return body.GetValueOrDefault("answer") is { } answer ? Checked("answer", () => about.With(member, answer)) : about;
    }

    /// <param name="About">The text to upload as the <c>.about</c> file.</param>
    internal sealed record Preview(string About)
    {
        public Refusal? Refusal { get; init; }

        /// <summary>As <c>sysrisk inspect</c> prints it.</summary>
        public string? Read { get; init; }

        public IReadOnlyList<string> Columns { get; init; } = [];

        public IReadOnlyList<string> Notices { get; init; } = [];

        /// <exception cref="InputException">It holds nothing, or its amounts cannot be right.</exception>
        public static Preview Of(About about, ParsedDrop parsed, string name) => new(about.ToString())
        {
            Read = parsed.Tables.Count > 0 ? DropDescription.Of(parsed with { Tables = [.. parsed.Tables.Take(MostShown)] }) : throw Intake.NothingIn(name, parsed),
            Columns = [.. parsed.Tables.SelectMany(table => table.Columns).Select(column => column.ToString()).Distinct().Take(MostShown)],
            Notices = [.. InputChecks.DoubtsOf(parsed).Concat(parsed.Tables.SelectMany(table => table.Notices)).Select(notice => notice.ToString()).Distinct().Take(MostShown)],
        };
    }
}
