#include "store/h5.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The headers lie together at the front, away from the pages that a run writes to. */
enum { PAGE = 4096, HEADER_BLOCK = 16 * PAGE };

static char cause[256];
static bool cause_is_new;

static herr_t keep_innermost(unsigned depth, const H5E_error2_t *error, void *unused)
{
    (void)unused;
    if (depth > 0 || cause_is_new || !error->desc)
        return 0;
    /* The file drivers bury the system's own words in a long description. */
    static const char marker[] = "error message = '";
    const char *quoted = strstr(error->desc, marker);
    const char *text = quoted ? quoted + strlen(marker) : error->desc;
    (void)snprintf(cause, sizeof cause, "%.*s", (int)strcspn(text, quoted ? "'" : "\n"), text);
    cause_is_new = true;
    return 0;
}

static herr_t note_error(hid_t stack, void *unused)
{
    /* MPI-IO passes on no reason for a failed write, but errno still holds it. */
    bool disk = errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO;
    if (disk && !cause_is_new) {
        (void)snprintf(cause, sizeof cause, "%s", strerror(errno));
        cause_is_new = true;
    }
    return H5Ewalk2(stack, H5E_WALK_UPWARD, keep_innermost, unused);
}

bool h5_start(void)
{
    static bool started;
    /* HDF5's locks fail on many cluster file systems, and would let a reader block a resume. Its
     * exit handler crashes on a file whose close has failed. */
    started = started || (setenv("HDF5_USE_FILE_LOCKING", "FALSE", 1) == 0 &&
                          H5dont_atexit() >= 0 && H5Eset_auto2(H5E_DEFAULT, note_error, NULL) >= 0);
    return started;
}

const char *h5_cause(void)
{
    bool known = cause_is_new;
    cause_is_new = false;
    return known ? cause : "unknown cause";
}

bool h5_close(hid_t id)
{
    return id >= 0 && H5Idec_ref(id) >= 0;
}

hid_t h5_create_file(const char *path)
{
    if (!h5_start())
        return H5I_INVALID_HID;
    const unsigned order = H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED;
    hid_t creation = H5Pcreate(H5P_FILE_CREATE), access = H5Pcreate(H5P_FILE_ACCESS);
    bool ok = H5Pset_link_creation_order(creation, order) >= 0 &&
              H5Pset_attr_creation_order(creation, order) >= 0 &&
              H5Pset_attr_phase_change(creation, 0, 0) >= 0 &&
              H5Pset_obj_track_times(creation, false) >= 0 &&
              H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18) >= 0 &&
              H5Pset_meta_block_size(access, HEADER_BLOCK) >= 0 &&
              H5Pset_alignment(access, PAGE, PAGE) >= 0;
    hid_t file = ok ? H5Fcreate(path, H5F_ACC_TRUNC, creation, access) : H5I_INVALID_HID;
    ok = h5_close(creation);
    ok = h5_close(access) && ok;
    if (!ok)
        (void)h5_close(file);
    return ok ? file : H5I_INVALID_HID;
}

bool h5_has_attribute(hid_t owner, const char *name)
{
    return H5Aexists(owner, name) > 0;
}

bool h5_has_variable(hid_t file, const char *name)
{
    return H5Lexists(file, name, H5P_DEFAULT) > 0;
}

bool h5_put(hid_t owner, const char *name, hid_t type, hsize_t count, const void *values)
{
    hid_t space = count ? H5Screate_simple(1, &count, NULL) : H5Screate(H5S_SCALAR);
    hid_t attribute = h5_has_attribute(owner, name)
                          ? H5Aopen(owner, name, H5P_DEFAULT)
                          : H5Acreate2(owner, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    bool ok = H5Awrite(attribute, type, values) >= 0;
    ok = h5_close(attribute) && ok;
    return h5_close(space) && ok;
}

bool h5_put_number(hid_t owner, const char *name, double value)
{
    return h5_put(owner, name, H5T_NATIVE_DOUBLE, 0, &value);
}

bool h5_put_integer(hid_t owner, const char *name, int value)
{
    return h5_put(owner, name, H5T_NATIVE_INT, 0, &value);
}

/* Never of variable length: HDF5 keeps those strings in a heap that has no checksum, and loops for
 * ever if a sector of it is zeroed. */
bool h5_put_padded_text(hid_t owner, const char *name, const char *text, size_t size)
{
    hid_t type = H5Tcopy(H5T_C_S1);
    bool ok = H5Tset_size(type, size) >= 0 && H5Tset_cset(type, H5T_CSET_UTF8) >= 0 &&
              h5_put(owner, name, type, 0, text);
    return h5_close(type) && ok;
}

bool h5_put_text(hid_t owner, const char *name, const char *text)
{
    return h5_put_padded_text(owner, name, text, strlen(text) + 1);
}

static bool holds(hid_t attribute, hssize_t count)
{
    hid_t space = H5Aget_space(attribute);
    bool ok = H5Sget_simple_extent_npoints(space) == count;
    return h5_close(space) && ok;
}

bool h5_get(hid_t owner, const char *name, hid_t type, hssize_t count, void *values)
{
    hid_t attribute = H5Aopen(owner, name, H5P_DEFAULT);
    bool ok = holds(attribute, count) && H5Aread(attribute, type, values) >= 0;
    return h5_close(attribute) && ok;
}

static char *read_string(hid_t attribute, hid_t type)
{
    if (H5Tis_variable_str(type) > 0) {
        char *held = NULL;
        if (H5Aread(attribute, type, &held) < 0)
            return NULL;
        char *text = strdup(held ? held : "");
        if (H5free_memory(held) >= 0)
            return text;
        free(text);
        return NULL;
    }
    char *text = calloc(H5Tget_size(type) + 1, 1);
    if (text && H5Aread(attribute, type, text) >= 0)
        return text;
    free(text);
    return NULL;
}

char *h5_get_text(hid_t owner, const char *name)
{
    hid_t attribute = H5Aopen(owner, name, H5P_DEFAULT), type = H5Aget_type(attribute);
    bool is_string = holds(attribute, 1) && H5Tget_class(type) == H5T_STRING;
    char *text = is_string ? read_string(attribute, type) : NULL;
    bool closed = h5_close(type);
    if (h5_close(attribute) && closed)
        return text;
    free(text);
    return NULL;
}

bool h5_text_is(hid_t owner, const char *name, const char *expected)
{
    char *text = h5_get_text(owner, name);
    bool same = text && strcmp(text, expected) == 0;
    free(text);
    return same;
}
