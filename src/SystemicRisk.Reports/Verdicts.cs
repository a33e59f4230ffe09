using SystemicRisk.Analysis;
using SystemicRisk.Reports.Composition;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports;

public static class Verdicts
{
    /// <summary>The two readings and the opening lines of the run's page one.</summary>
    /// <exception cref="InputException">A wording template is refused.</exception>
    public static RunVerdict Of(RunRecord run) => new Verdict(new Edition(run, null)).ToRecord();
}
