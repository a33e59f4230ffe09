namespace SystemicRisk.Sources;

/// <summary>That a firm is an FR Y-9C filer, for all time or between two days.</summary>
/// <param name="Rssd">The filer.</param>
/// <param name="From">The first day; null where the link has always held.</param>
/// <param name="To">The last day; null where it still holds.</param>
/// <param name="Evidence">Why the product made the link; null where an input gives it.</param>
public sealed record FirmLink(string Rssd, DateOnly? From, DateOnly? To, string? Evidence)
{
    /// <summary>A filing is as of its quarter's last day.</summary>
    public bool HoldsIn(Quarter quarter) => !(From > quarter.LastDay) && !(To < quarter.LastDay);
}

/// <summary>A filer that a firm may be. It is not linked until a firms file says so.</summary>
public sealed record SuggestedLink(Firm Firm, string Rssd, string FilerName, string Evidence);
