#include "server/store/records.h"

#include "common/game/variant.h"
#include "common/wire/report_fields.h"
#include "common/wire/wire.h"

#include <string.h>

#define HAS_ENDED "state NOT IN ('queued', 'open')"
#define NEXT_ENDING "(SELECT ifnull(max(ending), 0) + 1 FROM runs WHERE " HAS_ENDED ")"

bool records_insert(struct store *store, const struct record *record, struct error *error)
{
    json_auto_t *row = store_row(
        store, error,
        "INSERT INTO runs (id, instance, player, state, attempts, ticket, idempotency_key, request,"
        "                  terms, reason, plan, outcome, seen, ending) "
        "SELECT ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, " NEXT_ENDING " "
        "WHERE EXISTS (SELECT 1 FROM instances WHERE id = ?2) "
        "ON CONFLICT (idempotency_key) DO NOTHING RETURNING id",
        "ssssisssjsjjj", wire_text_at(record->terms, "id"), wire_text_at(record->terms, "instance"),
        wire_text_at(record->terms, "player"), record->state, record->attempts, record->ticket,
        record->idempotency_key, record->request, record->terms, record->reason, record->plan,
        record->outcome, record->seen);
    if (row || error->kind != ERROR_NOT_FOUND)
        return row != NULL;
    json_auto_t *rival = records_by_key(store, record->idempotency_key, error);
    if (rival)
        error_format(error, ERROR_CONFLICT, "a run has this Idempotency-Key already");
    else if (error->kind == ERROR_NOT_FOUND)
        error_format(error, ERROR_NOT_FOUND, "the instance was deleted");
    return false;
}

bool records_update(struct store *store, const struct record *record, struct error *error)
{
    return store_run(
        store, error,
        "UPDATE runs SET state = ?, attempts = ?, ticket = ?, reason = ?, outcome = ?,"
        "                seen = ?, last_step = ?, ending = " NEXT_ENDING " WHERE id = ?",
        "sissjjss", record->state, record->attempts, record->ticket, record->reason,
        record->outcome, record->seen, record->last_step, wire_text_at(record->terms, "id"));
}

bool records_recover(struct store *store, struct error *error)
{
    return store_run(store, error,
                     "UPDATE runs SET state = 'queued', ticket = NULL "
                     "WHERE state = 'open' AND player = 'worker'",
                     "") &&
           store_run(store, error,
                     "UPDATE runs SET state = 'abandoned', reason = 'the oracle was restarted', "
                     "ending = " NEXT_ENDING " "
                     "WHERE state = 'open'",
                     "");
}

/* Takes over the terms and the outcome. */
static json_t *report_new(json_t *terms, const char *state, uint64_t attempts, const char *reason,
                          json_t *outcome)
{
    if (!wire_has(terms, "variant"))
        json_object_set_new(terms, "variant", json_string(variant_name(VARIANT_UNBOUNDED)));
    json_object_set_new(terms, "state", json_string(state));
    json_object_set_new(terms, "attempts", wire_count(attempts));
    if (reason)
        json_object_set_new(terms, "reason", wire_text(reason));
    json_object_update_new(terms, outcome);
    return terms;
}

json_t *record_report(const struct record *record)
{
    return report_new(json_deep_copy(record->terms), record->state, record->attempts,
                      record->reason, json_incref((json_t *)record->outcome));
}

static json_t *report_from_row(const json_t *row)
{
    return report_new(
        store_parse(row, "terms"), wire_text_at(row, "state"), wire_count_at(row, "attempts"),
        json_string_value(json_object_get(row, "reason")), store_parse(row, "outcome"));
}

static json_t *row_by_id(struct store *store, const char *sql, const char *id, struct error *error)
{
    return store_name_missing(store_row(store, error, sql, "s", id), "run", id, error);
}

json_t *records_report(struct store *store, const char *id, struct error *error)
{
    json_auto_t *row = row_by_id(
        store, "SELECT terms, state, attempts, reason, outcome FROM runs WHERE id = ?", id, error);
    if (!row)
        return NULL;
    json_t *report = report_from_row(row);
    if (!report)
        error_format(error, ERROR_FAILED, "the stored run %s is damaged", id);
    return report;
}

/* A test for NULL in the statement itself would keep SQLite from using the indexes. */
static json_t *filtered(struct store *store, const char *columns, const char *state,
                        const char *instance, struct page page, struct error *error)
{
    SCOPED(buffer_clear) struct buffer sql = {0};
    buffer_printf(&sql,
                  "SELECT %s FROM runs WHERE %s AND %s ORDER BY number DESC LIMIT ?3 OFFSET ?4",
                  columns, state ? "state = ?1" : "TRUE", instance ? "instance = ?2" : "TRUE");
    return store_rows(store, error, sql.data, "ssii", state, instance, page.limit, page.offset);
}

bool records_count(struct store *store, const char *state, const char *instance, uint64_t *count,
                   struct error *error)
{
    json_auto_t *rows =
        filtered(store, "count(*) AS total", state, instance, (struct page){.limit = 1}, error);
    *count = wire_count_at(json_array_get(rows, 0), "total");
    return rows != NULL;
}

json_t *records_list(struct store *store, const char *state, const char *instance, struct page page,
                     struct error *error)
{
    uint64_t total;
    if (!records_count(store, state, instance, &total, error))
        return NULL;
    SCOPED(buffer_clear) struct buffer columns = {0};
    buffer_puts(
        &columns,
        "json_remove(terms, '$.flip') AS terms, state, attempts, reason, json_remove(outcome");
    for (enum field_id field = 0; field < FIELDS; field++)
        if (report_fields[field].flags & BULKY)
            buffer_printf(&columns, ", '$.%s'", field_name(field));
    buffer_puts(&columns, ") AS outcome");
    json_t *rows = filtered(store, columns.data, state, instance, page, error);
    for (size_t i = 0; i < json_array_size(rows); i++)
        json_array_set_new(rows, i, report_from_row(json_array_get(rows, i)));
    return store_page("runs", rows, total, page);
}

json_t *records_load(struct store *store, const char *id, struct error *error)
{
    static const char *const documents[] = {"terms", "plan", "seen", NULL};
    json_t *row = row_by_id(
        store, "SELECT state, attempts, terms, plan, seen FROM runs WHERE id = ?", id, error);
    for (const char *const *column = documents; row && *column; column++)
        json_object_set_new(row, *column, store_parse(row, *column));
    return row;
}

#define SCHEME "(json_extract(terms, '$.scheme'), json_extract(terms, '$.scheme_version'))"
#define VARIANT "ifnull(json_extract(terms, '$.variant'), 'unbounded')"
/* The unbounded game on the encoder's own tape. */
#define OF_FIRST_RELEASE                                                                    \
    VARIANT " = 'unbounded' AND "                                                           \
            "coalesce(json_extract(terms, '$.given_tape'), json_extract(terms, '$.flip'), " \
            "json_extract(terms, '$.noise')) IS NULL"

/* What a worker plays that lists no variants. */
#define VARIANTS_BEFORE_LISTS "'[\"unbounded\", \"0-1\", \"unbounded-removal\", \"0-1-removal\"]'"

json_t *records_oldest_queued(struct store *store, struct worker_schemes worker,
                              const json_t *passed_over, struct error *error)
{
    return store_row(store, error,
                     "SELECT id FROM runs WHERE state = 'queued' "
                     "AND id NOT IN (SELECT value FROM json_each(?3)) "
                     "AND iif(?1 IS NULL, " OF_FIRST_RELEASE ", " SCHEME
                     " IN (SELECT key, value FROM json_each(?1))) "
                     "AND " SCHEME " NOT IN (SELECT key, value FROM json_each(?2)) "
                     "AND " VARIANT
                     " IN (SELECT value FROM json_each(ifnull(?4, " VARIANTS_BEFORE_LISTS "))) "
                     "ORDER BY number LIMIT 1",
                     "jjjj", worker.known, worker.lacking, passed_over, worker.variants);
}

json_t *records_other_version(struct store *store, const json_t *known, struct error *error)
{
    return store_row(store, error,
                     "SELECT json_extract(terms, '$.scheme') AS scheme, json_extract(terms, "
                     "'$.scheme_version') AS version "
                     "FROM runs WHERE state = 'queued' "
                     "AND json_extract(terms, '$.scheme') IN (SELECT key FROM json_each(?1)) "
                     "AND " SCHEME " NOT IN (SELECT key, value FROM json_each(?1)) "
                     "ORDER BY number LIMIT 1",
                     "j", known);
}

json_t *records_by_ticket(struct store *store, const char *ticket, struct error *error)
{
    return store_row(store, error, "SELECT id, state, reason, last_step FROM runs WHERE ticket = ?",
                     "s", ticket);
}

json_t *records_by_key(struct store *store, const char *key, struct error *error)
{
    return store_row(store, error, "SELECT id, ticket, request FROM runs WHERE idempotency_key = ?",
                     "s", key);
}

/* ---- Deleting ---- */

bool records_delete(struct store *store, const char *id, struct error *error)
{
    if (!store_begin(store, error))
        return false;
    json_auto_t *row = row_by_id(store, "SELECT state FROM runs WHERE id = ?", id, error);
    bool ok = row &&
              (strcmp(wire_text_at(row, "state"), "open") != 0 ||
               error_set(error, ERROR_CONFLICT,
                         "the run is being played; it can be deleted once it has ended")) &&
              store_run(store, error, "DELETE FROM runs WHERE id = ?", "s", id);
    return store_end(store, ok, error);
}

/* Both counts come from indexes, and so the rows that are kept are never read. */
json_t *records_surplus(struct store *store, uint64_t kept, uint64_t most, struct error *error)
{
    json_auto_t *row = store_row(
        store, error,
        "SELECT json_group_array(id) AS ids FROM ("
        "  SELECT id FROM runs WHERE " HAS_ENDED " ORDER BY ending, number"
        "  LIMIT min(?2, max(0, (SELECT count(*) FROM runs) - ?1 -"
        "                       (SELECT count(*) FROM runs WHERE state IN ('queued', 'open')))))",
        "ii", kept, most);
    return store_parse(row, "ids");
}

bool records_delete_all(struct store *store, const json_t *ids, struct error *error)
{
    return store_run(store, error, "DELETE FROM runs WHERE id IN (SELECT value FROM json_each(?))",
                     "j", ids);
}
