using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;

namespace SystemicRisk.Reports.Chapters;

/// <summary>Five separate exercises, any of which may be absent: the record against failures, and section 5 of Hughes and Malone, and of Duarte and Eisenbach.</summary>
internal sealed class EarlyWarningSection : ISection
{
    public string Name => "early-warning";

    public IEnumerable<string?> Findings(SectionContext context) => Exercises(context).SelectMany(exercise => exercise.Findings());

    public IEnumerable<Element?> Body(SectionContext context) => Exercises(context).SelectMany(exercise => exercise.Body());

    private static IEnumerable<Exercise> Exercises(SectionContext context) => new Exercise?[]
    {
        context.Variant("failures") is { } failures ? new FailuresExercise(context, failures) : null,
        context.Variant("comparison") is { } comparison ? new ComparisonExercise(context, comparison) : null,
        context.Variant("tail-forecast") is { } tail ? new TailExercise(context, tail) : null,
        context.Variant("macro-causality") is { } macro ? new MacroExercise(context, macro) : null,
        context.Variant("exceedance") is { } exceedance ? new ExceedanceExercise(context, exceedance) : null,
    }.OfType<Exercise>();
}
