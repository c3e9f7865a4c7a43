/* What a trace tells the caller as it goes: records, ends and progress. */
#ifndef TRACING_RECORDS_H
#define TRACING_RECORDS_H

#include "tracing/job.h"

/* Writes the times of the records. */
void bo_record_times(const trace_job *c);

/* The step at whose start the next record is due, or INT64_MAX. */
int64_t bo_next_record(const tracer *tr);

/* Records the live lanes' state `now`. */
void bo_record(tracer *tr);

/* Notes a particle's end, and blanks its remaining records. */
void bo_record_end(const tracer *tr, size_t particle, double t, int32_t surface);

/* Counts `fraction` of a tile's run as done. */
void bo_record_progress(tracer *tr, double fraction, size_t effort);

#endif
