#include "filter/app/web/drawings.h"

#include <string.h>

#include "filter/app/queue/ticket.h"
#include "raster/job/job.h"

static const char test_page[] =
    "BP1,\"Test page\";IN;PS10800,7600;SP1;PW0.35;PA400,400;EA10400,7200;"
    "SD2,1;SI0.5,0.7;PA800,6400;LBPlotrip test page\3"
    "SI0.2,0.3;PA800,5800;LBEach side of the square is 100 mm.\3"
    "PA800,1200;EA4800,5200;PA2800,3200;CI2000;"
    "PW0;PU5600,5200;PD10000,5200;PW0.18;PU5600,4900;PD10000,4900;PW0.35;PU5600,4600;PD10000,4600;"
    "PW0.7;PU5600,4300;PD10000,4300;PU;"
    "PA5600,2800;SP1;RR600,900;SP2;PR630,0;RR600,900;SP3;PR630,0;RR600,900;SP4;PR630,0;RR600,900;"
    "SP5;PR630,0;RR600,900;SP6;PR630,0;RR600,900;SP7;PR630,0;RR600,900;"
    "SP1;PA5600,1200;FT10,10;RR1050,1200;PR1110,0;FT10,25;RR1050,1200;PR1110,0;FT10,50;RR1050,1200;"
    "PR1110,0;FT10,75;RR1050,1200;PG;";

/* A plotter on its stand, with a sheet hanging from it. It is an inch square. */
static const char icon[] =
    "BP;IN;PS1016,1016;PC1,36,65,92;SP1;PW1;PA50,680;RA966,900;PA110,90;RA170,680;"
    "PA846,90;RA906,680;PA250,200;EA766,680;SP2;PA508,440;CI140;PG;";

bool print_test_page(struct printer *printer, const char *origin, struct failure *failure)
{
    struct upload upload = {0};
    struct fields options = {0};
    fields_set(&options, OPTION_IS_TEST_PAGE, "true");
    fields_set(&options, "print-scaling", "none");
    const struct job_request request = {"Test page", "administrator", origin, .options = &options};
    const bool is_added =
        upload_write(&upload, printer->queue, test_page, strlen(test_page), failure) &&
        upload_finish(&upload, failure) &&
        printer_add_job(printer, &request, &upload, failure) != NULL;
    upload_close(&upload);
    fields_free(&options);
    return is_added;
}

bool draw_icon(uint32_t side_px, struct buffer *png, struct failure *failure)
{
    const struct context context = context_default();
    const struct options options = options_default();
    struct target target = target_of_file(format_named("png"), COLOR_RGB);
    target.medium.dpi_x = target.medium.dpi_y = side_px;
    struct source source = source_of_memory(icon, strlen(icon));
    struct sink *sink = sink_to_memory(png, failure);
    const struct job_setup setup = {&options, &context, &target, job_one_source(&source),
                                    .destination = {.sink = sink}};
    const bool is_drawn = sink != NULL && job_write(&setup, NULL, failure);
    sink_free(sink);
    return is_drawn;
}
