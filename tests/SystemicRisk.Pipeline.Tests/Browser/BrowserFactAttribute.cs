namespace SystemicRisk.Pipeline.Tests.Browser;

/// <summary>A test in Chromium. Without one it is skipped, unless <c>SYSRISK_REQUIRE_BROWSER</c> is set: then it runs, and fails.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute()
    {
        if (!File.Exists(Chromium) && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("SYSRISK_REQUIRE_BROWSER")))
        {
            Skip = $"There is no Chromium at {Chromium}. Install Debian's chromium, or set SYSRISK_CHROMIUM to the program.";
        }
    }

    public static string Chromium { get; } = Environment.GetEnvironmentVariable("SYSRISK_CHROMIUM") ?? "/usr/bin/chromium";
}
