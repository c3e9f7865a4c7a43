#include "base/error.h"
#include "methods/methods.h"

#include <math.h>

#define NEWTONIAN_HALVED(f) EQUAL_HALVES
#define NEWTONIAN_AS(f) EQUAL_HALVES
#define NEWTONIAN_SPLIT(f) 0
#define RELATIVISTIC_SPLIT(f) RELATIVISTIC
#define RELATIVISTIC_TURNED(f) RELATIVISTIC
#define RELATIVISTIC_NONE 0

const kick bo_kicks[] = {
#define KICK(name, letter, newtonian, relativistic, limit, traits, source)                         \
    {name, source, limit, (traits) | NEWTONIAN_##newtonian | RELATIVISTIC_##relativistic, letter},
#include "methods/kicks.def"
};

const size_t bo_kick_count = LENGTH(bo_kicks);

bool bo_is_relativistic(method m) {
    return (m.kick->traits & RELATIVISTIC) && !(m.scheme->traits & NEWTONIAN_ONLY);
}
