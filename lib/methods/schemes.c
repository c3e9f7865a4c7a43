/* The table of schemes. Time moves with the drifts. */
#include "base/error.h"
#include "methods/methods.h"

/* clang-format off */
#define LIST(type, ...) {(const type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__}) / sizeof(type)}
#define STAGES(...) LIST(stage, __VA_ARGS__)
#define WEIGHTS(...) LIST(double, __VA_ARGS__)

#define DRIFT(drift) {COAST, false, 0, 0, drift}
#define AT(time, move, drift) {move, true, time, 1, drift}
#define THEN(move, drift) {move, false, 0, 1, drift}

#define SCHEME_2A STAGES(AT(0, SECOND_HALF, 1), AT(1, FIRST_HALF, 0))
#define SCHEME_2B STAGES(DRIFT(0.5), AT(0.5, KICK, 0.5))

static const char paper[] = "Chin and Cator (2022)";
static const char drifts_5[] = "after Cary and Brizard (2009), Cash and Karp (1990)";
static const char drifts_8[] = "after Cary and Brizard (2009), Prince and Dormand (1981)";
static const char not_fitted[] = "its drifts are fitted to the kick 'exact'";
static const char loses_order[] = "with any kick but 'exact' it falls to second order";

const scheme bo_schemes[] = {
    {"2B", paper, 2, SYMMETRIC | IN_PAPER, .on_orbit = BORIS_ANGLE, .stages = SCHEME_2B},
    {"2A", paper, 2, SYMMETRIC | IN_PAPER | NEWTONIAN_ONLY, .on_orbit = CHIN_ANGLE,
     .needs = EQUAL_HALVES, .reason = "that kick has no two equal halves", .stages = SCHEME_2A},
    {"1A", paper, 1, IN_PAPER, .stages = STAGES(AT(0, KICK, 1))},
    {"1B", paper, 1, IN_PAPER, .stages = STAGES(DRIFT(1), AT(1, KICK, 0))},
    {"LF", paper, 2, IN_PAPER, .stages = STAGES(DRIFT(1), AT(0.5, KICK, 0)),
     .staggering = BORIS_STAGGERED_POSITION, .unstagger = DRIFT(0.5), .synchronous = SCHEME_2B},
    {"leapfrog", "Birdsall and Langdon (1985)", 2, 0, .stages = STAGES(AT(0, KICK, 1)),
     .staggering = BORIS_STAGGERED_VELOCITY, .unstagger = AT(0, FIRST_HALF, 0),
     .synchronous = SCHEME_2A},

    {"fitted-2A", paper, 2, LOSES_VOLUME | NEWTONIAN_ONLY, .on_orbit = EXACT_FLOW,
     .needs = EXACT_FLOW, .reason = not_fitted,
     .stages = STAGES(AT(0, FIRST_HALF, 0), THEN(FITTED_A, 1), AT(1, SECOND_HALF, 0))},
    {"fitted-2B", paper, 2, LOSES_VOLUME | NEWTONIAN_ONLY, .on_orbit = EXACT_FLOW,
     .needs = EXACT_FLOW, .reason = not_fitted,
     .stages = STAGES(AT(0, FITTED_B, 0.5), AT(0.5, KICK, 0), THEN(FITTED_B, 0.5))},

    {"yoshida4", "Yoshida (1990)", 4, SYMMETRIC, .on_orbit = BORIS_ANGLE,
     .composition = WEIGHTS(1.35120719195965763, -1.70241438391931527)},
    {"suzuki4", "Suzuki (1990)", 4, SYMMETRIC, .on_orbit = BORIS_ANGLE,
     .composition = WEIGHTS(0.414490771794375737, 0.414490771794375737, -0.657963087177502949)},
    {"kahan-li6", "Kahan and Li (1997)", 6, SYMMETRIC, .on_orbit = BORIS_ANGLE,
     .composition = WEIGHTS(0.392161444007314139, 0.332599136789359439, -0.706246172557639360,
                            0.0822135962935508002, 0.798543990934829963)},
    {"kahan-li8", "Kahan and Li (1997)", 8, SYMMETRIC, .on_orbit = BORIS_ANGLE,
     .composition = WEIGHTS(0.130202483088890081, 0.561162981775108385, -0.389474962644847286,
                            0.158841906555155601, -0.395903894133237577, 0.184539640978315707,
                            0.258374387686322047, 0.295011723609310299, -0.605508533830034512)},

    {"blanes-moan4", "Blanes and Moan (2002)", 4, SYMMETRIC | NEWTONIAN_ONLY,
     .needs = EXACT_FLOW, .reason = loses_order,
     .drifts = WEIGHTS(0.0792036964311956694, 0.353172906049773988, -0.0420650803577195354,
                       0.219376955753499755),
     .kicks = WEIGHTS(0.209515106613362021, -0.143851773179818008, 0.434336666566455987)},
    {"blanes-moan6", "Blanes and Moan (2002)", 6, SYMMETRIC | NEWTONIAN_ONLY,
     .needs = EXACT_FLOW, .reason = loses_order,
     .drifts = WEIGHTS(0.050262764400392686, 0.413514300428343815, 0.045079889794398063,
                       -0.188054853819568915, 0.541960678450780135, -0.725525558508691568),
     .kicks = WEIGHTS(0.148816447901043232, -0.132385865767783647, 0.0673076046921844582,
                      0.432666402578173598, -0.0164045894036176401)},

    {"guiding-centre-2", drifts_5, 2, GUIDING_CENTRE | LOSES_VOLUME, .tableau = &bo_cash_karp,
     .more_evaluations = 6},
    {"guiding-centre-4", drifts_5, 4, GUIDING_CENTRE | LOSES_VOLUME, .tableau = &bo_cash_karp,
     .more_evaluations = 6},

    {"dop853", "Prince and Dormand (1981), Hairer, Nørsett and Wanner (1993)", 8, LOSES_VOLUME,
     .tableau = &bo_dop853, .more_evaluations = 12},
    {"guiding-centre", drifts_8, 8, GUIDING_CENTRE | LOSES_VOLUME, .tableau = &bo_dop853,
     .more_evaluations = 12},
    {"hybrid", drifts_8, 8, HYBRID | LOSES_VOLUME, .tableau = &bo_dop853, .more_evaluations = 12},
};
/* clang-format on */

const size_t bo_scheme_count = LENGTH(bo_schemes);
