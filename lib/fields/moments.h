/* The times at which a field is given. It may change its course at each. */
#ifndef FIELDS_MOMENTS_H
#define FIELDS_MOMENTS_H

#include <stddef.h>

typedef struct moments {
    size_t count;
    double *list; /* Increasing; from malloc. */
} moments;

/* Adds increasing times to a list, and leaves out repeats. */
int bo_add_moments(moments *to, const double *times, size_t count);

/* How long from t to the next, going the way of `forwards`, ±1. One within rounding is past. */
double bo_time_to_moment(moments all, double t, double forwards);

#endif
