namespace SystemicRisk.Pipeline.Drops;

/// <summary>Keeps a drop's name inside its container. A blob's name becomes part of a URL, where dots and slashes have meaning.</summary>
internal static class DropName
{
    public const int Longest = 255;

    /// <summary>Whether a URL made from the name could lead to any other blob.</summary>
    public static bool CouldEscape(string name) => name.Split('/', '\\').Any(segment => segment is "" or "." or "..");

    /// <summary>Why the API will not take a name, or null if it will.</summary>
    public static string? Fault(string name) => name switch
    {
        { Length: > Longest } => $"A name may have at most {Longest} characters.",
        _ when CouldEscape(name) => "A name may not be empty, begin or end with a slash, or have '.' or '..' as a part.",
        _ when Probes.IsProbe(name) => "That folder is kept for sysrisk check.",

        // Servers differ in how often they decode a path, so no name may look encoded.
        _ when name.Any(c => c is '\\' or '%' || char.IsControl(c)) => "A name may not hold a backslash, a percent sign or a control character.",
        _ when name.Split('/').Any(segment => segment[^1] is '.' or ' ') => "No part of a name may end with a dot or a space.",
        _ => null,
    };
}
