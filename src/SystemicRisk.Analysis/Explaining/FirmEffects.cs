using SystemicRisk.Analysis.Samples;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Explaining;

/// <summary>
/// What firms and their items did to a headline's like-for-like change. An effect is the figure as it is, less the figure with that firm's or
/// item's earlier values. A figure that is estimated from a window of prices has no earlier values to put back whole, so there a firm's effect
/// is the change in its own part of the figure.
/// </summary>
internal sealed class FirmEffects
{
    private readonly ISampledFigure _figure;
    private readonly LikeForLike _compared;
    private readonly Trials _trials;
    private readonly Rewinder _rewinder;
    private readonly bool _isRepo;
    private readonly double _today, _then;
    private readonly Lazy<Dataset> _short;
    private readonly Dictionary<string, double> _changeOfPart;

    public FirmEffects(RunContext context, Variant variant, ISampledFigure figure, LikeForLike compared)
    {
        (_figure, _compared, _trials) = (figure, compared, new(context, variant));
        (_rewinder, _isRepo) = (new(context.Data, variant.Sources, compared.Before, compared.Now), variant.Sources.Contains(InputKind.Repo));
        (_today, _then) = (figure.ValueOn(compared.Now, compared.Firms)!.Value, figure.ValueOn(compared.Before, compared.Firms)!.Value);
        _short = new(() => _trials.Shortest([compared.Now.Quarter], figures => Trials.AreEqual(_today, ValueOf(figures))).Data);

        var (then, today) = (Parts(compared.Before), Parts(compared.Now));
        _changeOfPart = compared.Firms.ToDictionary(id => id, id => today.GetValueOrDefault(id) - then.GetValueOrDefault(id));
        Firms =
        [
            .. figure.SampleIn(compared.Now).Where(firm => compared.Firms.Contains(firm.Id))
                .OrderByDescending(firm => Math.Abs(_changeOfPart[firm.Id]))
                .ThenByDescending(firm => ChangesOf(firm).Any())
                .ThenByDescending(firm => firm.Size),
        ];
    }

    /// <summary>Those in both samples, the likeliest to have moved the figure first.</summary>
    public IReadOnlyList<SampleFirm> Firms { get; }

    /// <summary>Whether an effect takes computing the figure again.</summary>
    private bool IsByTrial => !_trials.RestsOnWindows;

    /// <summary>
    /// A quick guess at a firm's effect: the change in what the figure would lose without the firm. Unlike the change in its part, this
    /// sees a firm that moves a denominator, or that set a maximum in only one of the periods.
    /// </summary>
    public double Guess(SampleFirm firm)
    {
        if (!IsByTrial || _compared.Firms.Count == 1)
        {
            return _changeOfPart[firm.Id];
        }

        HashSet<string> others = [.. _compared.Firms];
        others.Remove(firm.Id);
        double? changeWithout = _figure.ValueOn(_compared.Now, others) - _figure.ValueOn(_compared.Before, others);
        return _today - _then - changeWithout ?? double.MaxValue;
    }

    /// <summary>Of some firms together.</summary>
    public double Of(IReadOnlyCollection<SampleFirm> firms)
    {
        if (!IsByTrial)
        {
            return firms.Sum(firm => _changeOfPart[firm.Id]);
        }

        return firms.Any(firm => ChangesOf(firm).Any()) ? Tried(firms, items: null) : 0;
    }

    /// <summary>Of some of one firm's items together.</summary>
    public double Of(SampleFirm firm, IReadOnlyCollection<ItemChange> items) => Tried([firm], items);

    public IEnumerable<ItemChange> ChangesOf(SampleFirm firm) => _rewinder.ChangesOf(InputId(firm));

    public string FileOf(SampleFirm firm, ItemChange change) => _rewinder.FileOf(InputId(firm), change);

    /// <summary>A bank's inputs are its own and not its holder's, and a dealer's go by its name in the file.</summary>
    private string InputId(SampleFirm firm) => _isRepo || firm.Entity.StartsWith("bank:", StringComparison.Ordinal) ? firm.Entity : firm.Firm.Key;

    /// <summary>Zero where the earlier values give no figure, which leaves their part to the interaction.</summary>
    private double Tried(IEnumerable<SampleFirm> firms, IReadOnlyCollection<ItemChange>? items) =>
        ValueOf(_trials.Figures(_rewinder.Rewound(_short.Value, firms.Select(InputId).ToHashSet(), items))) is { } rewound && !Trials.AreEqual(_today, rewound) ? _today - rewound : 0;

    private double? ValueOf(List<ISampledFigure> figures) =>
        figures.Find(figure => figure.Metrics == _figure.Metrics) is { } same && same.Periods.Contains(_compared.Now) && same.SampleIn(_compared.Now).Any(firm => _compared.Firms.Contains(firm.Id))
            ? same.ValueOn(_compared.Now, _compared.Firms)
            : null;

    /// <summary>The parts of the firms in both samples, scaled so that they add up to the figure on those firms.</summary>
    private Dictionary<string, double> Parts(Period period)
    {
        var parts = _figure.PartsIn(period).Where(firm => _compared.Firms.Contains(firm.Id) && double.IsFinite(firm.Part)).ToList();
        double scale = (_figure.ValueOn(period, _compared.Firms) ?? 0) / parts.Sum(firm => firm.Part);
        return parts.ToDictionary(firm => firm.Id, firm => double.IsFinite(scale) ? scale * firm.Part : 0);
    }
}
