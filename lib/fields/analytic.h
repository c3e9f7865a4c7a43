/* The parameters of a field with a formula. kernels/formulas.h gives their meaning. */
#ifndef FIELDS_ANALYTIC_H
#define FIELDS_ANALYTIC_H

#include "fields/field.h"

typedef struct parameters {
    double E[3];
    double strength[3];
    double origin[3];
    double matrix[9];
    double a, b, c;
} parameters;

typedef struct analytic_field {
    boris_field head;
    parameters is;
} analytic_field;

#endif
