using System.Globalization;
using Microsoft.AspNetCore.Http;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

/// <summary>A request's query parameters. A misspelt one is refused, since ignoring a filter would return other rows than those asked for.</summary>
internal sealed class Query
{
    /// <summary>The Functions host takes a key here too.</summary>
    private const string FunctionsKey = "code";

    private readonly HttpRequest _request;

    public Query(HttpRequest request, params string[] known)
    {
        _request = request;
        foreach ((string name, var values) in request.Query.Where(parameter => parameter.Key != FunctionsKey))
        {
            if (!known.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                throw ApiException.BadField(name, $"not a parameter of this route, which takes {string.Join(", ", known)}.");
            }

            if (values.Count > 1)
            {
                throw ApiException.BadField(name, "given more than once.");
            }
        }
    }

    /// <summary>An empty parameter is an absent one.</summary>
    public string? this[string name] => _request.Query[name].ToString() is { Length: > 0 } value ? value : null;

    public int Limit(int standard, int most) => this["limit"] switch
    {
        null => standard,
        var text when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int limit) && limit >= 1 && limit <= most => limit,
        _ => throw ApiException.BadField("limit", $"must be a whole number from 1 to {most}."),
    };

    /// <summary>A chart's width in pixels; null where none is wanted.</summary>
    public int? Width() => this["width"] switch
    {
        null => null,
        var text when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int width) && width is >= 240 and <= 4000 => width,
        _ => throw ApiException.BadField("width", "must be a whole number of pixels from 240 to 4000."),
    };

    public Quarter? Quarter() => this["quarter"] switch
    {
        null => null,
        var text when Sources.Quarter.TryParse(text, out Quarter named) => named,
        _ => throw ApiException.BadField("quarter", "must be a quarter, written as 2019Q3."),
    };

    /// <summary>This request's path and query, for the page that follows a position.</summary>
    public string NextPage(string after) => _request.Path + QueryString.Create(_request.Query
        .Where(parameter => parameter.Key != FunctionsKey && !parameter.Key.Equals("after", StringComparison.OrdinalIgnoreCase))
        .Append(new("after", after)));
}
