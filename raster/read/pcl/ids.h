/* The numbers and strings by which a PCL job knows its fonts and macros. */
#ifndef RASTER_READ_PCL_IDS_H
#define RASTER_READ_PCL_IDS_H

#include "raster/base/array.h"
#include "raster/read/hpgl/input/escape.h"

struct plotter;

/* {0} is the number 0. */
struct pcl_id {
    uint64_t key;  /* the number; or a digest of the string, which is above every number */
    char name[32]; /* the start of the string, for messages */
};

struct pcl_id pcl_id_of_number(double number);

struct pcl_id_text {
    char text[40];
};

struct pcl_id_text pcl_id_spelled(const struct pcl_id *id);

struct alias {
    uint64_t key, target;
};

/* Second IDs, which last until a reset. Start from {0}; the owner frees `items`. */
struct aliases {
    struct alias *items;
    size_t count, capacity;
};

/* The key of what `key` stands for, which is itself unless it is an alias. */
uint64_t aliases_resolve(const struct aliases *aliases, uint64_t key);

/* Tells if there was one. */
bool aliases_remove(struct aliases *aliases, uint64_t key);

/* ESC&n#W, the alphanumeric ID. */
bool pcl_ids_command(struct plotter *plotter, const struct escape *escape, struct failure *failure);

#endif
