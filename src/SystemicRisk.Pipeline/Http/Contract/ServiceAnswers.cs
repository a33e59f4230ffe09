using SystemicRisk.Pipeline.Configuration;

namespace SystemicRisk.Pipeline.Http;

internal sealed record HealthAnswer(string Status);

internal sealed record ChecksAnswer(bool Ok, IEnumerable<CheckAnswer> Checks);

internal sealed record CheckAnswer(string Name, bool Ok, string Detail, string? Remedy);

internal sealed record RecipientsAnswer(IReadOnlyList<RecipientList> Lists, IReadOnlyList<string> Operators, bool Outbox);

internal sealed record AssetClassesAnswer(IEnumerable<AssetClassAnswer> Classes);

internal sealed record AssetClassAnswer(string Name, string Title);
