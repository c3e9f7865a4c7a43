/* What happens to one lane within one step: crossings, a stop, or the edge of the field. */
#ifndef TRACING_EVENTS_H
#define TRACING_EVENTS_H

#include "tracing/job.h"

typedef struct outcome {
    point at;        /* Where it stopped, or else the step's end. */
    int32_t status;  /* 0 if it goes on. */
    int32_t surface; /* The one that stopped it, or −1. */
} outcome;

/*
 * Looks into the step of a lane, which failed with `fault` or else ended at `next`, and reports
 * its crossings. A lane that stops with an error stays at the step's start and reports none.
 */
outcome bo_examine(tracer *tr, size_t lane, int32_t fault);

#endif
