#include "common/wire/log.h"

#include "common/wire/wire.h"

#include <time.h>

struct timestamp timestamp_now(void)
{
    struct timestamp stamp;
    struct tm parts;
    time_t now = time(NULL);
    strftime(stamp.text, sizeof stamp.text, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
    return stamp;
}

void log_event(FILE *stream, const char *event, json_t *fields)
{
    if (stream) {
        json_auto_t *entry = json_pack("{s:s, s:s}", "time", timestamp_now().text, "event", event);
        json_object_update(entry, fields);
        SCOPED(buffer_clear) struct buffer line = {0};
        wire_append(&line, entry);
        buffer_putc(&line, '\n');
        fputs(line.data, stream);
        fflush(stream);
    }
    json_decref(fields);
}
