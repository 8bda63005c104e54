#include "common/wire/token.h"

#include "common/base/digest.h"
#include "common/base/memory.h"
#include "common/system/output_file.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

enum {
    LONGEST_TOKEN = 1024,
};

bool token_check(const char *token, struct error *error)
{
    size_t length = 0;
    while (isgraph((unsigned char)token[length]))
        length++;
    if (length == 0 || length > LONGEST_TOKEN || token[length] != '\0')
        return error_set(error, ERROR_INPUT,
                         "a token is one word of 1 to %d printable ASCII characters",
                         LONGEST_TOKEN);
    return true;
}

char *token_read(FILE *stream, struct error *error)
{
    char line[2 * LONGEST_TOKEN];
    size_t length = fgets(line, sizeof line, stream) ? strlen(line) : 0;
    while (length > 0 && isspace((unsigned char)line[length - 1]))
        length--;
    line[length] = '\0';
    return token_check(line, error) ? memory_copy_string(line) : NULL;
}

char *token_load(const char *path, struct error *error)
{
    char *token = NULL;
    FILE *stream = fopen(path, "re");
    if (stream) {
        token = token_read(stream, error);
        fclose(stream);
    } else {
        error_format(error, ERROR_INPUT, "%s", strerror(errno));
    }
    if (!token)
        error_prepend(error, "token file %s", path);
    return token;
}

static bool write_token(void *context, const char *draft, int descriptor, struct error *error)
{
    (void)context;
    return dprintf(descriptor, "%s\n", secret_draw().text) > 0 ||
           file_cannot_write(draft, ERROR_FAILED, error);
}

/* If another process creates the file meanwhile, its token will do. */
bool token_create(const char *path, struct error *error)
{
    return access(path, F_OK) == 0 || file_create_private(path, write_token, NULL, error) ||
           access(path, F_OK) == 0 || error_at(error, "cannot create the token file %s", path);
}
