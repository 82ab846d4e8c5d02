#include "store/header.h"
#include "store/inputs.h"
#include "store/store.h"
#include "store/variable.h"

#include <stdio.h>
#include <string.h>

static bool create_group(hid_t file, const group *g, stop_check *stopped, fault *f)
{
    char covers[GROUP_COLUMNS * NAME_SIZE] = "";
    for (int c = 0; c < g->column_count; c++) {
        if (stopped(f) || !h5_close(variable_create(file, &g->columns[c], &g->shape)))
            return false;
        size_t used = strlen(covers);
        (void)snprintf(covers + used, sizeof covers - used, "%s%s", c ? " " : "",
                       g->columns[c].name);
    }
    column checksum = {g->checksum, "1", "checksum of the variables in covers", TYPE_CHECKSUM};
    hid_t variable = variable_create(file, &checksum, &g->shape);
    bool ok = h5_put_text(variable, "covers", covers);
    return h5_close(variable) && ok;
}

bool store_create(const char *path, const char *name, const plan *p, stop_check *stopped, fault *f)
{
    hid_t file = h5_create_file(path);
    bool ok = file >= 0 && header_write(file, "sweep") && inputs_write(file, p);
    for (int id = 0; id < GROUP_COUNT && ok; id++) {
        group g = layout_group(p, id);
        ok = g.column_count == 0 || create_group(file, &g, stopped, f);
    }
    if (h5_close(file) && ok)
        return true;
    return FAIL(f, FAULT_SYSTEM, "cannot create %s: %s", name, h5_cause());
}
