/* Where an oracle is, and how to talk to it. */
#pragma once

#include "common/base/buffer.h"

#include <curl/curl.h>

struct endpoint {
    const char *url;
    const char *token;   /* may be NULL */
    const char *ca_file; /* NULL for the system's certificates */
    long timeout;        /* seconds without a byte, after which a request is given up */
};

/* A handle with our settings, which appends what it receives to `answer` and describes failures in
 * `fault`, of CURL_ERROR_SIZE bytes. NULL on error. */
CURL *endpoint_handle_new(const struct endpoint *endpoint, struct buffer *answer, char *fault,
                          struct error *error);
void endpoint_set_url(const struct endpoint *endpoint, CURL *handle, const char *path);
/* Appends the header with the token, if there is one. */
struct curl_slist *endpoint_add_token(const struct endpoint *endpoint, struct curl_slist *headers);

/* How a request ended: with libcurl's code, and if that is CURLE_OK, with a status and a body. */
struct result {
    CURLcode code;
    const char *fault;
    long status;
    curl_off_t retry_after; /* in seconds; 0 if the answer does not say */
    const struct buffer *answer;
};

/* Sets the status and `retry_after`. */
void result_read_head(struct result *result, CURL *handle);
bool result_is_success(const struct result *result);
/* Sets the error for a result that is no success, and is false. */
bool result_explain(const struct result *result, const struct endpoint *endpoint,
                    struct error *error);
