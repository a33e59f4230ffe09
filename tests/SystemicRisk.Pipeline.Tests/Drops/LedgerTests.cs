using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Sources;
using static SystemicRisk.Pipeline.Drops.DropStatus;

namespace SystemicRisk.Pipeline.Tests.Drops;

public class LedgerTests
{
    private static readonly Quarter Q1 = new(2019, 1), Q2 = new(2019, 2), Q3 = new(2019, 3);
    private static readonly InputKind[] ThreeSources = [InputKind.Y9c, InputKind.FinancialAccounts, InputKind.Edf];

    private static readonly DateTimeOffset Start = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private int _arrivals;

    [Fact]
    public void A_file_replaces_its_namesake_only_if_it_covers_the_same_ground()
    {
        Drop[] drops = [Edf("edf.csv", "a", Q1), Edf("edf.csv", "b", Q2), Edf("other.csv", "c", Q2), Edf("edf.csv", "d", Q2, Q3)];

        var ledger = new Ledger(drops);

        Assert.Equal([Accepted, Superseded, Accepted, Accepted], ledger.Entries.Select(entry => entry.Status));
        Assert.Equal(["edf.csv (of 2020-01-01, 000001)", "other.csv", "edf.csv"], RunInput.Of(ledger.Accepted).Select(input => input.Title));
    }

    [Fact]
    public void Bytes_in_force_are_a_duplicate_and_bytes_that_were_replaced_count_again()
    {
        Drop[] drops = [Edf("edf.csv", "a", Q1), Edf("copy.csv", "a", Q1), Edf("edf.csv", "b", Q1), Edf("edf.csv", "a", Q1)];

        Assert.Equal([Superseded, Duplicate, Superseded, Accepted], new Ledger(drops).Entries.Select(entry => entry.Status));
    }

    [Fact]
    public void A_refused_or_withdrawn_file_replaces_nothing()
    {
        Drop[] drops =
        [
            Edf("edf.csv", "a", Q1),
            Edf("edf.csv", "b", Q1) with { Refusal = new("edf.csv", null, null, "wrong unit") },
            Edf("edf.csv", "c", Q1) with { Withdrawn = true },
        ];

        Assert.Equal([Accepted, Refused, Withdrawn], new Ledger(drops).Entries.Select(entry => entry.Status));
    }

    [Fact]
    public void The_order_in_which_records_are_listed_does_not_matter()
    {
        var random = new Random(7);
        Drop[] drops = [.. Enumerable.Range(0, 40).Select(_ => Edf($"{random.Next(3)}.csv", $"{random.Next(8)}", Q1 + random.Next(3)))];
        IReadOnlyList<LedgerEntry> expected = new Ledger(drops).Entries;

        random.Shuffle(drops);

        Assert.Equal(expected, new Ledger(drops).Entries);
    }

    [Fact]
    public void A_quarter_is_ready_only_with_every_source_and_its_edfs_to_the_last_month()
    {
        Drop[] others = [Make(InputKind.Nodes, "nodes.csv", "n", Q1, Q2, Q3), Make(InputKind.FinancialAccounts, "z1.csv", "z", Q1, Q2, Q3)];
        Drop early = Edf("edf.csv", "a", Q1, Q2) with { UnfinishedEdfQuarter = Q2 };

        Assert.Null(new Quarters(new(others), ThreeSources).Ready);
        Assert.Equal(Q1, new Quarters(new([.. others, early]), ThreeSources).Ready);
        Assert.Equal(Q2, new Quarters(new([.. others, early, Edf("june.csv", "b", Q2)]), ThreeSources).Ready);
    }

    [Fact]
    public void A_quarters_inputs_leave_out_later_files_but_not_links()
    {
        var ledger = new Ledger([Edf("old.csv", "a", Q1, Q3), Edf("new.csv", "b", Q3), Make(InputKind.BankLinks, "links.csv", "c", Q3)]);

        Assert.Equal(["old.csv", "links.csv"], ledger.InputsFor(Q2).Select(drop => drop.Name));
    }

    private Drop Edf(string name, string hash, params Quarter[] quarters) => Make(InputKind.Edf, name, hash, quarters);

    private Drop Make(InputKind kind, string name, string hash, params Quarter[] quarters) => new($"{++_arrivals:d6}", name)
    {
        Modified = Start.AddSeconds(_arrivals / 3),
        Seen = Start.AddMilliseconds(_arrivals),
        Sha256 = hash,
        Quarters = new Dictionary<InputKind, IReadOnlyList<Quarter>> { [kind] = quarters },
    };
}
