/* JSON on standard output. A key is NULL at the top and inside an array. */
#ifndef CLI_JSON_H
#define CLI_JSON_H

#include <stdbool.h>
#include <stddef.h>

/* Start from zero. */
typedef struct {
    int depth;
    bool needs_comma;
} json;

/* `bracket` is '{' or '[' to open, and '}' or ']' to close. */
void json_open(json *j, const char *key, char bracket);
void json_close(json *j, char bracket);

/* NaN is null. JSON has no infinity either, so that is the string "inf". */
void json_number(json *j, const char *key, double value);
void json_bool(json *j, const char *key, bool value);
void json_text(json *j, const char *key, const char *text);

#endif
