/* Checked HDF5 calls, for the store's own use.
 *
 * An HDF5 call given a failed handle fails in turn, so a chain of calls is checked once, at its
 * end. The first cause is kept for h5_cause(). */
#ifndef STORE_H5_H
#define STORE_H5_H

#include <hdf5.h>
#include <stdbool.h>
#include <stdint.h>

/* Keeps HDF5 from printing, locking files or cleaning up at exit. Safe to repeat. */
bool h5_start(void);

/* Why the first call failed since this was last asked. */
const char *h5_cause(void);

/* Closes any kind of handle. False for one that was never opened, or that fails to close. */
bool h5_close(hid_t id);

/* A new file in the oldest format that holds large attributes, laid out as netCDF expects. */
hid_t h5_create_file(const char *path);

bool h5_has_attribute(hid_t owner, const char *name);
bool h5_has_variable(hid_t file, const char *name);

/* A count of zero makes a scalar. */
bool h5_put(hid_t owner, const char *name, hid_t type, hsize_t count, const void *values);
bool h5_put_number(hid_t owner, const char *name, double value);
bool h5_put_integer(hid_t owner, const char *name, int value);
bool h5_put_text(hid_t owner, const char *name, const char *text);

/* Puts `size` bytes. An attribute that exists is rewritten where it lies. */
bool h5_put_padded_text(hid_t owner, const char *name, const char *text, size_t size);

/* Fails unless the attribute holds exactly `count` numbers. */
bool h5_get(hid_t owner, const char *name, hid_t type, hssize_t count, void *values);

/* The caller frees the text. NULL unless the attribute is one string. */
char *h5_get_text(hid_t owner, const char *name);

bool h5_text_is(hid_t owner, const char *name, const char *expected);

#endif
