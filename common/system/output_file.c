#include "common/system/output_file.h"

#include "common/base/digest.h"
#include "common/base/memory.h"
#include "common/base/slice.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool file_has_content(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0;
}

bool file_opens_with(const char *path, const char *text)
{
    FILE *file = file_has_content(path) ? fopen(path, "re") : NULL;
    if (!file)
        return false;
    int byte;
    while ((byte = getc(file)) == *text && *text != '\n')
        text++;
    fclose(file);
    return *text == '\n' && (byte == EOF || is_line_end((char)byte));
}

bool file_has_near_end(const char *path, const char *text, size_t after)
{
    FILE *file = file_has_content(path) ? fopen(path, "re") : NULL;
    if (!file)
        return false;
    char end[256];
    (void)fseek(file, -(long)(strlen(text) + after),
                SEEK_END); /* a shorter file stays at its start */
    size_t length = fread(end, 1, sizeof end, file);
    fclose(file);
    return memmem(end, length, text, strlen(text)) != NULL;
}

/* The length of the path up to and including its last slash; 0 for a bare name. */
static int folder_length(const char *path)
{
    return (int)(basename(path) - path);
}

static char *folder_new(const char *path)
{
    return text_new("%.*s.", folder_length(path), path);
}

char *file_identity_new(const char *path)
{
    char *real = realpath(path, NULL);
    if (real)
        return real;
    SCOPED_MEMORY char *folder = folder_new(path), *real_folder = realpath(folder, NULL);
    return real_folder ? text_new("%s/%s", real_folder, basename(path)) : memory_copy_string(path);
}

bool file_is_same(const char *path, const char *other)
{
    SCOPED_MEMORY char *first = file_identity_new(path), *second = file_identity_new(other);
    return strcmp(first, second) == 0;
}

char *file_companion_new(const char *path, const char *suffix)
{
    SCOPED_MEMORY char *real = file_identity_new(path);
    return text_new("%.*s.%s.%s", folder_length(real), real, basename(real), suffix);
}

bool file_cannot_write(const char *path, enum error_kind kind, struct error *error)
{
    return error_set(error, kind, "cannot write %s: %s", path, strerror(errno));
}

bool file_check_writable(const char *path, struct error *error)
{
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (!*path || strcmp(path, "-") == 0 || (exists && !S_ISREG(status.st_mode)))
        return error_set(error, ERROR_INPUT, "cannot write '%s': name a regular file", path);
    SCOPED_MEMORY char *folder = folder_new(path);
    return (access(folder, W_OK) == 0 && (!exists || access(path, R_OK | W_OK) == 0)) ||
           file_cannot_write(path, ERROR_INPUT, error);
}

bool file_write(int descriptor, const struct buffer *text)
{
    for (size_t done = 0; done < text->length;) {
        ssize_t count =
            TEMP_FAILURE_RETRY(write(descriptor, text->data + done, text->length - done));
        if (count < 0)
            return false;
        done += (size_t)count;
    }
    return true;
}

/* A hidden file that gets the name of another only once it is whole and on disk. */
struct draft {
    char *path;
    int descriptor;
};

static bool draft_open(struct draft *draft, const char *path, mode_t mode)
{
    draft->path = file_companion_new(path, secret_draw().text);
    draft->descriptor = open(draft->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    return draft->descriptor >= 0;
}

static void draft_close(struct draft *draft)
{
    if (draft->descriptor >= 0) {
        close(draft->descriptor);
        unlink(draft->path);
    }
    free(draft->path);
}

bool file_replace(const char *path, const struct buffer *contents, struct error *error)
{
    SCOPED_MEMORY char *real = file_identity_new(path);
    SCOPED(draft_close) struct draft draft;
    if (!draft_open(&draft, path, DEFFILEMODE))
        return file_cannot_write(path, ERROR_FAILED, error);
    struct stat old;
    if (stat(real, &old) == 0)
        fchmod(draft.descriptor, old.st_mode & ACCESSPERMS);
    return (file_write(draft.descriptor, contents) && fsync(draft.descriptor) == 0 &&
            rename(draft.path, real) == 0) ||
           file_cannot_write(path, ERROR_FAILED, error);
}

/* Some file systems lack RENAME_NOREPLACE, and others lack hard links. */
static bool rename_unless_taken(const char *draft, const char *path)
{
    return renameat2(AT_FDCWD, draft, AT_FDCWD, path, RENAME_NOREPLACE) == 0 ||
           (errno == EINVAL && link(draft, path) == 0);
}

static void sync_folder_of(const char *path)
{
    SCOPED_MEMORY char *name = folder_new(path);
    int folder = open(name, O_RDONLY | O_CLOEXEC);
    if (folder < 0)
        return;
    fsync(folder);
    close(folder);
}

bool file_create_private(const char *path, file_filler *fill, void *context, struct error *error)
{
    struct draft draft;
    bool ok = (draft_open(&draft, path, S_IRUSR | S_IWUSR) ||
               file_cannot_write(path, ERROR_FAILED, error)) &&
              fill(context, draft.path, draft.descriptor, error) &&
              ((fsync(draft.descriptor) == 0 && rename_unless_taken(draft.path, path)) ||
               file_cannot_write(path, ERROR_FAILED, error));
    draft_close(&draft);
    if (ok)
        sync_folder_of(path);
    return ok;
}
