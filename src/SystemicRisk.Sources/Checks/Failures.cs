using SystemicRisk.Sources.Fdic;

namespace SystemicRisk.Sources.Checks;

/// <summary>The firms and banks that the inputs say have failed, so that none of them is said to have merely left.</summary>
internal sealed class Failures
{
    /// <summary>Total assets in USD millions, from which a failure is always named, and from which a bank's is in a report quarter without such a one.</summary>
    private const double Large = 10_000, Notable = 1_000;

    /// <summary>How many of the report quarter's failures are named although they are not large.</summary>
    private const int MostNotable = 3;

    /// <summary>Where no input links a failed bank to a holder, a large filer that goes with it must have consisted of it to this share.</summary>
    private const double NearlyAll = 0.95;

    private readonly Dataset _data;
    private readonly IReadOnlyList<Roster> _rosters;
    private readonly Quarter _last;
    private readonly List<Failure> _all;

    /// <param name="data">The inputs.</param>
    /// <param name="rosters">Each source's, in order of quarter.</param>
    /// <param name="closings">When each bank was closed and who bought it, also after the last quarter.</param>
    /// <param name="last">The report quarter.</param>
    public Failures(Dataset data, IReadOnlyList<Roster> rosters, IEnumerable<(int Cert, DateOnly Day, string? Acquirer)> closings, Quarter last)
    {
        (_data, _rosters, _last) = (data, rosters, last);
        _all = [.. data.Firms.All.Select(OfFirm).Concat(closings.Select(bank => OfBank(bank.Cert, bank.Day, bank.Acquirer))).OfType<Failure>()];
    }

    /// <summary>Why a holding company is gone, as a few words; null unless its bank failed.</summary>
    public string? Explain(Party holder) => _all.Find(failure => failure.Holder == holder) is { } failure
        ? $"which {(failure.IsHolderInferred ? "had the assets of" : "held")} {Spelling.Clip(failure.Party.Name)}, closed on {failure.Day:yyyy-MM-dd}"
        : null;

    public IEnumerable<Notice> Notices()
    {
        var recent = _all.Where(failure => failure.Day >= _last.FirstDay).OrderByDescending(failure => failure.Assets ?? 0).ToList();
        bool anyLarge = recent.Exists(failure => failure.Assets >= Large);
        var notable = recent.Where(failure => !failure.IsBank || (failure.Assets >= Notable && !anyLarge)).Take(MostNotable);
        var named = _all.Where(failure => failure.Assets >= Large).Union(notable).ToList();
        foreach (var failure in named)
        {
            yield return failure.ToNotice();
        }

        foreach (var sold in recent.Where(failure => failure is { Assets: >= Large, Acquirer: not null }))
        {
            string text = $"{Spelling.Clip(sold.Party.Name)} was acquired by {Spelling.Clip(sold.Acquirer!).TrimEnd('.')}.";
            yield return Doubts.In(_last, NoticeTopic.Acquisition, text, [sold.Party, Party.Of($"buyer of {sold.Party.Rssd}", sold.Acquirer)]);
        }

        if (recent.Except(named).Where(failure => failure.Day <= _last.LastDay).Select(failure => failure.Party).ToList() is [_, ..] others)
        {
            yield return Doubts.In(_last, NoticeTopic.SmallFailures, $"Smaller firms that failed: {Figures.Some(others, MostNotable)}.", others);
        }
    }

    /// <summary>A failure after the quarter's end belongs to its report only where it kept the firm from filing.</summary>
    private bool IsKnown(DateOnly day, Quarter lastSeen) => day <= _last.LastDay || (lastSeen == _last - 1 && day <= _last.LastDay.AddDays(Exits.FilingDays));

    private Failure? OfFirm(Firm firm)
    {
        if (firm.BankruptcyDate is not { } day)
        {
            return null;
        }

        var party = Party.Of(firm);
        var seen = _rosters.Where(roster => roster.Has(party)).OrderBy(roster => roster.Quarter).ToList();
        var filed = seen.FindLast(roster => roster.IsOfBooks) ?? seen.LastOrDefault();
        return filed is not null && IsKnown(day, filed.Quarter) ? new(party, day, seen.FindLast(roster => roster.Measure == "assets")?.Weights[party]) : null;
    }

    private Failure? OfBank(int cert, DateOnly day, string? acquirer)
    {
        var books = Enumerable.Range(0, Completeness.Reach).Select(back => _data.Banks.Quarters.GetValueOrDefault(Quarter.Of(day) - back))
            .FirstOrDefault(banks => banks is { HasBooks: true } && banks.Quarter.LastDay < day && banks.RowOf(cert) >= 0);
        if (books is null || !IsKnown(day, books.Quarter))
        {
            return null;
        }

        int row = books.RowOf(cert);
        double assets = books.Value(BankSheet.Assets, row);
        var holders = _data.Banks.Holders(books, row);
        bool WentWithIt(Party filer, double size) => holders.Count > 0
            ? holders.Contains(filer.Rssd) && 2 * assets > size
            : assets >= Large && assets >= NearlyAll * size && assets <= size;

        var filers = _rosters.Where(roster => roster.Kind == InputKind.Y9c && roster.Quarter >= books.Quarter).Take(2).ToList();
        var gone = filers is [var before, var after] && before.Quarter == books.Quarter
            ? before.Firms.Where(filer => !after.Has(filer) && WentWithIt(filer, before.Weights[filer])).ToList()
            : [];
        return new(Party.Of($"bank:{cert}", books.Name(row)), day, assets)
        {
            IsBank = true,
            Acquirer = acquirer,
            Holder = gone is [var only] ? only : null,
            IsHolderInferred = holders.Count == 0,
        };
    }

    /// <summary>Its assets are null where no input gives them.</summary>
    private sealed record Failure(Party Party, DateOnly Day, double? Assets)
    {
        public bool IsBank { get; init; }

        public string? Acquirer { get; init; }

        /// <summary>The FR Y-9C filer that is gone with it.</summary>
        public Party? Holder { get; init; }

        public bool IsHolderInferred { get; init; }

        public Notice ToNotice()
        {
            string text = $"{Spelling.Clip(Party.Name)} failed on {Day:yyyy-MM-dd}.";
            if (Holder is { } holder)
            {
                text += IsHolderInferred
                    ? $" {Spelling.Clip(holder.Name)} had about the same assets and no longer files, so it is taken to have been its holder."
                    : $" Its holder {Spelling.Clip(holder.Name)} no longer files.";
            }

            return new(NoticeKind.DataQuality, text, [Month.Of(Day)])
            {
                Topic = NoticeTopic.Failure,
                Firms = Holder is null ? [Party.InNotice] : [Party.InNotice, Holder.Value.InNotice],
            };
        }
    }
}
