/*
 * B = ∇ψ × ∇φ + F(ψ)∇φ. Each look-up waits for its address, so a block of lanes passes through
 * three short loops, in which many packs can overlap.
 */
#ifndef FIELDS_KERNELS_FLUX_H
#define FIELDS_KERNELS_FLUX_H

#include "fields/kernels/cubics.h"
#include "fields/kernels/formulas.h"
#include "fields/kernels/places.h"
#include "fields/splined.h"

typedef struct flux_block {
    _Alignas(CACHE_LINE) int64_t offsets[BLOCK]; /* In the table that is read next, */
    block_row d[2];                              /* and how far into that cell. */
    block_row over_R;                            /* NaN outside the domain. */
    block_row psi, psi_R, psi_z, psi_RR, psi_Rz, psi_zz;
} flux_block;

INLINE void find_patches(const flux_field *self, const domain *box, row *points, size_t begin,
                         size_t n, flux_block *b) {
    const ruler R = self->R;
    const ruler z = self->z;
    for (size_t i = 0; i < n; i += LANES) {
        const vec3 x = load_rows(points, begin + i);
        const pack radius = from_axis(x);
        const flags outside = beyond(radius, box->low[RADIAL], box->high[RADIAL]) |
                              beyond(x.z, box->low[2], box->high[2]);
        pack cells[2];
        store(b->d[0], i,
              locate(&R, choose(outside, splat(0), along_ruler(&R, radius)), &cells[0]));
        store(b->d[1], i, locate(&z, choose(outside, splat(0), along_ruler(&z, x.z)), &cells[1]));
        store_integers(b->offsets + i,
                       splat(16) * mad(cells[0], splat((double)(int64_t)z.cells), cells[1]));
        store(b->over_R, i, splat(1) / choose(outside, splat(NAN), unless_zero(radius)));
    }
}

INLINE void read_patches(const flux_field *self, size_t n, bool with_slopes, flux_block *b) {
    const double *patches = (const double *)self->patches;
    const pack per_R = splat(self->R.inverse_spacing);
    const pack per_z = splat(self->z.inverse_spacing);
    for (size_t i = 0; i < n; i += LANES) {
        pack values[4];
        pack slopes[4];
        pack bends[4];
#pragma GCC unroll 4
        for (size_t k = 0; k < 4; k++) {
            const jet in_z = cubic_at(patches + 4 * k, b->offsets + i, load(b->d[1], i));
            values[k] = in_z.value;
            slopes[k] = in_z.slope;
            bends[k] = in_z.bend;
        }
        const pack d = load(b->d[0], i);
        const jet psi = cubic(values, d);
        const jet psi_z = cubic(slopes, d);
        store(b->psi, i, psi.value);
        store(b->psi_R, i, psi.slope * per_R);
        store(b->psi_z, i, psi_z.value * per_z);
        if (with_slopes) {
            store(b->psi_RR, i, psi.bend * (per_R * per_R));
            store(b->psi_Rz, i, psi_z.slope * (per_R * per_z));
            store(b->psi_zz, i, cubic(bends, d).value * (per_z * per_z));
        }
    }
}

/* Finds each lane's cell of F. Beyond the ends F is constant, so the second row of d gets dF's
 * factor. */
INLINE void find_F(const flux_field *self, size_t n, flux_block *b) {
    const ruler psi = self->psi;
    const double end = (double)(int64_t)psi.cells;
    for (size_t i = 0; i < n; i += LANES) {
        pack s = along_ruler(&psi, load(b->psi, i));
        s = choose(not_finite(s), splat(-1), s);
        pack cell;
        store(b->d[0], i, locate(&psi, clamp(s, 0, end), &cell));
        store(b->d[1], i, choose(beyond(s, 0, end), splat(0), splat(psi.inverse_spacing)));
        store_integers(b->offsets + i, splat(4) * cell);
    }
}

/* A function of R and z, from its value and its slopes along them. */
INLINE dual in_plane(pack value, pack d_R, pack d_z, vec3 outwards) {
    return (dual){value, {d_R * outwards.x, d_R * outwards.y, d_z}};
}

TEMPLATE size_t evaluate_flux(const flux_field *self, bool with_slopes, const query *shared,
                              size_t begin) {
    const query q = *shared;
    const domain box = bo_widened(self->head.bounds.list->box, q.room);
    const bool varies = self->varies;
    const double *table = (const double *)self->F;
    flux_block b;
    for (size_t n; (n = block_size(&q, begin)) > 0; begin += n) {
        find_patches(self, &box, q.x, begin, n, &b);
        read_patches(self, n, with_slopes, &b);
        if (varies)
            find_F(self, n, &b);
        for (size_t i = 0; i < n; i += LANES) {
            const pack o = splat(0);
            const jet F = varies ? cubic_at(table, b.offsets + i, load(b.d[0], i))
                                 : (jet){splat(*table), o, o};
            const pack dF = F.slope * load(b.d[1], i);
            const vec3 x = load_rows(q.x, begin + i);
            const pack over_R = load(b.over_R, i);
            const vec3 out = scale(over_R, x);
            const pack psi_R = load(b.psi_R, i);
            const pack psi_z = load(b.psi_z, i);
            const pack psi_Rz = with_slopes ? load(b.psi_Rz, i) : o;
            const dual per_R = in_plane(over_R, -over_R * over_R, o, out);
            const dual per_R2 = product(per_R, per_R);
            const dual3 B = from_cylindrical(
                position(x),
                product(in_plane(-psi_z, -psi_Rz, with_slopes ? -load(b.psi_zz, i) : o, out),
                        per_R2),
                product(in_plane(F.value, dF * psi_R, dF * psi_z, out), per_R2),
                product(in_plane(psi_R, with_slopes ? load(b.psi_RR, i) : o, psi_Rz, out), per_R));
            store_rows(q.field + ROW_E, begin + i, (vec3){o, o, o});
            store_rows(q.field + ROW_B, begin + i, value_of(B));
            if (with_slopes)
                store_jacobian(q.jacobian, begin + i, B);
        }
    }
    return begin;
}

static size_t sample_flux(const boris_field *field, const query *q, size_t begin) {
    const flux_field *self = (const flux_field *)field;
    return q->jacobian ? evaluate_flux(self, true, q, begin) : evaluate_flux(self, false, q, begin);
}

#endif
