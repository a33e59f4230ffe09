using SystemicRisk.Sources.Checks;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Readers;

namespace SystemicRisk.Sources.Corroboration;

/// <summary>A large firm's books hang together. The measures leave out a firm with an impossible figure, which would move them without a word.</summary>
internal sealed class Identities(Statements source, Witnesses witnesses)
{
    /// <summary>Goodwill takes tier 1 capital below net worth, and losses on securities take it above. Neither makes it a tenth, or ten times.</summary>
    private static readonly (double Least, double Most) Tier1ToWorth = (0.2, 4);

    /// <summary>The worst portfolios of 2023 were worth three quarters of their cost.</summary>
    private static readonly (double Least, double Most) ValueToCost = (0.6, 1.4);

    /// <summary>The share of its assets by which no large firm's liabilities exceed them.</summary>
    private const double DeepestInsolvency = 0.25;

    /// <summary>An item that is out by less than this share of the assets moves nothing.</summary>
    private const double Trifle = 0.01;

    /// <summary>The codes of the fair value and the cost of securities: those held to maturity, and those for sale.</summary>
    private static readonly (string Value, string Cost)[] Securities = [("BHCK1771", "BHCK1754"), ("BHCK1773", "BHCK1772")];

    public void Find(Findings findings)
    {
        foreach (var quarter in source.ByQuarter)
        {
            double total = quarter.Sum(firm => firm.Assets);
            foreach (var now in quarter)
            {
                var before = source.ByFirm[now.Firm].LastOrDefault(earlier => now.Quarter - earlier.Quarter is > 0 and <= Completeness.Reach);
                if (Math.Max(now.Assets, before?.Assets ?? 0) >= Sizes.LargeShare * total && Fault(now, before) is var (fields, finding))
                {
                    findings.OfFirm(
                        NoticeTopic.BrokenBooks,
                        new(source.Kind, fields, now.Quarter.LastDay, [now.Firm]),
                        $"in {now.Quarter} {now.Firm.Title} has {finding}. Check its row against the firm's own report, and correct the file if it is wrong.");
                }
            }
        }
    }

    private static double Tier1(Statement firm) => Y9cItems.Tier1Capital.Select(firm.Item).FirstOrDefault(capital => !double.IsNaN(capital), double.NaN);

    private static (string[], string)? Imbalance(Statement now)
    {
        if (now.Quarter < Y9cItems.StrictFrom || Y9cItems.Balances(now.Item) != false)
        {
            return null;
        }

        string totals = $"total assets of {Figures.Money(now.Assets)} and liabilities of {Figures.Money(now.Assets - now.NetWorth)}";
        return ([Y9cItems.TotalAssets, Y9cItems.TotalLiabilities], $"{totals}, and its equity is not the difference");
    }

    private static (string[], string)? Misvalued(Statement now)
    {
        foreach (var (valueCode, costCode) in Securities)
        {
            var (value, cost) = (now.Item(valueCode), now.Item(costCode));
            if (Math.Abs(value - cost) >= Trifle * now.Assets && !Figures.IsWithin(value / cost, ValueToCost))
            {
                return ([valueCode, costCode], $"securities worth {Figures.Money(value)} that cost {Figures.Money(cost)}");
            }
        }

        return null;
    }

    private (string[] Fields, string Finding)? Fault(Statement now, Statement? before) => source.Kind switch
    {
        InputKind.Y9c => Imbalance(now) ?? Insolvency(now, before) ?? OddTier1(now, before) ?? Misvalued(now) ?? ImpossiblePart(now, before),
        InputKind.Nodes => Insolvency(now, before) ?? LoneConnectivity(now, before),
        _ => Insolvency(now, before),
    };

    /// <summary>It is a doubt when it is new, unless the firm has failed or the market agrees.</summary>
    private (string[], string)? Insolvency(Statement now, Statement? before)
    {
        static bool IsSound(Statement firm) => firm.NetWorth > 0 && firm.NetWorth < firm.Assets;

        bool isBelievable = now.NetWorth <= 0 && now.NetWorth > -DeepestInsolvency * now.Assets && (before?.NetWorth <= 0 || witnesses.IsDistressed(now));
        return IsSound(now) || isBelievable ? null : (source.WorthFields, $"a net worth of {Figures.Money(now.NetWorth)} on assets of {Figures.Money(now.Assets)}");
    }

    /// <summary>Some filers, such as insurers, never report it.</summary>
    private (string[], string)? OddTier1(Statement now, Statement? before)
    {
        var (capital, earlier) = (Tier1(now), before is null ? double.NaN : Tier1(before));
        string[] code = [.. Y9cItems.Tier1Capital.Where(item => !double.IsNaN((double.IsNaN(capital) ? before ?? now : now).Item(item))).Take(1)];
        if (double.IsNaN(capital) || capital == 0)
        {
            return earlier > 0 ? (code, $"no tier 1 capital, where it had {Figures.Money(earlier)} in {before!.Quarter}") : null;
        }

        bool isUsual = capital < now.Assets && Figures.IsWithin(capital / now.NetWorth, Tier1ToWorth);
        bool isAsBefore = Figures.Factor(capital / now.NetWorth / (earlier / before?.NetWorth) ?? double.NaN) is > 0 and < 2;
        return isUsual || isAsBefore || witnesses.IsDistressed(now)
            ? null
            : (code, $"tier 1 capital of {Figures.Money(capital)} beside a net worth of {Figures.Money(now.NetWorth)}");
    }

    /// <summary>A part that is negative, or greater than the whole. A few items, such as gains and losses, can be.</summary>
    private (string[], string)? ImpossiblePart(Statement now, Statement? before)
    {
        bool IsImpossible(string code) => now.Item(code) > now.Assets
            ? !(before?.Item(code) > 0.5 * before?.Assets)
            : now.Item(code) < -Trifle * now.Assets && before?.Item(code) > Trifle * before?.Assets;

        return source.Items.FirstOrDefault(IsImpossible) is { } item
            ? ([item], $"{Figures.Money(now.Item(item))} in this item, on assets of {Figures.Money(now.Assets)}")
            : null;
    }

    /// <summary>A node without a past is held against its peers, as the highest connectivity alone sets the multiplier.</summary>
    private (string[], string)? LoneConnectivity(Statement now, Statement? before)
    {
        const int Peers = 20;
        const double MostTimesTheMultiplier = 3;
        var peers = source.ByQuarter[now.Quarter].OrderByDescending(firm => firm.Assets).Take(Peers).Where(firm => firm != now).ToList();
        double own = now.Item(Field.Connectivity), next = peers.Select(firm => firm.Item(Field.Connectivity)).DefaultIfEmpty().Max();
        return before is null && peers.Count * 2 >= Peers && 1 - next > MostTimesTheMultiplier * (1 - own)
            ? ([Field.Connectivity], $"a connectivity of {own:0.###}, where no other large firm has above {next:0.###}")
            : null;
    }
}
