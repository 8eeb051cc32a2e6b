/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Describes the members of the structs that users author. The project file, --set, the schema test and the
 * sidebar are all driven by these tables.
 *
 * A member holds what the file says, in the file's unit. An absent number is NAN, so that it stays absent
 * when saved; `fallback` is what it then means. */
#pragma once

#include "engine/math/vec2.h"

#include <stddef.h>

typedef enum {
  CORNU_UNIT_NONE,
  CORNU_UNIT_LENGTH,
  CORNU_UNIT_SPEED,
  CORNU_UNIT_ACCELERATION,
  CORNU_UNIT_JERK,
  CORNU_UNIT_DEGREES,
  CORNU_UNIT_ANGLE,
  CORNU_UNIT_ANGULAR_SPEED,
  CORNU_UNIT_ANGULAR_ACCELERATION,
  CORNU_UNIT_ANGULAR_JERK,
  CORNU_UNIT_CURVATURE,
  CORNU_UNIT_SHARPNESS,
  CORNU_UNIT_TIME,
  CORNU_UNIT_MASS,
  CORNU_UNIT_INERTIA,
  CORNU_UNIT_TORQUE,
  CORNU_UNIT_TORQUE_CONSTANT,
  CORNU_UNIT_RESISTANCE,
  CORNU_UNIT_VOLTAGE,
  CORNU_UNIT_CURRENT,
  CORNU_UNIT_POWER,
  CORNU_UNIT_ENERGY,
  CORNU_UNIT_CHARGE,
} CornuUnit;

/* "m/s²"; empty for CORNU_UNIT_NONE. */
const char *cornu_unit_symbol(CornuUnit unit);

typedef enum { CORNU_FLAG_UNSET, CORNU_FLAG_FALSE, CORNU_FLAG_TRUE } CornuFlag;

typedef struct {
  char *name;
  CornuVec2 at;
} CornuNamedPoint;

typedef enum {
  CORNU_FIELD_NUMBER,       /* double */
  CORNU_FIELD_INTEGER,      /* double holding a whole number */
  CORNU_FIELD_NUMBERS,      /* double[count]; all NAN when absent */
  CORNU_FIELD_FLAG,         /* CornuFlag */
  CORNU_FIELD_CHOICE,       /* int, an index into `choices`; −1 when absent, which means the first */
  CORNU_FIELD_TEXT,         /* owned char *; NULL when absent */
  CORNU_FIELD_POINTS,       /* owned GArray of CornuVec2; NULL when absent */
  CORNU_FIELD_NAMED_POINTS, /* owned GArray of CornuNamedPoint; NULL when absent */
  CORNU_FIELD_OBJECT,       /* an embedded struct described by `members` */
  CORNU_FIELD_OBJECTS,      /* `count` embedded structs of `size` bytes, described by `members` */
} CornuFieldKind;

typedef struct CornuField CornuField;

/* A table of these ends with a NULL key. Titles and help are marked with N_() and translated where shown. */
struct CornuField {
  const char *key, *title, *help;
  CornuFieldKind kind;
  size_t offset;
  CornuUnit unit;
  gboolean required;
  gboolean positive;          /* zero is refused too */
  double minimum, maximum;    /* inclusive; both 0 for any number within CORNU_MAX_MAGNITUDE */
  double fallback;            /* NAN where the default is none or is worked out; 0 or 1 for a flag */
  const char *keyword;        /* a word accepted in place of the number, meaning the same as its absence */
  const char *const *choices; /* NULL-terminated */
  guint count;                /* for NUMBERS and OBJECTS, 0 means one for each of the vehicle's joints */
  size_t size;
  const CornuField *members;
};

#define CORNU_MAX_JOINTS 6
/* A row of a table, for a member that has the name of its key. The title, the help and designators follow. */
#define CORNU_FIELD(type, member, field_kind, ...)                                                                     \
  { #member, __VA_ARGS__, .kind = CORNU_FIELD_##field_kind, .offset = offsetof(type, member) }

/* Within these, no product or quotient of a few authored numbers overflows. */
#define CORNU_MAX_MAGNITUDE 1e12
#define CORNU_MIN_POSITIVE 1e-12

const CornuField *cornu_fields_find(const CornuField *fields, const char *key);

/* Each touches only the members that `fields` lists. `init` marks them absent; `copy` overwrites those of
 * `to` without freeing them. */
void cornu_fields_init(const CornuField *fields, void *record);
void cornu_fields_copy(const CornuField *fields, const void *from, void *to);
void cornu_fields_clear(const CornuField *fields, void *record);

/* Absent numbers are equal to each other. */
gboolean cornu_fields_equal(const CornuField *fields, const void *a, const void *b);

/* Frees one member and marks it absent. */
void cornu_field_unset(const CornuField *field, void *record);

/* Whether the member is present; for an object, whether any of its members is. */
gboolean cornu_field_is_set(const CornuField *field, const void *record);

gboolean cornu_fields_any_set(const CornuField *fields, const void *record);

/* How many numbers or structs the member has room for. */
static inline guint cornu_field_capacity(const CornuField *field) {
  if (field->kind != CORNU_FIELD_NUMBERS && field->kind != CORNU_FIELD_OBJECTS)
    return 1;
  return field->count > 0 ? field->count : CORNU_MAX_JOINTS;
}

static inline gboolean cornu_field_is_per_joint(const CornuField *field) {
  return (field->kind == CORNU_FIELD_NUMBERS || field->kind == CORNU_FIELD_OBJECTS) && field->count == 0;
}

/* Of NUMBERS or OBJECTS: how many there are, up to the last one present. */
guint cornu_field_length(const CornuField *field, const void *record);

/* The numbers that a field takes, inclusive. */
typedef struct {
  double least, most;
} CornuFieldRange;

CornuFieldRange cornu_field_range(const CornuField *field);

/* Why the field does not take this number, as a translated sentence; NULL when it does. */
char *cornu_field_dup_fault(const CornuField *field, double value);

/* An empty array of CornuNamedPoint that frees their names. */
GArray *cornu_named_points_new(void);

static inline double cornu_number_or(double value, double fallback) {
  return isnan(value) ? fallback : value;
}
