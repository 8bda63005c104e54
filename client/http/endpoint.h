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

/* A handle of libcurl with our settings, and how its last request ended. */
struct connection {
    const struct endpoint *endpoint;
    CURL *handle;
    CURLcode code;
    char fault[CURL_ERROR_SIZE]; /* the code in words */
    /* These three count only if the code is CURLE_OK. */
    long status;
    curl_off_t retry_after; /* in seconds; 0 if the answer does not say */
    struct buffer answer;   /* all that arrives is appended */
};

/* The connection must not move afterwards. Clear it whatever the result. */
bool connection_init(struct connection *connection, const struct endpoint *endpoint,
                     struct error *error);
void connection_clear(struct connection *connection);
void connection_set_path(struct connection *connection, const char *path);
/* Keeps libcurl's code for the request, and reads the head of its answer. */
void connection_note_result(struct connection *connection, CURLcode code);
bool connection_succeeded(const struct connection *connection);
/* Sets the error for a request that did not succeed, and is false. */
bool connection_explain(const struct connection *connection, struct error *error);
