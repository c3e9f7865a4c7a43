/* One build of the textbook loops. meson.build defines BUILD, BUILD_NAME and BUILD_ISA. */
#include "push.h"

#ifndef BUILD /* For a linter. */
#define BUILD any_build
#define BUILD_NAME ""
#endif

#ifdef BUILD_ISA

const textbook BUILD = {BUILD_NAME, BUILD_ISA, .loops = {[LOOP_BORIS] = push_boris}};

#else

#include "centres.h"
#include "inline.h"
#include "pic.h"
#include "tracer.h"

const textbook BUILD = {
    .name = BUILD_NAME,
    .isa = "native",
    .dipole = dipole,
    .batch_dipole = batch_dipole,
    .loops =
        {
            [LOOP_BORIS] = push_boris,
            [LOOP_NEWTONIAN] = push_newtonian,
            [LOOP_EXACT] = push_exact,
            [LOOP_VAY] = push_vay,
            [LOOP_HIGUERA_CARY] = push_higuera_cary,
            [LOOP_CHARGES] = push_charges,
            [LOOP_FLOAT] = push_float,
            [LOOP_ROWS] = push_n3,
            [LOOP_STRUCTS] = push_structs,
            [LOOP_STRUCTS_KICK] = kick_structs,
            [LOOP_LIST_KICK] = kick_list,
            [LOOP_LIST_KICK_NEWTONIAN] = kick_list_newtonian,
            [LOOP_INLINE] = push_inline,
            [LOOP_INLINE_NEWTONIAN] = push_inline_newtonian,
            [LOOP_INLINE_VAY] = push_inline_vay,
            [LOOP_INLINE_FLOAT] = push_inline_float,
            [LOOP_STREAM] = push_stream,
            [LOOP_TRACER] = trace,
            [LOOP_TRACER_STOPPING] = trace_stopping,
            [LOOP_VECTOR_TRACER] = trace_in_vectors,
            [LOOP_CENTRES] = follow_centres,
            [LOOP_MAP] = push_map,
            [LOOP_YEE] = push_yee1,
            [LOOP_YEE + 1] = push_yee2,
            [LOOP_YEE + 2] = push_yee3,
            [LOOP_YEE_SIMD] = push_yee1_simd,
            [LOOP_YEE_SIMD + 1] = push_yee2_simd,
            [LOOP_YEE_SIMD + 2] = push_yee3_simd,
            [LOOP_PIC] = pic1,
            pic2,
            pic3,
            [LOOP_PIC_SIMD] = pic1_simd,
            pic2_simd,
            pic3_simd,
            [LOOP_PIC_FLAT] = pic_flat,
        },
};

#endif
