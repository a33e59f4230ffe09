using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Review;

/// <summary>Tells the operators of a quarter whose report the stakeholders should have had by now.</summary>
internal sealed class Overdue(
    Arrivals arrivals, Registrar registrar, OperatorMail operators, MailStore mail, AddressBook addresses, AnalysisSetup setup, IOptions<PipelineOptions> options,
    TimeProvider clock)
{
    /// <summary>The notice, for those who have yet to get it. Nothing is overdue before the first file, while files are coming, or with nobody to tell.</summary>
    public async Task<IReadOnlyList<Envelope>> NoticeAsync()
    {
        if (!addresses.HasOperators || await arrivals.SurveyAsync() is not { IsChecked: true, Ledger: var ledger } || !arrivals.IsQuiet(ledger, uploading: null, caller: ""))
        {
            return [];
        }

        Register register = await registrar.ReadAsync();
        var quarters = new Quarters(ledger, setup.RequiredSources);
        Quarter latestDue = Quarters.EndedBy(clock.GetUtcNow().AddDays(-options.Value.OverdueDays));
        Quarter owed = quarters.Owed(register.Latest(quarters)?.Quarter) ?? latestDue;
        bool IsOnItsWay(RunState run) =>
            run.Quarter == owed && run.IsForEveryList() && register.StandingOf(run) is Standing.Computing or Standing.Waiting or Standing.Held or Standing.Sending;

        if (owed > latestDue || register.Runs.Any(IsOnItsWay))
        {
            return [];
        }

        IReadOnlyList<InputKind> lacking = quarters.Lacking(owed);
        return await mail.OpenAsync(await (lacking.Count > 0 ? operators.OverdueAsync(owed, lacking, latestDue) : operators.UnreportedAsync(owed, latestDue)));
    }
}
