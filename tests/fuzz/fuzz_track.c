/* Tracks, through the reader and the reduction. */
#include "harness.h"

#include "track/rebound.h"

#include <gsl/gsl_errno.h>
#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    (void)gsl_set_error_handler_off();
    track t;
    rebound r;
    fault f = {0};
    if (track_read(write_input(data, size), size % 4 ? 1e-3 : NAN, &t, &f) &&
        rebound_measure(&t, &r, &f))
        require(isfinite(r.alpha.value) && r.alpha.sd >= 0 && r.contact_time.value > 0);
    else
        check_message(f.message);
    for (int i = 0; i < t.notices.count; i++)
        check_message(t.notices.entries[i].message);
    track_free(&t);
    return 0;
}
