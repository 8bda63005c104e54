/* completion.bash reads what is printed here: the list of commands, and the list of options. */
#include "common/cli/help.h"

#include "common/base/buffer.h"
#include "common/cli/command.h"

#include <stdio.h>
#include <string.h>

enum {
    PAGE_WIDTH = 79,
    SUMMARY_COLUMN = 13,
    OPTION_COLUMN = 29,
};

/* What an option does, and its default. */
static void describe_option(struct buffer *text, const struct option_spec *spec)
{
    buffer_puts(text, spec->help);
    if (spec->environment)
        buffer_printf(text, " (default $%s)", spec->environment);
    else if (spec->fallback)
        buffer_printf(text, " (default %s)", spec->fallback);
}

/* Joins the lines at `*description` that are indented alike, and moves past them. Gives their
 * indent. An empty line is a paragraph of its own. */
static size_t take_paragraph(struct buffer *text, const char **description)
{
    const char *line = *description;
    size_t indent = strspn(line, " "), length;
    do {
        line += indent;
        length = strcspn(line, "\n");
        buffer_printf(text, "%s%.*s", text->length ? " " : "", (int)length, line);
        line += length + (line[length] == '\n');
    } while (length > 0 && *line && *line != '\n' && strspn(line, " ") == indent);
    *description = line;
    return indent;
}

/* ---- --help ---- */

/* Prints text from column `indent` on, where the line already holds `column` characters. */
static void print_wrapped(const char *text, int column, int indent)
{
    if (column > 0 && column + 2 > indent) {
        putchar('\n');
        column = 0;
    }
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > PAGE_WIDTH) {
            putchar('\n');
            column = 0;
        }
        column += printf("%*s%.*s", column > indent ? 1 : indent - column, "", length, text);
        text += length;
        text += strspn(text, " ");
    }
    putchar('\n');
}

static void print_prose(const char *prose)
{
    putchar('\n');
    while (*prose) {
        SCOPED(buffer_clear) struct buffer text = {0};
        size_t indent = take_paragraph(&text, &prose);
        print_wrapped(buffer_text(&text), 0, (int)indent);
    }
}

void help_program(const struct program *program)
{
    printf("Usage: %s COMMAND [OPTION]...\n", program->name);
    print_prose(program->summary);
    printf("\nCommands:\n");
    for (const struct command *const *command = program->commands; *command; command++)
        print_wrapped((*command)->summary, printf("  %s", (*command)->name), SUMMARY_COLUMN);
    printf("\nExample:\n  %s\n\n'%s COMMAND --help' tells more. --version gives the version,\n"
           "and --manual the source of the manual page.\n",
           program->example, program->name);
}

static void help_option(const struct option_spec *spec)
{
    SCOPED(buffer_clear) struct buffer text = {0};
    describe_option(&text, spec);
    int column = printf("  --%s", spec->name);
    if (spec->placeholder)
        column += printf(" %s", spec->placeholder);
    print_wrapped(buffer_text(&text), column, OPTION_COLUMN);
}

void help_command(const struct program *program, const struct command *command)
{
    SCOPED_MEMORY char *summary = text_new("%s.", command->summary);
    printf("Usage: %s %s%s%s [OPTION]...\n", program->name, command->name,
           command->operands ? " " : "", command->operands ? command->operands : "");
    print_prose(summary);
    if (command->description)
        print_prose(command->description);
    if (command->options[0])
        printf("\nOptions:\n");
    for (size_t group = 0; group < COMMAND_MAX_GROUPS; group++)
        for (const struct option_spec *spec = command->options[group]; spec && spec->name; spec++)
            help_option(spec);
    /* An example is never wrapped, so that it can be pasted. */
    printf("\nExample:\n  %s\n", command->example);
}

/* ---- The manual page ---- */

/* roff would obey these characters, or turn them into glyphs that a shell does not take. */
static const char *const escapes[UINT8_MAX + 1] = {
    ['\\'] = "\\e",  ['-'] = "\\-",   ['\''] = "\\(aq", ['"'] = "\\(dq",
    ['`'] = "\\(ga", ['^'] = "\\(ha", ['~'] = "\\(ti",
};

static const char description_section[] =
    ".SH DESCRIPTION\n"
    "In the online unbounded knapsack problem, items arrive one at a time,\n"
    "and the player says for good how many copies of each to pack.\n"
    "The oracle knows the whole instance, and writes a tape of advice before play starts.\n"
    "A run counts the bits that the player reads, and compares its gain with the optimum.\n"
    ".PP\n"
    "Results go to standard output, and progress and warnings to standard error.\n"
    "An instance file named \\- is standard input.\n";

static const char closing_sections[] = ".SH EXIT STATUS\n"
                                       ".TP\n0\nDone.\n"
                                       ".TP\n1\nIt failed while running.\n"
                                       ".TP\n2\nBad usage or input.\n"
                                       ".TP\n3\nA scheme broke a claim.\n"
                                       ".SH SEE ALSO\n"
                                       ".BR advice\\-oracle (1),\n"
                                       ".BR advice\\-client (1)\n"
                                       ".PP\n"
                                       "The manual, and the files that the examples name under\n"
                                       ".IR docs ,\n"
                                       "are installed in\n"
                                       ".IR share/doc/advicekp .\n";

/* Prints text for roff. Lines lose their indent, and none can be taken for a request. */
static void put_escaped(const char *text)
{
    for (bool line_start = true; *text; text++) {
        if (line_start && *text == ' ')
            continue;
        if (line_start && *text == '.')
            printf("\\&");
        if (escapes[(unsigned char)*text])
            printf("%s", escapes[(unsigned char)*text]);
        else
            putchar(*text);
        line_start = *text == '\n';
    }
}

/* Prints roff in which each @ stands for the next of the texts. */
static void put_texts(const char *roff, const char *const *texts)
{
    for (; *roff; roff++)
        if (*roff == '@')
            put_escaped(*texts++);
        else
            putchar(*roff);
}

#define PUT(roff, ...) put_texts(roff, (const char *const[]){__VA_ARGS__})

static void put_description(const char *description)
{
    while (*description) {
        SCOPED(buffer_clear) struct buffer text = {0};
        size_t indent = take_paragraph(&text, &description);
        if (text.length > 0)
            PUT(indent > 0 ? ".IP\n@\n" : ".PP\n@\n", buffer_text(&text));
    }
}

static void put_option(const struct option_spec *spec)
{
    SCOPED(buffer_clear) struct buffer text = {0};
    describe_option(&text, spec);
    PUT(".TP\n\\fB\\-\\-@\\fR", spec->name);
    if (spec->placeholder)
        PUT(" \\fI@\\fR", spec->placeholder);
    PUT("\n@\n", buffer_text(&text));
}

static void put_usage(const struct program *program, const struct command *command)
{
    PUT("\\fB@ @\\fR", program->name, command->name);
    if (command->operands)
        PUT(" \\fI@\\fR", command->operands);
    printf(" [\\fIOPTION\\fR]...\n");
}

static void put_command(const struct command *command)
{
    PUT(".SS @\n@.\n", command->name, command->summary);
    if (command->description)
        put_description(command->description);
    for (size_t group = 0; group < COMMAND_MAX_GROUPS; group++)
        for (const struct option_spec *spec = command->options[group]; spec && spec->name; spec++)
            put_option(spec);
    PUT(".PP\nExample:\n.IP\n.EX\n@\n.EE\n", command->example);
}

/* The page has no date, so that every build gives the same bytes. */
void manual_print(const struct program *program)
{
    PUT(".TH @ 1 \"\" \"advicekp @\" \"User Commands\"\n.nh\n.ad l\n", program->name,
        ADVICE_VERSION);
    PUT(".SH NAME\n@ \\- @\n.SH SYNOPSIS\n", program->name, program->summary);
    for (const struct command *const *command = program->commands; *command; command++) {
        put_usage(program, *command);
        printf(".br\n");
    }
    PUT("\\fB@\\fR [\\fICOMMAND\\fR] \\fB\\-\\-help\\fR\n.br\n"
        "\\fB@ \\-\\-version\\fR | \\fB\\-\\-manual\\fR\n",
        program->name, program->name);
    printf("%s.SH COMMANDS\n", description_section);
    for (const struct command *const *command = program->commands; *command; command++)
        put_command(*command);
    printf("%s", closing_sections);
}
