using System.Collections.Concurrent;
using System.Reflection;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;
using SystemicRisk.Reports;

namespace SystemicRisk.Pipeline.Http;

/// <summary><c>GET /api/console</c>: the page, its modules and its style, which are embedded. They hold no data, and so need no key.</summary>
internal static class ConsoleFiles
{
    /// <summary>Only the page's own files, no inline script or style, no framing, and no text taken for markup but by the policy for charts.</summary>
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types chart";

    private static readonly Dictionary<string, string> Types = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".svg"] = "image/svg+xml",
        [".ttf"] = "font/ttf",
    };

    /// <summary>By the name in the address. The fonts are the report's.</summary>
    private static readonly Dictionary<string, (Assembly Assembly, string Resource)> Known = new(
    [
        .. Embedded(typeof(Api).Assembly, name => name.StartsWith("console/", StringComparison.Ordinal), name => name["console/".Length..].Replace('\\', '/')),
        .. Embedded(typeof(PdfReport).Assembly, name => name.EndsWith(".ttf", StringComparison.Ordinal), name => name),
    ]);

    private static readonly ConcurrentDictionary<string, (byte[] Bytes, EntityTagHeaderValue Tag)> Loaded = new();

    public static IResult Get(HttpRequest request)
    {
        string name = request.Route("file") is [_, ..] named ? named : "index.html";
        if (!Known.TryGetValue(name, out var source))
        {
            throw new ApiException(StatusCodes.Status404NotFound, "The console has no such file.");
        }

        IHeaderDictionary headers = request.HttpContext.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-cache";
        headers["Referrer-Policy"] = "no-referrer";
        (byte[] bytes, EntityTagHeaderValue tag) = Loaded.GetOrAdd(name, _ => Load(source.Assembly, source.Resource));
        return Results.Bytes(bytes, Types[Path.GetExtension(name)], entityTag: tag);
    }

    private static IEnumerable<KeyValuePair<string, (Assembly, string)>> Embedded(Assembly assembly, Func<string, bool> isServed, Func<string, string> nameOf) =>
        assembly.GetManifestResourceNames().Where(isServed).Select(resource => KeyValuePair.Create(nameOf(resource), (assembly, resource)));

    private static (byte[], EntityTagHeaderValue) Load(Assembly assembly, string resource)
    {
        using Stream stream = assembly.GetManifestResourceStream(resource)!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return (bytes, new($"\"{Convert.ToHexStringLower(SHA256.HashData(bytes))[..24]}\""));
    }
}
