namespace SystemicRisk.Sources;

/// <summary>What a notice is about. Code acts on this, never on the wording. The names are stored and never change.</summary>
public enum NoticeTopic
{
    /// <summary>Nothing that code needs to tell apart.</summary>
    General,

    /// <summary>Holding companies that file one balance sheet count once. Nearly every quarter has it.</summary>
    NestedFilers,

    /// <summary>A later file gives other values than an earlier one.</summary>
    Revision,

    /// <summary>One firm's figure jumps as a wrong unit would make it.</summary>
    UnitJump,

    /// <summary>A large firm of the period before is gone.</summary>
    FirmExit,

    /// <summary>A large firm is still there, but no longer has a default probability.</summary>
    LostProbability,

    /// <summary>Firms are in the inputs but not in a figure.</summary>
    FirmsLeftOut,

    /// <summary>Large firms, or many small ones, enter or leave a figure's sample. Charts mark the period.</summary>
    SampleChange,

    /// <summary>A large firm's balance sheet jumps, which moves a figure without any change in risk. Charts mark the period.</summary>
    BookJump,

    /// <summary>Connectivity is so high that the bound on losses is undefined.</summary>
    UnboundedLosses,

    /// <summary>The figure grows with the system's nominal size, so it has no place in its own history.</summary>
    NominalDrift,

    /// <summary>A firm is in the latest figure although it went bankrupt before the period's end.</summary>
    Bankruptcy,

    /// <summary>A figure needs a longer history than the inputs have.</summary>
    ShortHistory,

    /// <summary>It concerns a what-if scenario of a fire sale, and not the benchmark.</summary>
    Scenario,

    /// <summary>It concerns the capital ratios of a Granger network, and not its links.</summary>
    CapitalRatio,

    /// <summary>Too many firms are missing from one source, so the quarter is a gap in it. The quarter may follow the one reported.</summary>
    IncompleteQuarter,

    /// <summary>A file, or a large firm's figure, may be in the wrong unit.</summary>
    DoubtfulUnit,

    /// <summary>A large firm is gone from a source, and no input says why. Where one does, the topic is <see cref="FirmExit"/>.</summary>
    UnexplainedExit,

    /// <summary>A file looks cut short, or lacks data that the file it replaces had.</summary>
    LostData,

    /// <summary>Default probabilities come from CDS spreads or are otherwise risk-neutral, and so lie above real-world ones.</summary>
    RiskNeutral,

    /// <summary>Firms were linked to FR Y-9C filers by the evidence of their balance sheets.</summary>
    AutomaticLink,

    /// <summary>A firm may be an FR Y-9C filer, but the evidence is too weak to link it.</summary>
    SuggestedLink,

    /// <summary>A release of the Financial Accounts lacks series that a mapping names.</summary>
    MissingSeries,

    /// <summary>A source's new figures are exactly those of an earlier date.</summary>
    RepeatedData,

    /// <summary>A figure loses the firms' order from one row to the next.</summary>
    LostOrder,

    /// <summary>A file has rows that are dated after today.</summary>
    FutureDate,

    /// <summary>Synthetic and real inputs are in one run.</summary>
    MixedWithSynthetic,

    /// <summary>A large firm's balance sheet fails an identity, or has an impossible figure.</summary>
    BrokenBooks,

    /// <summary>A source, a large firm's figure or a headline moves far and suddenly, and no other source shows it.</summary>
    UnwitnessedMove,

    /// <summary>A figure differs from the one that an earlier report gave for the same period.</summary>
    Restatement,

    /// <summary>It differs greatly, and no declared change explains that.</summary>
    LargeRestatement,

    /// <summary>A large firm is gone, and another has grown by about its size.</summary>
    LikelyMerger,

    /// <summary>The user has declared a change of vendor or model. Figures do not compare across it, and charts mark the period.</summary>
    DeclaredBreak,

    /// <summary>The same, where the earlier quarters were supplied anew, and so do compare.</summary>
    NewHistory,

    /// <summary>Some filers' parts do not add up to their totals, but not so as to raise a doubt.</summary>
    FailedIdentity,

    /// <summary>A firm or bank that is worth naming failed, in the notice's month. A bank's notice also has the holding company that went with it.</summary>
    Failure,

    /// <summary>The other firms and banks that failed in the report quarter.</summary>
    SmallFailures,

    /// <summary>A large bank was bought: by the list of failures, or as another has grown by about its size.</summary>
    Acquisition,
}
