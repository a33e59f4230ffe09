namespace SystemicRisk.Sources.Data;

/// <summary>Holding companies that own each other file one balance sheet several times, and it must count once.</summary>
internal static class NestedFilers
{
    /// <summary>Of filers with equal assets and liabilities, keeps the lowest tier (BHCK9802), then the lowest RSSD id.</summary>
    /// <param name="filings">In order of RSSD id.</param>
    /// <param name="quarter">Their quarter.</param>
    /// <param name="notices">Takes a notice where any is left out.</param>
    public static List<Filing> KeepTop(List<Filing> filings, Quarter quarter, List<Notice> notices)
    {
        var top = filings
            .GroupBy(filing => (filing["BHCK2170"], filing["BHCK2948"]))
            .Select(same => same.MinBy(filing => filing.Reported("BHCK9802") ?? double.MaxValue)!)
            .ToHashSet();
        if (top.Count < filings.Count)
        {
            var nested = filings.Where(filing => !top.Contains(filing)).Select(filing => new NoticeFirm(filing.Rssd, filing.Name));
            notices.Add(new(NoticeKind.DataQuality, Notice.NestedFilers, [quarter]) { Topic = NoticeTopic.NestedFilers, Firms = [.. nested] });
        }

        return filings.FindAll(top.Contains);
    }
}
