/*
 * The fuzz targets; docs/fuzzing.md says what each takes. They are ordinary functions, which the
 * fuzzer and the tests both call. None touches a file outside a temporary folder of its own, and
 * stand_ins.c keeps them from the network and from starting a program.
 */
#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include "raster/base/array.h"
#include "raster/base/context.h"

struct fuzz_input {
    const char *text; /* may hold NULs, and is not followed by one */
    size_t size;
    struct context context; /* with low limits, so that no input takes long */
};

/* False if the input was refused. */
typedef bool fuzz_function(const struct fuzz_input *input, struct failure *failure);

fuzz_function fuzz_plot, fuzz_command_line, fuzz_pen_table, fuzz_profile;
fuzz_function fuzz_pdf_records, fuzz_listen, fuzz_server_state, fuzz_server_requests;
fuzz_function fuzz_job_options, fuzz_rastertortl, fuzz_rastertopen, fuzz_library, fuzz_native;

/* NULL if there is none. */
fuzz_function *fuzz_target_named(const char *name);

/* Discards what the target prints. Aborts if it refuses the input without saying why. */
bool fuzz_run(fuzz_function *target, const uint8_t *bytes, size_t size, struct failure *failure);

/* For the targets. These abort if the system fails them. */
void fuzz_require(bool holds, const char *what);
int fuzz_file_holding(const char *bytes, size_t size);
char *fuzz_string(const char *bytes, size_t size);

#endif
