namespace SystemicRisk.Sources.Checks;

/// <summary>Makes the notices of the checks.</summary>
internal static class Doubts
{
    /// <summary>A whole file's unit bears on every history, so it has no period.</summary>
    public static Notice OfUnit(string text, params string[] tables) => new(NoticeKind.DataQuality, text) { Topic = NoticeTopic.DoubtfulUnit, Tables = tables };

    public static Notice In(Quarter quarter, NoticeTopic topic, string text, IEnumerable<Party> firms, params InputKind[] sources) =>
        new(NoticeKind.DataQuality, text, [quarter]) { Topic = topic, Firms = [.. firms.Select(firm => firm.InNotice)], Sources = sources };

    /// <summary>What a kind of file has rows for, in the plural.</summary>
    public static string Parties(InputKind kind) => kind switch
    {
        InputKind.FinancialAccounts or InputKind.Series or InputKind.Market => "series",
        InputKind.Repo => "dealers",
        _ => "firms",
    };
}
