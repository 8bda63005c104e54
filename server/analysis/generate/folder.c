#include "server/analysis/generate/folder.h"

#include "common/system/paths.h"
#include "common/wire/wire.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Files count from 1, in equally many digits. */
static void append_file_name(struct buffer *text, const struct family *family,
                             const struct writer *writer, size_t number)
{
    int width = snprintf(NULL, 0, "%zu", family->member_count);
    buffer_printf(text, "%s-%0*zu.%s", family->construction->name, width, number,
                  writer_name(writer));
}

/* The number in a name that append_file_name might have made for this construction, else 0. */
static size_t number_in(const char *name, const struct construction *construction)
{
    size_t length = strlen(construction->name);
    if (strncmp(name, construction->name, length) != 0 || name[length] != '-' ||
        !isdigit((unsigned char)name[length + 1]))
        return 0;
    char *end = NULL;
    size_t number = strtoul(name + length + 1, &end, 10);
    return *end == '.' ? number : 0;
}

static size_t member_number(const char *name)
{
    size_t number = number_in(name, &grid_construction);
    for (const struct construction *entry = constructions; number == 0 && entry->name; entry++)
        number = number_in(name, entry);
    return number;
}

static bool is_stale(const char *name, const struct family *family, const struct writer *writer)
{
    size_t number = member_number(name);
    if (number == 0)
        return false;
    struct buffer fresh = {0};
    append_file_name(&fresh, family, writer, number);
    bool overwritten = number <= family->member_count && strcmp(name, buffer_text(&fresh)) == 0;
    buffer_clear(&fresh);
    return !overwritten;
}

bool family_check_folder(const struct family *family, const struct writer *writer,
                         const char *folder, struct error *error)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return errno == ENOENT || error_set(error, ERROR_INPUT, "cannot use %s as a folder: %s",
                                            folder, strerror(errno));
    bool ok = true;
    for (const struct dirent *entry; ok && (entry = readdir(listing));)
        if (is_stale(entry->d_name, family, writer))
            ok = error_set(error, ERROR_INPUT,
                           "%s holds %s of an earlier family, which would mix with this one; "
                           "remove that family or choose another folder",
                           folder, entry->d_name);
    closedir(listing);
    return ok;
}

void folder_append_path(struct buffer *path, const char *folder)
{
    buffer_printf(path, "%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/");
}

bool family_save(const struct family *family, const struct writer *writer, const char *folder,
                 json_t *paths, struct error *error)
{
    bool ok = path_make_folder(folder, ACCESSPERMS, error) &&
              family_check_folder(family, writer, folder, error);
    for (size_t member = 0; ok && member < family->member_count; member++) {
        struct buffer path = {0};
        folder_append_path(&path, folder);
        append_file_name(&path, family, writer, member + 1);
        struct instance *instance = family_member_new(family, member);
        ok = instance_save(instance, writer, path.data, error);
        json_array_append_new(paths, wire_text(path.data));
        instance_free(instance);
        buffer_clear(&path);
    }
    return ok;
}
