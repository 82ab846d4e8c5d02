/* The line that each run adds to a file's history. */
#ifndef ENGINE_HISTORY_H
#define ENGINE_HISTORY_H

typedef struct {
    char text[512];
} history_line;

/* `reused` is the path given to --reuse, or NULL. */
history_line history_describe(int ranks, const char *kernel, const char *reused);

#endif
