/* SHA-256 and unguessable names, both as hexadecimal text. */
#pragma once

#include <nettle/sha2.h>

struct digest {
    char text[2 * SHA256_DIGEST_SIZE + 1];
};

struct digest digest_finish(struct sha256_ctx *hash);
struct digest digest_of(const char *text);

/* 128 bits from the kernel's generator. */
struct secret {
    char text[33];
};

struct secret secret_draw(void);
