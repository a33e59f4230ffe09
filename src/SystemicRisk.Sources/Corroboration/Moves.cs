using SystemicRisk.Sources.Checks;
using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Corroboration;

/// <summary>
/// A large move has a witness. A crisis moves sources together and over days, and leaves the firms roughly in their order.
/// A mistake moves one source, or one firm, from one row to the next.
/// </summary>
internal sealed class Moves(Gauge gauge, Sizes sizes, CheckOptions options)
{
    /// <summary>How many times the usual move a step must be, to stand out from a turbulent time.</summary>
    public const double Suddenness = 8;

    /// <summary>A lost digit is a factor of ten, of which a true move may hide a part.</summary>
    private const double Digit = 6;

    /// <summary>A move of less than a digit counts only where it is this share of all the firms' total. Smaller firms are often bought or rebuilt.</summary>
    private const double TellingChange = 0.02;

    /// <summary>A small firm's jump by this factor is still worth a notice.</summary>
    private const double WrongUnit = 50;

    /// <summary>Where a quarter of the firms move by this factor at once, the date is looked at.</summary>
    private const double Stir = 1.15;

    /// <summary>Betas and correlations rest on up to 750 daily returns, so one that is wrong by a digit distorts them for three years.</summary>
    private const int QuartersOfReturns = 12;

    private const double TriflingPart = 0.01;
    private const int MostNamed = 3;

    private const string Declare = "Correct the file, or declare a change of vendor or model under the setting checks.breaks.";

    private readonly List<Step> _stirs = [.. gauge.Trails.SelectMany(trail => trail.StepsOf(Stir)).Where(step => !options.Excuses(gauge.Kind, step.From, step.Date))];

    /// <summary>Where most firms step together, or change places.</summary>
    public void FindCommon(Findings findings)
    {
        // A market has one index, and the Financial Accounts may come with one total.
        int fewest = gauge.Kind is InputKind.Market or InputKind.FinancialAccounts ? 1 : Slip.FewestFirms;
        foreach (var stirred in _stirs.Where(Counts).GroupBy(step => step.Slot).Where(slot => slot.Count() >= fewest).OrderBy(slot => slot.Key))
        {
            List<Step> all = [.. gauge.Trails.Select(trail => trail.StepIn(stirred.Key)).OfType<Step>()];
            List<Step> steps = all.FindAll(Counts);
            if (stirred.Count() * 4 < steps.Count || steps.Count * 3 < all.Count)
            {
                continue;
            }

            if (Order.IsLost(all))
            {
                var place = Place.Of(gauge, all, sizes);
                string finding = $"{Between(all[0])} it loses the order of {all.Count:N0} firms by their {gauge.Title}, as when a column is sorted alone, shifted or swapped.";
                findings.OfSource(NoticeTopic.LostOrder, place, $"{finding} They are {Figures.Some(place.Firms, MostNamed)}. {Declare}");
            }
            else if (Together(steps, fewest) is { } moved)
            {
                var place = Place.Of(gauge, moved, sizes);
                var largest = moved.First(step => step.Party == place.Firms[0]);
                string finding = $"{Between(largest)} it moves the {gauge.Title}{gauge.Whose(moved.Count, steps.Count)} at once, and no other source shows that. "
                    + $"For {largest.Party.Title} the figure goes {gauge.FromTo(largest)}.";

                // A step as large as a digit splits the whole history in two.
                bool lasts = !gauge.IsShare && moved.Count * 2 > steps.Count && Figures.Factor(Figures.Median(moved.Select(step => step.Ratio))) >= Digit;
                findings.OfSource(lasts ? NoticeTopic.DoubtfulUnit : NoticeTopic.UnwitnessedMove, place, $"{finding} {Declare}", lasts);
            }
        }
    }

    /// <summary>Where one firm steps by itself.</summary>
    public void FindSingle(Findings findings)
    {
        foreach (var step in _stirs.Where(step => gauge.Alone?.IsReachedBy(step) == true))
        {
            if (Math.Abs(step.Move) < gauge.Suddenness * step.UsualMove() || gauge.IsWitnessed(step) || gauge.IsExplained(step))
            {
                continue;
            }

            bool matters = Matters(step);
            if (matters || Figures.Factor(step.Ratio) >= WrongUnit)
            {
                findings.OfFirm(
                    matters ? NoticeTopic.UnwitnessedMove : NoticeTopic.UnitJump,
                    Place.Of(gauge, [step], sizes),
                    $"{Between(step)} it moves the {gauge.Title} of {step.Party.Title} {gauge.FromTo(step)}, and no other source shows that. "
                        + "Check those rows against a second source, and correct the file if they are wrong.",
                    matters && gauge.Fields is [Field.Price] && Figures.Factor(step.Ratio) >= Digit ? QuartersOfReturns : 0);
            }
        }
    }

    private static string Between(Step step) => $"between {step.From:yyyy-MM-dd} and {step.Date:yyyy-MM-dd}";

    private bool Counts(Step step) => !gauge.IsShare || Math.Max(step.Before, step.Value) >= TriflingPart;

    /// <summary>The steps that go one way, far and suddenly, and mostly without a witness. A quarter of the firms will do, if they go twice as far.</summary>
    private List<Step>? Together(List<Step> steps, int fewest)
    {
        List<Step> far = [.. steps.Where(gauge.Together.IsReachedBy).GroupBy(step => step.Ratio > 1).MaxBy(side => side.Count()) ?? Enumerable.Empty<Step>()];
        if (far.Count < fewest)
        {
            return null;
        }

        double move = Figures.Median(far.Select(step => Math.Abs(step.Move)));
        bool isOfASector = !gauge.IsShare && far.Count >= Slip.FewestFirms && far.Count * 4 >= steps.Count && move >= 2 * gauge.Together.LeastMove(far[0]);
        bool isSudden = move >= Suddenness * Figures.Median(far.Select(step => step.UsualMove()));
        return (far.Count * 2 > steps.Count || isOfASector) && isSudden && far.Count(gauge.IsWitnessed) * 2 <= far.Count ? far : null;
    }

    /// <summary>By the greater of its two figures, since a small firm that is made a thousand times larger counts as one that is.</summary>
    private bool Matters(Step step)
    {
        var present = gauge.Trails.Select(trail => (trail.Party, Value: trail.At(step.From))).Where(firm => firm.Value > 0).ToList();
        if (gauge.IsAmount)
        {
            double total = present.Sum(firm => firm.Value), change = Math.Abs(step.Value - step.Before);
            return change >= total * (Figures.Factor(step.Ratio) >= Digit ? Sizes.LargeShare : TellingChange);
        }

        return sizes.IsLarge(step.Party, present.ConvertAll(firm => firm.Party), Quarter.Of(step.From));
    }
}
