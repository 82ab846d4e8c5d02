#include "engine/output.h"

#include "engine/stop.h"
#include "store/reuse.h"

#include <inttypes.h>
#include <sys/stat.h>

static bool check_numerics(const store *s, const char *remedy, fault *f)
{
    const provenance *origin = store_provenance(s);
    return origin->numerics_version == ds_numerics_version() ||
           FAIL(f, FAULT_INPUT,
                "%s was computed by dropsweep %s, whose numerics (version %d) differ from these "
                "(version %d); %s",
                store_path(s), origin->version, origin->numerics_version, ds_numerics_version(),
                remedy);
}

static bool open_reused(output *o, const plan *p, fault *f)
{
    const char *path = o->options->reuse;
    if (!store_open(path, false, &o->reused, f) ||
        !check_numerics(o->reused, "leave out --reuse", f))
        return false;
    ds_model model = store_plan(o->reused)->model;
    if (model != p->model)
        say("%s holds the model %s, so none of its cases can be reused.", path,
            ds_model_name(model));
    return true;
}

static bool check_same_sweep(const char *path, const plan *p, fault *f)
{
    store *s = NULL;
    fault unusable = {0};
    char difference[512];
    bool ok = store_open(path, false, &s, &unusable) ||
              FAIL(f, unusable.kind, "%s; choose another name, or replace it with --overwrite",
                   unusable.message);
    if (ok && !plan_matches(p, store_plan(s), difference, sizeof difference))
        ok = FAIL(f, FAULT_INPUT,
                  "%s holds a different sweep: %s. Choose another name and pass this file to "
                  "--reuse, or replace it with --overwrite",
                  path, difference);
    ok = ok && check_numerics(s, "use that version, or start again with --overwrite", f) &&
         store_verify_inputs(s, f);
    return store_close(s, f) && ok;
}

static bool amend(output *o, const char *path, fault *f)
{
    store *s = NULL;
    uint64_t copied = 0;
    bool ok = store_open(path, true, &s, f) && store_append_history(s, o->history.text, f) &&
              (!o->reused || reuse_cases(s, o->reused, stop_requested, &copied, f));
    if (ok && o->reused)
        say("Reused %" PRIu64 " cases from %s.", copied, o->options->reuse);
    /* A list's plan can be large, and is of no more use. */
    ok = store_close(o->reused, f) && ok;
    o->reused = NULL;
    return store_close(s, f) && ok;
}

static bool create(output *o, const plan *p, fault *f)
{
    destination *d = &o->destination;
    return destination_has_room(d, layout_file_bytes(p), f) &&
           store_create(d->draft, d->name, p, stop_requested, f) && amend(o, d->draft, f) &&
           destination_publish(d, f);
}

static bool same_file(const char *a, const char *b)
{
    struct stat first, second;
    return a && b && stat(a, &first) == 0 && stat(b, &second) == 0 &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static bool check_not_input(const run_options *options, const plan *p, fault *f)
{
    if (same_file(options->output, options->request.path) || same_file(options->output, p->table))
        return FAIL(f, FAULT_INPUT, "%s is the input; choose another name for the results",
                    options->output);
    return true;
}

bool output_open(output *o, run_summary *summary, fault *f)
{
    const run_options *options = o->options;
    /* A file that was extended under its own name holds its old cases already. */
    bool reusing =
        options->reuse && (options->overwrite || !same_file(options->reuse, options->output));
    plan p = {0};
    bool ok = plan_read(&options->request, &p, f) && check_not_input(options, &p, f) &&
              (!reusing || open_reused(o, &p, f)) &&
              destination_open(&o->destination, options->output, stop_requested, f);
    if (ok && o->destination.exists && !options->overwrite)
        ok = check_same_sweep(options->output, &p, f);
    else if (ok)
        ok = summary->created = create(o, &p, f);
    summary->model = p.model;
    summary->cases = p.case_count;
    plan_free(&p);
    return ok;
}

bool output_resume(output *o, fault *f)
{
    return amend(o, o->options->output, f);
}

bool output_close(output *o, fault *f)
{
    bool ok = !claim_was_lost(o->destination.claim) ||
              FAIL(f, FAULT_SYSTEM, "another job took over %s while this one was silent",
                   o->options->output);
    destination_close(&o->destination);
    return store_close(o->reused, f) && ok;
}
