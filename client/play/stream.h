/* Stream mode: the items flow in on a second connection, and the decisions go out at the end.
 * Only this transport keeps the decoder from looking ahead. */
#pragma once

#include "client/http/download.h"
#include "client/play/remote_run.h"

struct stream {
    struct transport transport;
    struct remote_run *run;
    struct download *download;
    size_t shown;
    size_t gone_by;            /* items, shown or not; more than `shown` only after the end */
    struct decision decisions; /* of the game so far */
};

/* Clear it whatever the result. */
bool stream_init(struct stream *stream, struct remote_run *run, struct error *error);
void stream_clear(struct stream *stream);
