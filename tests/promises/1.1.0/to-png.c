/* to-png IN OUT. Build it with: cc to-png.c $(pkg-config --cflags --libs plotrip) -o to-png */
#include <stdio.h>

#include <plotrip.h>

static void show_warning(void *path, int64_t offset, const char *message)
{
    (void)offset;
    fprintf(stderr, "%s: %s\n", (const char *)path, message);
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("Usage: to-png IN OUT\n", stderr);
        return 2;
    }
    plotrip_job *job = plotrip_new();
    if (job == NULL) {
        fputs("out of memory\n", stderr);
        return 1;
    }
    plotrip_on_warning(job, show_warning, argv[1]);
    const int is_done = plotrip_set_option(job, "format", "png") == PLOTRIP_OK &&
                        plotrip_add_file(job, argv[1]) == PLOTRIP_OK &&
                        plotrip_write_file(job, argv[2]) == PLOTRIP_OK;
    if (!is_done)
        fprintf(stderr, "%s: %s\n", argv[1], plotrip_error(job));
    plotrip_free(job);
    return is_done ? 0 : 1;
}
