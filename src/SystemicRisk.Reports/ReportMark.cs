namespace SystemicRisk.Reports;

/// <summary>Why a run's figures are not those of the report that stands. Whatever is made from them says so.</summary>
public enum ReportMark
{
    Synthetic,
    Scenario,

    /// <summary>It was held for review, and has not been released.</summary>
    Draft,

    /// <summary>It has the official inputs and settings, but no stakeholder has been sent it.</summary>
    Unpublished,

    /// <summary>It was published, and a later report has other figures.</summary>
    Revised,
    Retracted,
}
