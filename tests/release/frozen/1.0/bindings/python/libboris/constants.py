"""The constants of boris.h."""

from enum import IntEnum

VERSION_MAJOR = 1
VERSION_MINOR = 0
VERSION_PATCH = 0
VERSION_NUMBER = 10000


class Code(IntEnum):
    """What a call returned."""

    OK = 0
    NULL = 1
    NAME = 2
    TYPE = 3
    STRIDE = 4
    STRUCT_SIZE = 5
    VALUE = 6
    SIZE = 7
    NO_FIELD = 8
    UNSUPPORTED = 9
    MEMORY = 10
    CALLBACK = 11
    CANCELLED = 12
    STOPPED = 13


class Stop(IntEnum):
    """Why a particle stopped. The entries of a status array compare with these."""

    NONE = 0
    STATE = 1
    FIELD = 2
    OVERFLOW = 3
    STEP_LIMIT = 4
    OUTSIDE = 5
    INTERRUPTED = 6
    SURFACE = 7
    EDGE = 8
    FULL = 9
    NONADIABATIC = 10


class Type(IntEnum):
    """The element types of arrays."""

    F64 = 0
    F32 = 1
    I32 = 2
    I16 = 3


class Geometry(IntEnum):
    """What a grid's axes and components mean."""

    CARTESIAN = 0
    AXISYMMETRIC = 1


class Staggering(IntEnum):
    """Which part of a state is half a step behind."""

    SYNCHRONOUS = 0
    STAGGERED_POSITION = 1
    STAGGERED_VELOCITY = 2


class Half(IntEnum):
    """The halves of a kick."""

    FIRST_HALF = 1
    SECOND_HALF = 2


class Shape(IntEnum):
    """The shapes of surface."""

    BOX = 1
    SPHERE = 2
    PLANE = 3
    FUNCTION = 4


class Direction(IntEnum):
    """The crossings of a surface that count."""

    EITHER_WAY = 0
    OUTWARDS = 1
    INWARDS = -1
