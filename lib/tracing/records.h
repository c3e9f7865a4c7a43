/* What a trace tells the caller as it goes: records and ends. */
#ifndef TRACING_RECORDS_H
#define TRACING_RECORDS_H

#include "tracing/tracer.h"

/* Writes the times of the records. */
void bo_record_times(const trace_job *c);

/* Makes the records of the lanes' start, and blanks those before it. */
void bo_record_starts(tracer *tr);

/* For records AT_STEPS: makes that of the state `now`, if one is due. */
void bo_record_step(tracer *tr);

/* For the others: whether any falls in a step that all lanes share, */
bool bo_records_are_due(const tracer *tr);
/* and makes those within the part of its step that each lane has taken. */
void bo_record_within(tracer *tr, const outcome *outcomes);

/* Keeps each live lane's top speed up to date with the state `now`. */
void bo_record_speeds(const tracer *tr);

/* Notes a lane's end, and blanks its remaining records. */
void bo_record_end(const tracer *tr, size_t lane, double t, int32_t surface);

/* For records at steps: the step at whose start the next is due, or INT64_MAX. */
int64_t bo_next_record(const tracer *tr);

#endif
