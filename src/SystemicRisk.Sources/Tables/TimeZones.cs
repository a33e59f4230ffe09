using NodaTime;
using NodaTime.Text;

namespace SystemicRisk.Sources.Tables;

/// <summary>The day on which an instant falls. Noda Time brings its own table of zones, so a file gives the same dates on every host.</summary>
internal static class TimeZones
{
    /// <param name="name">Such as <c>Europe/Berlin</c>, <c>+02:00</c> or <c>UTC</c>.</param>
    public static DateTimeZone? Find(string name) =>
        OffsetPattern.GeneralInvariantWithZ.Parse(name) is { Success: true } offset ? DateTimeZone.ForOffset(offset.Value)
        : DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } known ? DateTimeZoneProviders.Tzdb[known]
        : null;

    public static DateOnly DayOf(DateTime universal, DateTimeZone zone) =>
        Instant.FromDateTimeUtc(DateTime.SpecifyKind(universal, DateTimeKind.Utc)).InZone(zone).Date.ToDateOnly();

    /// <summary>Midnight east of Greenwich is the afternoon or evening before in universal time. That shows when a Monday turns into a Sunday.</summary>
    public static bool MayBeMondayElsewhere(DateTime universal) => universal is { DayOfWeek: DayOfWeek.Sunday, Hour: >= 11, Minute: 0 or 30, Second: 0 };
}
