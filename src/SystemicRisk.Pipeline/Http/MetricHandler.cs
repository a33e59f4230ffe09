using Microsoft.AspNetCore.Http;
using SystemicRisk.Analysis;

namespace SystemicRisk.Pipeline.Http;

/// <summary><c>GET /api/metrics</c>: the catalog's measures, each with its variants and declared metrics.</summary>
internal static class MetricHandler
{
    public static IResult List(HttpRequest request)
    {
        string? only = new Query(request, "measure")["measure"];
        Catalog.CheckNames(only, metric: null);
        return Answers.Json(new CatalogAnswer(Catalog.Measures.Where(measure => only is null || measure.Name == only).Select(Describe)));
    }

    private static CatalogMeasureAnswer Describe(IMeasure measure) =>
        new(measure.Name, measure.Title, measure.Variants.Select(variant => new VariantAnswer(variant.Name, variant.Description)), measure.Metrics.Select(MetricAnswer.Of));
}
