#include "client/play/remote_run.h"

#include "common/base/clock.h"
#include "common/wire/http_status.h"
#include "common/wire/item_line.h"
#include "common/wire/wire.h"

#include <string.h>

static struct remote_path path_to(const struct remote_run *run, const char *route)
{
    struct remote_path path;
    snprintf(path.text, sizeof path.text, "/v1/play/%s%s", run->ticket, route);
    return path;
}

/* Takes over the body. */
static json_t *post(struct remote_run *run, const char *route, json_t *body, struct error *error)
{
    struct remote_path path = path_to(run, route);
    return http_post(run->http, (struct call){.path = path.text}, body, error);
}

/* ---- Items ---- */

static void write_move(struct remote_run *run, struct move move)
{
    /* An oracle of the first release names no variant, and knows no gain test. */
    if (!wire_has(run->briefing, "variant"))
        move.gain_test = NULL;
    buffer_set_length(&run->body, 0);
    buffer_puts(&run->body, "{\"step\":");
    buffer_put_word(&run->body, ++run->steps);
    decision_append(&run->body, move.decision);
    move_append_request(&run->body, &move);
    buffer_putc(&run->body, '}');
}

static bool next_in_lockstep(struct transport *self, const struct move *move, struct item *item,
                             struct error *error)
{
    struct remote_run *run = (struct remote_run *)self;
    write_move(run, *move);
    struct call call = {.path = run->next_path.text, .body = run->body.data};
    struct buffer *answer = http_call(run->http, &call, error);
    if (!answer)
        return false;
    item->index = 0;
    if (answer->length == 0)
        return error_set(error, ERROR_FAILED, "the oracle sent nothing in place of an item");
    return strcmp(answer->data, ITEM_LINE_END) == 0 || item_line_parse(item, answer->data, error);
}

static bool next_in_stream(struct transport *self, const struct move *move, struct item *item,
                           struct error *error)
{
    struct remote_run *run = (struct remote_run *)self;
    decision_add_move(&run->decisions, run->gone_by, move->decision);
    char *line;
    for (uint64_t passed = 0; download_line(run->download, &line, error); passed++) {
        if (!line) {
            run->gone_by += passed;
            item->index = 0;
            return true;
        }
        if (passed < move->skip)
            continue;
        if (!item_line_parse(item, line, error))
            return false;
        if (move_stops_at(move, passed - move->skip, item)) {
            run->shown = run->gone_by = item->index;
            return true;
        }
    }
    return false;
}

static struct slice peek(struct transport *self)
{
    return download_peek(((struct remote_run *)self)->download);
}

/* ---- Both modes ---- */

static bool advice(struct transport *self, size_t offset, size_t count, char *bits,
                   struct error *error)
{
    struct remote_run *run = (struct remote_run *)self;
    json_t *body =
        json_pack("{s:o, s:o}", "offset", wire_count(offset), "count", wire_count(count));
    if (run->download)
        json_object_set_new(body, "at_item", wire_count(run->shown));
    json_auto_t *answer = post(run, "/advice", body, error);
    if (!answer)
        return false;
    const char *text = wire_text_at(answer, "bits");
    if (strspn(text, "01") != count || text[count] != '\0')
        return error_set(error, ERROR_FAILED, "the oracle sent '%s' when asked for %zu bits",
                         excerpt(text, strlen(text)).text, count);
    memcpy(bits, text, count);
    return true;
}

static bool finish(struct transport *self, const struct last_move *move, struct error *error)
{
    struct remote_run *run = (struct remote_run *)self;
    json_t *body = json_pack("{s:o}", "coin_flips", wire_count(move->coin_flips));
    if (run->download)
        decision_add_move(&run->decisions, run->gone_by, move->decision);
    else
        json_object_set_new(body, "step", wire_count(++run->steps));
    decision_write(body, run->download ? &run->decisions : move->decision);
    if (move->broken_rule)
        json_object_set_new(body, "broken_rule", wire_text(move->broken_rule));
    run->report = post(run, "/finish", body, error);
    return run->report != NULL;
}

/* One request a second keeps the oracle from taking a slow decoder for a lost player. If it fails,
 * so will the next step, which can say why. */
static void keep_alive(struct transport *self)
{
    struct remote_run *run = (struct remote_run *)self;
    if (clock_now() < run->next_alive)
        return;
    if (run->next_alive > 0)
        json_decref(post(run, "/alive", json_object(), &(struct error){0}));
    run->next_alive = clock_now() + 1;
}

bool remote_run_init(struct remote_run *run, struct http *http, const char *ticket,
                     struct error *error)
{
    *run = (struct remote_run){
        .transport = {next_in_lockstep, advice, finish, .keep_alive = keep_alive},
        .http = http,
        .ticket = ticket};
    run->next_path = path_to(run, "/next");
    run->briefing = http_json(http, &(struct call){.path = path_to(run, "").text}, error);
    if (strcmp(wire_text_at(run->briefing, "mode"), "stream") != 0)
        return run->briefing != NULL;
    run->transport.next = next_in_stream;
    run->transport.peek = peek;
    run->download = download_new(http_endpoint(http), path_to(run, "/items").text, error);
    return run->download != NULL;
}

void remote_run_clear(struct remote_run *run)
{
    download_free(run->download);
    decision_clear(&run->decisions);
    buffer_clear(&run->body);
    json_decref(run->briefing);
    json_decref(run->report);
}

static bool post_abort(struct remote_run *run, const char *reason, const char *code,
                       struct error *error)
{
    json_t *body = json_pack("{s:o, s:s*}", "reason", wire_text(reason), "code", code);
    json_auto_t *answer = post(run, "/abort", body, error);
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
