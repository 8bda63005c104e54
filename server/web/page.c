/* The web page. Its files are built in, and it may load nothing but them. */
#include "common/base/embed.h"
#include "common/base/memory.h"
#include "common/charts/chart_js.h"
#include "server/http/routes.h"
#include "server/web/tables.h"

#include <string.h>

static const char html_type[] = "text/html; charset=utf-8";
static const char svg_type[] = "image/svg+xml";
static const char css_type[] = "text/css; charset=utf-8";
static const char js_type[] = "text/javascript; charset=utf-8";

#define EMBED(stem, kind) EMBED_TEXT(page_##stem##_##kind, "server/web/page/" #stem "." #kind);
#define DESCRIBE(stem, kind) {#stem "." #kind, kind##_type, page_##stem##_##kind},

/* web.mk defines this list, from the files that are in page/. */
PAGE_FILES(EMBED)

static const struct asset {
    const char *name, *type, *text;
} assets[] = {{"chart.js", js_type, chart_js},   {"downloads.js", js_type, downloads_js},
              {"draw.js", js_type, draw_js},     {"svg_canvas.js", js_type, svg_canvas_js},
              {"tables.js", js_type, TABLES_JS}, PAGE_FILES(DESCRIBE)};

static const struct {
    const char *name, *value;
} headers[] = {
    {"Content-Security-Policy",
     "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
     "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
     "require-trusted-types-for 'script'"},
    {"X-Content-Type-Options", "nosniff"},
    /* Under no-referrer a browser may send "Origin: null", which the oracle refuses. */
    {"Referrer-Policy", "same-origin"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    /* Modules from before and after an upgrade must not meet. */
    {"Cache-Control", "no-cache"},
};

static bool respond_asset(struct request *request, const char *name, struct error *error)
{
    for (const struct asset *asset = assets; asset < assets + COUNT_OF(assets); asset++) {
        if (strcmp(asset->name, name) != 0)
            continue;
        respond_constant(request, asset->type, asset->text);
        for (size_t i = 0; i < COUNT_OF(headers); i++)
            MHD_add_response_header(request->response, headers[i].name, headers[i].value);
        return true;
    }
    return error_set(error, ERROR_NOT_FOUND, "the page has no file '%s'",
                     excerpt(name, strlen(name)).text);
}

bool get_page(struct request *request, struct error *error)
{
    return respond_asset(request, "index.html", error);
}

bool get_asset(struct request *request, struct error *error)
{
    return respond_asset(request, request->subject, error);
}
