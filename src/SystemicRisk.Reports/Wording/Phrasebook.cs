using System.Text.RegularExpressions;
using Scriban;
using Scriban.Runtime;
using Scriban.Syntax;
using SystemicRisk.Analysis;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Wording;

/// <summary>
/// One file of wording under <c>templates/report</c>. A line <c>[key]</c> starts an entry, and a line that begins with <c>#</c> is a
/// comment. An entry is a Scriban template; its lines are joined, and an empty line starts a new paragraph.
/// A user's file needs only the entries that it changes.
/// </summary>
internal sealed partial class Phrasebook
{
    private readonly string _file;
    private readonly Dictionary<string, Entry> _entries;
    private readonly Dictionary<string, string> _keys = [];
    private readonly TemplateContext _context = new() { StrictVariables = true, EnableRelaxedMemberAccess = false };

    /// <exception cref="InputException">A user's entry has an unknown key, or is not a valid template.</exception>
    public Phrasebook(Templates templates, string name)
    {
        string path = $"report/{name}.txt";
        _file = $"templates/{path}";
        _entries = Parse(Templates.Default.Text(path));
        if (templates.Overrides.ContainsKey(path))
        {
            foreach (var (key, entry) in Parse(templates.Text(path)))
            {
                _entries[key] = _entries.ContainsKey(key) ? entry : throw new InputException(_file, entry.Line, null, Spelling.Unknown("entry", key, _entries.Keys));
                _ = entry.Template.Value;
            }
        }
    }

    /// <summary>An entry as one line. The properties of <paramref name="values"/> are its variables, in snake_case.</summary>
    public string this[string key, object? values = null]
    {
        get
        {
            string text = string.Join(' ', Paragraphs(key, values));
            _keys[text] = key;
            return text;
        }
    }

    /// <summary>A name from an input, on one line and short enough to leave room for the rest of a sentence.</summary>
    public static string InSentence(string name) => Spelling.Clip(Spaces().Replace(name, " ").Trim(), 60);

    /// <summary>The entry that last gave a text here, if one did.</summary>
    public string? KeyOf(string text) => _keys.GetValueOrDefault(text);

    public bool Has(string key) => _entries.ContainsKey(key);

    /// <exception cref="InputException">The entry is absent, or uses a variable that it is not given.</exception>
    public IReadOnlyList<string> Paragraphs(string key, object? values = null) =>
        [.. ParagraphBreak().Split(Render(key, values)).Select(Tidy).Where(text => text.Length > 0)];

    /// <summary>A refusal of what an entry says.</summary>
    public InputException Refuse(string key, string cause) => new(_file, _entries[key].Line, null, $"[{key}]: {cause}");

    [GeneratedRegex(@"^\[([\w.:-]+)\]\s*$")]
    private static partial Regex KeyLine();

    [GeneratedRegex(@"\n[ \t]*\n")]
    private static partial Regex ParagraphBreak();

    [GeneratedRegex(@"[ \p{Cc}\p{Zl}\p{Zp}]+")]
    private static partial Regex Spaces();

    [GeneratedRegex(@"(?<=\p{L}\.)\.(?= |$)")]
    private static partial Regex SecondStop();

    /// <summary>One line, and one full stop where a sentence ends in a name such as "Citigroup Inc."</summary>
    private static string Tidy(string text) => SecondStop().Replace(Spaces().Replace(text, " ").Trim(), "");

    private string Render(string key, object? values)
    {
        var entry = _entries.GetValueOrDefault(key) ?? throw new InputException(_file, $"there is no entry [{key}].");
        if (!entry.Text.Contains("{{", StringComparison.Ordinal))
        {
            return entry.Text;
        }

        var variables = new ScriptObject();
        variables.Import(values);
        _context.PushGlobal(variables);
        try
        {
            return entry.Template.Value.Render(_context);
        }
        catch (ScriptRuntimeException error)
        {
            string offered = variables.Count == 0 ? "none" : string.Join(", ", variables.Keys);
            throw new InputException(_file, entry.Line + 1 + error.Span.Start.Line, null, $"[{key}]: {error.OriginalMessage}. Its variables: {offered}.");
        }
        finally
        {
            _context.PopGlobal();
        }
    }

    private Dictionary<string, Entry> Parse(string text)
    {
        List<(string Key, int Line, List<string> Lines)> found = [];
        foreach (var (index, line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            if (KeyLine().Match(line) is { Success: true } match)
            {
                string key = match.Groups[1].Value;
                found.Add(found.Exists(entry => entry.Key == key) ? throw new InputException(_file, index + 1, null, $"[{key}] is given twice.") : (key, index + 1, []));
            }
            else if (!line.StartsWith('#') && found.Count > 0)
            {
                found[^1].Lines.Add(line);
            }
            else if (!line.StartsWith('#') && !string.IsNullOrWhiteSpace(line))
            {
                throw new InputException(_file, index + 1, null, "text must follow a line such as [title].");
            }
        }

        return found.ToDictionary(entry => entry.Key, entry => Define(entry.Key, entry.Line, string.Join('\n', entry.Lines)));
    }

    private Entry Define(string key, int line, string text) => new(line, text, new(() => Template.Parse(text) switch
    {
        { HasErrors: true } broken => throw new InputException(_file, line + 1 + broken.Messages[0].Span.Start.Line, null, $"[{key}]: {broken.Messages[0].Message}"),
        var template => template,
    }));

    private sealed record Entry(int Line, string Text, Lazy<Template> Template);
}
