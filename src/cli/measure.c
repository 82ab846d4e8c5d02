#include "cli/command.h"
#include "cli/json.h"
#include "track/rebound.h"

#include <gsl/gsl_errno.h>
#include <math.h>
#include <stdio.h>

enum { RADIUS, JSON };
enum { RESULT_COUNT = 5 };

typedef struct {
    const char *name, *unit;
    reading reading;
} result;

static reading scaled(reading r, double factor)
{
    return (reading){r.value * factor, r.sd * factor};
}

/* Lengths are in metres if the radius is known, and else in radii. */
static void list_results(const rebound *r, double radius, bool in_seconds,
                         result results[RESULT_COUNT])
{
    static const char *const speeds[2][2] = {{"R/t_sigma", "R/s"}, {"m/t_sigma", "m/s"}};
    bool in_metres = !isnan(radius);
    double length = in_metres ? radius : 1;
    const char *speed = speeds[in_metres][in_seconds];
    results[0] = (result){"impact_speed", speed, scaled(r->impact_speed, length)};
    results[1] = (result){"exit_speed", speed, scaled(r->exit_speed, length)};
    results[2] = (result){"alpha", "1", r->alpha};
    results[3] = (result){"contact_time", in_seconds ? "s" : "t_sigma", r->contact_time};
    results[4] = (result){"penetration", in_metres ? "m" : "R", scaled(r->penetration, length)};
}

static void print_json(const rebound *r, const result results[RESULT_COUNT])
{
    json j = {0};
    json_open(&j, NULL, '{');
    for (const result *item = results; item < results + RESULT_COUNT; item++) {
        char key[32];
        (void)snprintf(key, sizeof key, "%s_sd", item->name);
        json_number(&j, item->name, item->reading.value);
        json_number(&j, key, item->reading.sd);
    }
    json_number(&j, "frames_before", (double)r->frames_before);
    json_number(&j, "frames_after", (double)r->frames_after);
    json_open(&j, "units", '{');
    for (const result *item = results; item < results + RESULT_COUNT; item++)
        json_text(&j, item->name, item->unit);
    json_close(&j, '}');
    json_close(&j, '}');
}

static void print_text(const rebound *r, const result results[RESULT_COUNT])
{
    for (const result *item = results; item < results + RESULT_COUNT; item++) {
        bool has_unit = item->unit[0] != '1';
        if (isnan(item->reading.value))
            printf("%-13s not measured\n", item->name);
        else
            printf("%-13s %#.4g +- %#.2g%s%s\n", item->name, item->reading.value, item->reading.sd,
                   has_unit ? " " : "", has_unit ? item->unit : "");
    }
    printf("%-13s %zu before contact, %zu after\n", "frames", r->frames_before, r->frames_after);
}

static bool measure(const arguments *given, fault *f)
{
    double radius = NAN;
    if (given->values[RADIUS] && !read_length("--radius", given->values[RADIUS], &radius, f))
        return false;
    (void)gsl_set_error_handler_off();
    track t;
    rebound r;
    bool ok = track_read(given->operand, radius, &t, f) && rebound_measure(&t, &r, f);
    if (ok) {
        result results[RESULT_COUNT];
        list_results(&r, radius, t.in_seconds, results);
        notice_deliver(&t.notices, command_request(given).notice);
        (given->values[JSON] ? print_json : print_text)(&r, results);
    }
    track_free(&t);
    return ok;
}

const command measure_command = {
    .name = "measure",
    .summary = "reduce a filmed bounce to its speeds, restitution, contact time and depth",
    .usage = "TRACK.csv --radius LENGTH [OPTION]...",
    .description =
        "Takes the columns time, top and, optionally, bottom: heights above the undisturbed\n"
        "bath, with units as in \"top (mm)\". Fits a parabola to the flight before the first\n"
        "contact and one to the flight after it, and reads both where the top is two radii high.",
    .operand = "a track",
    .options = {[RADIUS] = {"radius", "LENGTH",
                            "the drop's radius, such as 0.35mm; without it, heights are in radii",
                            0},
                [JSON] = {"json", NULL, "print one JSON object", 0}},
    .run = measure};
