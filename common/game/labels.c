/* The calls by which a decoder says what it reads. Each becomes one note to the transport, in the
 * form that the call `label` has in docs/plugin-protocol.md. In a run, no transport takes notes. */
#include "common/game/player.h"
#include "common/wire/wire.h"

#include <stdlib.h>

static bool is_wanted(akp_player *player)
{
    return player_transport(player)->label != NULL;
}

static void send_note(akp_player *player, json_t *note)
{
    struct transport *transport = player_transport(player);
    transport->label(transport, note);
    json_decref(note);
}

static void send_text(akp_player *player, const char *key, const char *format, va_list arguments)
{
    char *text;
    if (!is_wanted(player) || gmp_vasprintf(&text, format, arguments) < 0)
        return;
    send_note(player, json_pack("{s:o}", key, wire_text(text)));
    free(text);
}

void akp_field(akp_player *player, const char *name)
{
    if (is_wanted(player))
        send_note(player, json_pack("{s:o}", "field", wire_text(name ? name : "")));
}

void akp_explain(akp_player *player, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    send_text(player, "meaning", format, arguments);
    va_end(arguments);
}

void akp_constants(akp_player *player, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    send_text(player, "constants", format, arguments);
    va_end(arguments);
}

void akp_mark(akp_player *player, akp_marks marks)
{
    if (!is_wanted(player))
        return;
    send_note(player,
              json_pack("{s:b, s:b, s:o*, s:o*, s:o*, s:o}", "opens", marks.opens, "last",
                        marks.last, "item", marks.item ? json_sprintf("%zu", marks.item) : NULL,
                        "max_size", marks.max_size ? wire_number(marks.max_size) : NULL, "word",
                        marks.word ? wire_text(marks.word) : NULL, "width",
                        wire_count(marks.width)));
}
