/* Least-squares parabolas through a stretch of a track. */
#ifndef TRACK_PARABOLA_H
#define TRACK_PARABOLA_H

#include "track/track.h"

typedef struct {
    double value, sd;
} reading;

/* The height is c[0] + c[1] u + c[2] u^2, where u = (time - start) / span runs from 0 to 1. */
typedef struct {
    double start, span;
    double c[3], covariance[3][3];
    double scatter, worst_residual;
    size_t worst_line;
} parabola;

/* Fits the `top` of at least four frames. */
bool parabola_fit(const frame *frames, size_t count, parabola *fit, fault *f);

/* Likewise for a drop that rings after a contact of about `contact_time`. If the frames scatter by
 * more than `noise`, its oscillation is fitted too, and so kept out of the parabola. */
bool parabola_fit_ringing(const frame *frames, size_t count, double contact_time, double noise,
                          parabola *fit, fault *f);

reading parabola_height(const parabola *fit, double time);

/* When it passes `level` upward (direction 1) or downward (-1), and how fast. NaN if never. */
void parabola_crossing(const parabola *fit, double level, int direction, reading *time,
                       reading *speed);

#endif
