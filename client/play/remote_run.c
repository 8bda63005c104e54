#include "client/play/remote_run.h"

#include "common/base/clock.h"
#include "common/wire/http_status.h"
#include "common/wire/wire.h"

#include <string.h>

struct remote_run_path remote_run_path(const struct remote_run *run, const char *rest)
{
    struct remote_run_path path;
    snprintf(path.text, sizeof path.text, "/v1/play/%s%s", run->ticket, rest);
    return path;
}

static json_t *post(struct remote_run *run, const char *rest, json_t *body, struct error *error)
{
    struct remote_run_path path = remote_run_path(run, rest);
    return http_post(run->http, (struct call){.path = path.text}, body, error);
}

bool remote_run_advice(struct remote_run *run, json_t *body, size_t offset, size_t count,
                       char *bits, struct error *error)
{
    json_object_set_new(body, "offset", wire_count(offset));
    json_object_set_new(body, "count", wire_count(count));
    json_auto_t *answer = post(run, "/advice", body, error);
    if (!answer)
        return false;
    const char *text = wire_text_at(answer, "bits");
    bool ok = strspn(text, "01") == count && text[count] == '\0';
    if (ok)
        memcpy(bits, text, count);
    else
        error_format(error, ERROR_FAILED, "the oracle sent '%s' when asked for %zu bits",
                     excerpt(text, strlen(text)).text, count);
    return ok;
}

bool remote_run_finish(struct remote_run *run, json_t *body, const struct last_move *move,
                       struct error *error)
{
    json_object_set_new(body, "coin_flips", wire_count(move->coin_flips));
    decision_write(body, move->decision);
    if (move->broken_rule)
        json_object_set_new(body, "broken_rule", wire_text(move->broken_rule));
    run->report = post(run, "/finish", body, error);
    return run->report != NULL;
}

/* If this fails, so will the next step, which can say why. */
void remote_run_keep_alive(struct remote_run *run)
{
    if (clock_now() < run->next_alive)
        return;
    if (run->next_alive > 0)
        json_decref(post(run, "/alive", json_object(), &(struct error){0}));
    run->next_alive = clock_now() + 1;
}

static bool post_abort(struct remote_run *run, const char *reason, const char *code,
                       struct error *error)
{
    json_t *body = json_pack("{s:o, s:s*}", "reason", wire_text(reason), "code", code);
    json_t *answer = post(run, "/abort", body, error);
    json_decref(answer);
    return answer != NULL;
}

/* An oracle from before errors had codes refuses that field, and is then sent the reason alone. */
void remote_run_abort(struct remote_run *run, const struct error *cause)
{
    struct error refusal;
    if (!post_abort(run, cause->message, error_code_of(cause->kind), &refusal) &&
        refusal.kind == ERROR_INPUT)
        post_abort(run, cause->message, NULL, &refusal);
}
