using MimeKit;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Configuration;

/// <summary>People who get one edition of the report.</summary>
/// <param name="Name">The list's name.</param>
/// <param name="Addresses">Bare addresses, without repeats.</param>
/// <param name="Sections">Null for the whole report.</param>
internal sealed record RecipientList(string Name, IReadOnlyList<string> Addresses, IReadOnlyList<string>? Sections);

/// <summary>One address and its edition. Null sections are the whole report.</summary>
internal sealed record Stakeholder(string Address, IReadOnlyList<string>? Sections);

/// <summary>Everyone who may be mailed, checked once at start. No request can add to it.</summary>
internal sealed class AddressBook
{
    private const string Section = PipelineOptions.Section;

    public AddressBook(PipelineOptions options)
    {
        bool hasServer = !string.IsNullOrEmpty(options.Smtp.Host);
        From = options.From is { Length: > 0 } from ? from : "SystemicRisk <sysrisk@localhost>";
        if (Addresses($"{Section}__From", From).Count != 1 || (hasServer && string.IsNullOrEmpty(options.From)))
        {
            throw new ConfigurationException($"Set {Section}__From to the one address that messages come from.");
        }

        Lists = [.. options.Lists.OrderBy(list => list.Key, StringComparer.Ordinal).Select(list => Check(list.Key, list.Value))];
        Operators = Addresses($"{Section}__Operators", options.Operators);
        HasOperators = Operators.Count > 0;
        if (hasServer && Lists.Count == 0)
        {
            throw new ConfigurationException($"There is an SMTP server but nobody to mail. Set {Section}__Lists__NAME__To.");
        }

        // With nothing configured, the outbox shows what would have been sent.
        if (!hasServer)
        {
            Lists = Lists.Count > 0 ? Lists : [new("stakeholders", ["stakeholders@localhost"], null)];
            Operators = HasOperators ? Operators : ["operators@localhost"];
        }
    }

    public string From { get; }

    public IReadOnlyList<RecipientList> Lists { get; }

    public IReadOnlyList<string> Operators { get; }

    /// <summary>Whether the operators are real people and not the outbox's placeholder.</summary>
    public bool HasOperators { get; }

    /// <summary>The part of each list that names of lists and configured addresses choose. Null chooses everyone.</summary>
    public IEnumerable<RecipientList> Choose(IReadOnlyList<string>? chosen)
    {
        bool Named(string name) => chosen?.Contains(name, StringComparer.OrdinalIgnoreCase) ?? true;
        return Lists
            .Select(list => Named(list.Name) ? list : list with { Addresses = [.. list.Addresses.Where(Named)] })
            .Where(list => list.Addresses.Count > 0);
    }

    /// <summary>Each chosen address once. Someone on several lists gets the sections of all of them.</summary>
    public IEnumerable<Stakeholder> Stakeholders(IReadOnlyList<string>? chosen) => Choose(chosen)
        .SelectMany(list => list.Addresses, (list, address) => (Address: address, list.Sections))
        .GroupBy(entry => entry.Address, entry => entry.Sections, StringComparer.OrdinalIgnoreCase)
        .Select(lists => new Stakeholder(lists.Key, lists.Contains(null) ? null : [.. lists.SelectMany(sections => sections!).Distinct()]));

    private static RecipientList Check(string name, RecipientListOptions list)
    {
        string setting = $"{Section}__Lists__{name}";
        string[] sections = OptionsBinder.Items(list.Sections);
        if (sections.FirstOrDefault(section => !PdfReport.SectionNames.Contains(section)) is { } unknown)
        {
            throw new ConfigurationException($"{setting}__Sections: {Spelling.Unknown("section", unknown, PdfReport.SectionNames)}");
        }

        return Addresses($"{setting}__To", list.To) is [_, ..] addresses
            ? new(name, addresses, sections.Length > 0 ? sections : null)
            : throw new ConfigurationException($"{setting}__To must hold at least one address.");
    }

    private static List<string> Addresses(string setting, string? text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return [];
        }

        var strict = new ParserOptions { AllowAddressesWithoutDomain = false, AddressParserComplianceMode = RfcComplianceMode.Strict };
        try
        {
            return [.. InternetAddressList.Parse(strict, text.Replace(';', ',')).Mailboxes.Select(mailbox => mailbox.Address).Distinct(StringComparer.OrdinalIgnoreCase)];
        }
        catch (ParseException fault)
        {
            throw new ConfigurationException($"{setting} is not a list of addresses: {fault.Message}.");
        }
    }
}
