/*
 * Replays what the fuzzer has found. Each file in tests/fuzz/findings/<target>/ once broke that
 * target. One whose name ends in .refused must now be refused, and any other must be accepted.
 */
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/targets.h"
#include "tests/support/shell.h"

#define FINDINGS "tests/fuzz/findings/"

static void replay(const char *path)
{
    const char *folder = path + strlen(FINDINGS);
#ifdef WITHOUT_SERVER
    if (strncmp(folder, "server-", strlen("server-")) == 0)
        return;
#endif
    char *name = fuzz_string(folder, strcspn(folder, "/"));
    fuzz_function *target = fuzz_target_named(name);
    free(name);
    assert_non_null(target);

    struct buffer finding = read_file(path);
    struct failure failure = {0};
    print_message("%s\n", path);
    const bool is_accepted = fuzz_run(target, finding.items, finding.count, &failure);
    buffer_free(&finding);
    if (is_accepted != (strstr(path, ".refused") == NULL))
        fail_test("%s: %s", path, is_accepted ? "accepted" : failure.message);
}

static void every_finding_stays_fixed(void **state)
{
    (void)state;
    glob_t findings;
    assert_int_equal(glob(FINDINGS "*/*", 0, NULL, &findings), 0);
    for (size_t i = 0; i < findings.gl_pathc; i++)
        replay(findings.gl_pathv[i]);
    globfree(&findings);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_finding_stays_fixed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
