/* The queue alone, against plotters that are threads at the other end of a socket pair. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "filter/app/queue/hold.h"
#include "filter/app/queue/sender.h"
#include "filter/app/queue/settings.h"
#include "filter/app/queue/store.h"
#include "raster/child/folder.h"
#include "tests/support/testing.h"

#define PLOT "BP;IN;PS4000,4000;SP1;PA100,100;RR900,900;PG;"
#define END_OF_JOB "@PJL EOJ NAME=\""

/* ---- The disk: of the calls that change it, the one with this number fails ---- */

static atomic_int disk_call_count, failing_call;
static atomic_bool keeps_failing;

static bool disk_fails(void)
{
    const int number = ++disk_call_count, failing = failing_call;
    const bool fails = failing > 0 && (keeps_failing ? number >= failing : number == failing);
    if (fails)
        errno = ENOSPC;
    return fails;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
ssize_t __real_write(int descriptor, const void *bytes, size_t size);
int __real_fsync(int descriptor);
int __real_rename(const char *from, const char *to);

ssize_t __wrap_write(int descriptor, const void *bytes, size_t size)
{
    return disk_fails() ? -1 : __real_write(descriptor, bytes, size);
}

int __wrap_fsync(int descriptor)
{
    return disk_fails() ? -1 : __real_fsync(descriptor);
}

int __wrap_rename(const char *from, const char *to)
{
    return disk_fails() ? -1 : __real_rename(from, to);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* ---- The plotter ---- */

static atomic_bool is_off, is_stalled;
static atomic_int resets_left, open_count, most_open_count;
static pthread_mutex_t printed_lock = PTHREAD_MUTEX_INITIALIZER;
static char printed[4096]; /* the names of the whole jobs, each with a space after it */

static void *take_connection(void *argument)
{
    const int socket = *(int *)argument;
    free(argument);
    char bytes[64 * 1024];
    const bool resets = resets_left > 0;
    resets_left -= resets;
    while (is_stalled)
        usleep(1000);
    const ssize_t size = recv(socket, bytes, resets ? 10 : sizeof bytes - 1, MSG_WAITALL);
    const char *end = size > 0 ? memmem(bytes, (size_t)size, END_OF_JOB, strlen(END_OF_JOB)) : NULL;
    pthread_mutex_lock(&printed_lock);
    if (end != NULL) {
        bytes[size] = '\0';
        end += strlen(END_OF_JOB);
        snprintf(printed + strlen(printed), sizeof printed - strlen(printed), "%.*s ",
                 (int)strcspn(end, "\""), end);
    }
    pthread_mutex_unlock(&printed_lock);
    open_count--;
    close(socket);
    return NULL;
}

static int open_plotter(const char *uri, struct failure *failure)
{
    int ends[2];
    if (is_off || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return failure_set(failure, FAILURE_JOB, "%s is off", uri), -1;
    const int count = ++open_count;
    most_open_count = count > most_open_count ? count : most_open_count;
    pthread_t thread;
    int *end = malloc(sizeof *end);
    *end = ends[1];
    pthread_create(&thread, NULL, take_connection, end);
    pthread_detach(thread);
    return ends[0];
}

static void assert_printed(const char *expected)
{
    char copy[sizeof printed];
    pthread_mutex_lock(&printed_lock);
    memcpy(copy, printed, sizeof copy);
    pthread_mutex_unlock(&printed_lock);
    assert_string_equal(copy, expected);
}

/* ---- The queue ---- */

static struct state_path folder;
static struct queue *queue;

static void ignore_line(void *listener, const char *line)
{
    (void)listener, (void)line;
}

static void restart(void)
{
    struct failure failure = {0};
    queue_close(queue);
    const struct queue_setup setup = {folder.text, *plain_context(), open_plotter, ignore_line,
                                      .retry_s = 0.002};
    assert_ok((queue = queue_open(&setup, &failure)) != NULL);
}

static bool add_printer(const char *name, struct failure *failure)
{
    struct fields settings = {0};
    fields_set(&settings, SETTING_NAME, name);
    fields_set(&settings, SETTING_DRIVER, "designjet-430");
    fields_set(&settings, SETTING_ADDRESS, "usb://plotter");
    queue_lock(queue);
    const bool is_added = queue_add_printer(queue, &settings, failure) != NULL;
    queue_unlock(queue);
    fields_free(&settings);
    return is_added;
}

static bool configure(const char *name, const char *value, struct failure *failure)
{
    struct fields changes = {0};
    fields_set(&changes, name, value);
    queue_lock(queue);
    const bool is_changed = printer_configure(queue_printer(queue, 1), &changes, failure);
    queue_unlock(queue);
    fields_free(&changes);
    return is_changed;
}

/* The job's number, or 0 if it was refused. */
static uint32_t submit(uint32_t printer_id, const char *name, const char *text, const char *hold)
{
    struct failure failure = {0};
    struct upload upload = {0};
    struct fields options = {0};
    const struct queued_job *job = NULL;
    fields_set(&options, OPTION_HOLD, hold);
    const bool is_whole = upload_write(&upload, queue, text, strlen(text), &failure) &&
                          upload_finish(&upload, &failure);
    queue_lock(queue);
    if (is_whole)
        job = printer_add_job(queue_printer(queue, printer_id),
                              &(struct job_request){name, "user", "here", .options = &options},
                              &upload, &failure);
    const uint32_t number = job != NULL ? job->number : 0;
    queue_unlock(queue);
    upload_close(&upload);
    fields_free(&options);
    return number;
}

#define WAIT_UNTIL(condition)                                                                      \
    for (int tries = 0, is_so = false; !is_so; usleep(1000)) {                                     \
        queue_lock(queue);                                                                         \
        is_so = (condition);                                                                       \
        queue_unlock(queue);                                                                       \
        if (++tries > 60000)                                                                       \
            fail_test("never true: %s", #condition);                                               \
    }

static enum job_state state_of(uint32_t number)
{
    return printer_job(queue_printer(queue, 1), number)->state;
}

static bool has_drained(void)
{
    for (size_t i = 0; i < queue->printers.count; i++)
        for (size_t k = 0; k < queue->printers.items[i]->jobs.count; k++)
            if (!job_has_ended(queue->printers.items[i]->jobs.items[k]) &&
                !job_is_held(queue->printers.items[i]->jobs.items[k]))
                return false;
    return open_count == 0;
}

static int begin(void **state)
{
    (void)state;
    struct failure failure = {0};
    snprintf(folder.text, sizeof folder.text, "%s/plotrip-queue-XXXXXX", P_tmpdir);
    assert_non_null(mkdtemp(folder.text));
    printed[0] = '\0';
    is_off = is_stalled = false;
    resets_left = most_open_count = failing_call = 0;
    restart();
    assert_ok(add_printer("one", &failure));
    return 0;
}

static int end(void **state)
{
    (void)state;
    queue_close(queue);
    queue = NULL;
    is_stalled = false;
    while (open_count > 0)
        usleep(1000);
    remove_tree(folder.text);
    return 0;
}

static void jobs_wait_for_a_plotter_that_is_off_and_keep_their_order(void **state)
{
    (void)state;
    is_off = true;
    submit(1, "a", PLOT, NULL);
    submit(1, "held", PLOT, "indefinite");
    submit(1, "bad", "Dear reader", NULL);
    submit(1, "b", PLOT, NULL);
    WAIT_UNTIL(queue_printer(queue, 1)->trouble == TROUBLE_OFF);
    restart();
    assert_int_equal(submit(1, "c", PLOT, NULL), 5);
    is_off = false;
    WAIT_UNTIL(has_drained() && state_of(2) == JOB_WAITING && state_of(3) == JOB_ABORTED);
    assert_printed("a b c ");
    restart();
    WAIT_UNTIL(job_hold(queue_printer(queue, 1), printer_job(queue_printer(queue, 1), 2), 0, false,
                        &(struct failure){0}));
    WAIT_UNTIL(has_drained());
    assert_printed("a b c held ");
}

static void a_job_is_sent_again_a_bounded_number_of_times(void **state)
{
    (void)state;
    resets_left = BREAKS_MAX + 2;
    submit(1, "a", PLOT, NULL);
    submit(1, "b", PLOT, NULL);
    WAIT_UNTIL(queue_printer(queue, 1)->trouble == TROUBLE_GAVE_UP);
    assert_int_equal(resets_left, 2);
    assert_printed("");
    WAIT_UNTIL(printer_set_flag(queue_printer(queue, 1), FLAG_PAUSED, false, &(struct failure){0}));
    WAIT_UNTIL(has_drained());
    assert_printed("a b ");
}

static void a_job_that_the_plotter_has_not_taken_is_not_completed(void **state)
{
    (void)state;
    is_stalled = true;
    submit(1, "a", PLOT, NULL);
    WAIT_UNTIL(printer_job(queue_printer(queue, 1), 1)->sent_page_count == 1);
    usleep(250 * 1000);
    is_off = true;
    restart();
    WAIT_UNTIL(state_of(1) == JOB_WAITING);
}

static void *submit_ten(void *client)
{
    for (int i = 0; i < 10; i++)
        submit(1 + (uint32_t)i % 2, client, PLOT, NULL);
    return NULL;
}

static void two_printers_of_one_plotter_take_turns(void **state)
{
    (void)state;
    struct failure failure = {0};
    pthread_t clients[4];
    assert_ok(add_printer("two", &failure));
    for (size_t i = 0; i < COUNT_OF(clients); i++)
        pthread_create(&clients[i], NULL, submit_ten, "x");
    for (size_t i = 0; i < COUNT_OF(clients); i++)
        pthread_join(clients[i], NULL);
    WAIT_UNTIL(has_drained());
    char expected[81] = "";
    for (size_t i = 0; i < 80; i++)
        expected[i] = "x "[i % 2];
    assert_printed(expected);
    assert_int_equal(most_open_count, 1);
}

static void settings_are_read_back_as_they_were_typed_or_refused(void **state)
{
    (void)state;
    static const char *const wrong[][2] = {
        {"min-width", "0.5"},      {"media-ready", "iso_a0_1189x1682mm"},
        {"cut", "maybe"},          {"driver", "none"},
        {"device-uri", "plotter"}, {"printer-name", "ONE_two"},
        {"printer-name", " "},     {"paused", "true"},
        {"pens", "/etc/passwd"},   {"copies", "0"},
        {"stamp", "two\nlines"},   {OPTION_HOLD, "later"}};
    struct failure failure = {0};
    assert_ok(add_printer("one two", &failure) && configure("stamp", "24\" roll #7 \\n", &failure));
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        struct failure refusal = {0};
        assert_true(!configure(wrong[i][0], wrong[i][1], &refusal) &&
                    refusal.kind == FAILURE_USAGE);
    }
    restart();
    restart();
    WAIT_UNTIL(queue_printer(queue, 1)->settings.count == 4);
    assert_string_equal(fields_text(&queue_printer(queue, 1)->settings, "stamp"),
                        "24\" roll #7 \\n");
}

static void numbers_are_not_used_again_once_the_history_is_cut(void **state)
{
    (void)state;
    for (int i = 0; i < HISTORY_JOBS_MAX + 5; i++)
        submit(1, "x", "no plot", NULL);
    WAIT_UNTIL(has_drained() && queue_printer(queue, 1)->jobs.count == HISTORY_JOBS_MAX);
    restart();
    assert_int_equal(submit(1, "x", PLOT, NULL), HISTORY_JOBS_MAX + 6);
}

/* Whatever was reported as done is so after a restart, and whatever was refused is not. */
static int live_through_failure_of(int call)
{
    struct failure failure = {0};
    char expected[64];
    disk_call_count = 0;
    failing_call = call;
    const bool has_printer = add_printer("two", &failure),
               has_stamp = configure("stamp", "new", &failure);
    const uint32_t sent = submit(1, "sent", PLOT, NULL),
                   held = submit(1, "held", PLOT, "indefinite");
    const uint32_t cancelled = submit(1, "cancelled", PLOT, "indefinite");
    WAIT_UNTIL(has_drained());
    queue_lock(queue);
    struct printer *printer = queue_printer(queue, 1);
    if (cancelled != 0)
        job_end(printer, printer_job(printer, cancelled), JOB_CANCELLED, NULL);
    queue_unlock(queue);
    failing_call = 0;
    const int call_count = disk_call_count;
    restart();
    queue_lock(queue);
    printer = queue_printer(queue, 1);
    assert_int_equal(queue->printers.count, 1 + has_printer);
    assert_string_equal(fields_text(&printer->settings, "stamp"), has_stamp ? "new" : "");
    assert_int_equal(printer->jobs.count, (sent != 0) + (held != 0) + (cancelled != 0));
    assert_true(sent == 0 || keeps_failing || state_of(sent) == JOB_COMPLETED);
    for (size_t i = 0; i < printer->jobs.count; i++)
        assert_int_equal(job_hold(printer, printer->jobs.items[i], 0, false, &failure),
                         printer->jobs.items[i]->number == held);
    queue_unlock(queue);
    WAIT_UNTIL(has_drained());
    snprintf(expected, sizeof expected, "%s%s", sent != 0 ? "sent " : "", held != 0 ? "held " : "");
    assert_printed(expected);
    return call_count;
}

static void a_failure_of_any_write_loses_nothing(void **state)
{
    const int call_count = live_through_failure_of(0);
    assert_true(call_count > 30);
    for (int call = 1; call <= 2 * call_count; call++) {
        end(state);
        begin(state);
        keeps_failing = call > call_count;
        live_through_failure_of(1 + (call - 1) % call_count);
    }
}

static void a_hold_ends_when_its_period_begins(void **state)
{
    (void)state;
    const time_t friday_noon_s = 1798804800, hour_s = 3600;
    const struct {
        const char *value;
        int64_t hours;
    } holds[] = {{"night", 6},    {"second-shift", 4}, {"third-shift", 12},
                 {"weekend", 12}, {"13:00", 1},        {"11:00:00", 23}};
    struct failure failure = {0};
    int64_t until_s;
    setenv("TZ", "UTC", true);
    tzset();
    for (size_t i = 0; i < COUNT_OF(holds); i++) {
        assert_ok(hold_end(holds[i].value, friday_noon_s, &until_s, &failure));
        assert_int_equal(until_s, friday_noon_s + holds[i].hours * hour_s);
    }
    assert_ok(hold_end("day-time", friday_noon_s, &until_s, &failure) && until_s == 0);
}

#define QUEUE_TEST(name) cmocka_unit_test_setup_teardown(name, begin, end)

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_hold_ends_when_its_period_begins),
        QUEUE_TEST(jobs_wait_for_a_plotter_that_is_off_and_keep_their_order),
        QUEUE_TEST(a_job_is_sent_again_a_bounded_number_of_times),
        QUEUE_TEST(a_job_that_the_plotter_has_not_taken_is_not_completed),
        QUEUE_TEST(two_printers_of_one_plotter_take_turns),
        QUEUE_TEST(settings_are_read_back_as_they_were_typed_or_refused),
        QUEUE_TEST(numbers_are_not_used_again_once_the_history_is_cut),
        QUEUE_TEST(a_failure_of_any_write_loses_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
