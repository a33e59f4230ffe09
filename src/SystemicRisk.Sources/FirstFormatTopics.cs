namespace SystemicRisk.Sources;

/// <summary>Format 1 stored notices without a topic. Its wording is fixed for ever, so the topic can be told from that.</summary>
public static class FirstFormatTopics
{
    /// <summary>The notice with the topic that it would be given today. Its firms stay in its text alone.</summary>
    public static Notice Restore(Notice notice) => notice with { Topic = TopicOf(notice.Text) };

    private static NoticeTopic TopicOf(string text)
    {
        bool Begins(string words) => text.StartsWith(words, StringComparison.Ordinal);
        bool Has(string words) => text.Contains(words, StringComparison.Ordinal);

        return text switch
        {
            Notice.NestedFilers => NoticeTopic.NestedFilers,
            _ when Begins("In the scenario ") => NoticeTopic.Scenario,
            _ when Begins("Among the 20 largest firms of ") => Has(", gone from the ") ? NoticeTopic.FirmExit : NoticeTopic.LostProbability,
            _ when Begins("Price impacts are constant in nominal terms") => NoticeTopic.NominalDrift,
            _ when Begins("The bound is undefined") => NoticeTopic.UnboundedLosses,
            _ when Has("the figure before it. Check the unit.") => NoticeTopic.UnitJump,
            _ when Has("capital ratio") => NoticeTopic.CapitalRatio,
            _ => NoticeTopic.General,
        };
    }
}
