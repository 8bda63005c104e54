/* Files built into a program. The object that embeds one must depend on it in a .mk file. */
#pragma once

/* Defines `const char name[]`, the text of the file at `path` from the project's root. */
#define EMBED_TEXT(name, path)                \
    __asm__(".pushsection .rodata\n"          \
            ".global " #name "\n"             \
            ".hidden " #name "\n" #name ":\n" \
            ".incbin \"" path "\"\n"          \
            ".byte 0\n"                       \
            ".popsection");                   \
    extern const char name[] /* NOLINT(bugprone-macro-parentheses): a declarator */
