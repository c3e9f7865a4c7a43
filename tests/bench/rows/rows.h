/* Each file here measures those of its rows that are wanted. */
#ifndef BENCH_ROWS_H
#define BENCH_ROWS_H

#include "../harness.h"

void memory_rows(void);
void pic_rows(void);
void push_rows(void);
void advance_rows(void);
void tracing_rows(void);
void gather_rows(void);
void field_rows(void);
void accuracy_rows(void);
void centre_rows(void);
void equilibrium_rows(void);
void scaling_rows(void);

/* Our side of most rows. */
void kick_drift(const job *j);
void advance(const job *j);
void trace_all(const job *j);

#endif
