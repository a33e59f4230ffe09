using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Drawing;

/// <summary>Calendar time across a box. A period takes up its true length, so a missing one shows as a gap.</summary>
internal sealed class TimeAxis
{
    private const int LongestSpanLabelledByPeriod = 36;

    private static readonly int[] YearSteps = [1, 2, 4, 5, 10, 20, 50, 100];

    private readonly List<Period> _periods;
    private readonly Box _plot;
    private readonly int _firstMonth;
    private readonly int _months;

    public TimeAxis(IEnumerable<Period> periods, Box plot)
    {
        _periods = [.. periods.Distinct().Order()];
        _plot = plot;
        _firstMonth = _periods.Min(FirstMonth);
        _months = _periods[^1].Month.Index + 1 - _firstMonth;
    }

    public double Start(Period period) => At(FirstMonth(period));

    public double End(Period period) => At(period.Month.Index + 1);

    public double Middle(Period period) => (Start(period) + End(period)) / 2;

    /// <summary>Draws ticks and labels under the plot, within <paramref name="box"/>.</summary>
    public void Draw(ICanvas canvas, Box box)
    {
        double free = double.MaxValue;
        foreach (var (x, label) in Ticks().Reverse())
        {
            double half = canvas.Measure(label, Theme.Small) / 2, centre = Math.Min(x, box.Right - half);
            if (centre + half <= free && centre - half >= box.Left)
            {
                canvas.Line(x, _plot.Bottom, x, _plot.Bottom + 2.5, Theme.Baseline);
                canvas.Text(label, new(centre, _plot.Bottom + 8.5), Theme.Small, Anchor.Middle);
                free = centre - half - 5;
            }
        }
    }

    private static int FirstMonth(Period period) => period.Month.Index - (period.IsQuarter ? 2 : 0);

    private double At(int month) => _plot.Left + (_plot.Width * (month - _firstMonth) / _months);

    private IEnumerable<(double X, string Label)> Ticks()
    {
        if (_months <= LongestSpanLabelledByPeriod)
        {
            return _periods.Select(period => (Middle(period), period.InShort()));
        }

        const double NarrowestStep = 26;
        int step = YearSteps.FirstOrDefault(years => years * 12 * _plot.Width / _months >= NarrowestStep, 1000);
        return Enumerable.Range(_firstMonth, _months).Where(month => month % (12 * step) == 0).Select(month => (At(month), $"{month / 12}"));
    }
}
