using SystemicRisk.Analysis.Banking;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Nvi;

/// <summary>The changes of sample that are the NVI's own: a filer whose link to its EDFs breaks, most often because an id has changed, and whole sectors.</summary>
internal static class NodeChanges
{
    public static void Check(RunContext context, InstitutionQuarter firms, NviSystem previous, NviSystem system, ResultWriter results)
    {
        const string Cause = "Part of the change in the index comes from";

        var nodes = system.Firms.Select(node => node.Firm.Id).ToHashSet();
        var large = previous.Firms.Take(context.Settings.Get<NviSettings>().LargestFirms).Select(node => node.Firm);
        var unlinked = large.Where(firm => !nodes.Contains(firm.Id) && firms.Solvent.Any(present => present.Id == firm.Id)).ToList();
        if (unlinked.Count > 0)
        {
            string text = $"{Cause} large firms that still have a balance sheet but have lost their link to a default probability, "
                + $"or to other data that the variant needs: {Prose.List(unlinked.Select(firm => firm.Label))}.";
            results.Note(NoticeKind.DataQuality, NoticeTopic.FirmsLeftOut, text, firms.Quarter, unlinked.Select(firm => firm.Noticed));
        }

        var sectors = previous.Sectors.Select(sector => sector.Name).ToHashSet();
        sectors.SymmetricExceptWith(system.Sectors.Select(sector => sector.Name));
        if (sectors.Count > 0)
        {
            string text = $"{Cause} sectors that have entered or left it: {Prose.List(sectors.Order(StringComparer.Ordinal))}.";
            results.Note(NoticeKind.DataQuality, NoticeTopic.SampleChange, text, firms.Quarter);
        }
    }
}
