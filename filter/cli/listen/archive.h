/*
 * The folder of captures. Bytes are written as they arrive, and pictures are made on a thread of
 * their own, so that none holds up an answer. No file is ever replaced.
 */
#ifndef FILTER_CLI_LISTEN_ARCHIVE_H
#define FILTER_CLI_LISTEN_ARCHIVE_H

#include "filter/cli/listen/capture.h"
#include "filter/cli/listen/picture.h"

struct archive;

/* The setup outlasts the result. */
struct archive *archive_open(const struct picture_setup *setup, struct failure *failure);

/* Writes what is new of the plot in hand. A failure is told, and the bytes are tried again. */
void archive_keep(struct archive *archive, const struct capture *capture);

/* Ends that plot, and takes its buffers. */
void archive_finish(struct archive *archive, struct capture *capture);

/* Waits for the pictures. False if the bytes of any plot were lost. */
bool archive_close(struct archive *archive);

#endif
