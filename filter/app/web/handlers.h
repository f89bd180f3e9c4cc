/* What the pages' scripts can ask for. site.c says at which address, and who may. */
#ifndef FILTER_APP_WEB_HANDLERS_H
#define FILTER_APP_WEB_HANDLERS_H

#include "filter/app/web/visit.h"

/* printing.c */
visit_handler announce_file, receive_file, remove_file, discard_files, lay_out_set, draw_set,
    print_set, convert_set;

/* watching.c */
visit_handler tell_state, draw_job, act_on_job;

/* administering.c */
visit_handler tell_settings, check_printer, save_printer, act_on_printer, tell_paper,
    tell_paper_as_csv, tell_log;

#endif
