/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Every writer against every feature of a route: it is carried over, warned of or refused, and never lost in silence.
 */
#include "formats/format.h"
#include "support/support.h"

#define LIMITS "'speed': 0.2, 'acceleration': 0.5, 'yaw_rate': 2, 'yaw_acceleration': 4"
#define LINE "'waypoints': [{'x': 0, 'y': 0}, {'x': 0.05, 'y': 0}, {'x': 0.1, 'y': 0}]"
#define LINE_WITH(keys) "'waypoints': [{'x': 0, 'y': 0}, {'x': 0.05, 'y': 0, " keys "}, {'x': 0.1, 'y': 0}]"

static const char *const vehicles[] = {
    "'type': 'differential', 'track_width': 0.6",
    "'type': 'arm', 'plane': {'x': 0.45, 'z': 0.1}, 'dh': [{'a': 0, 'd': 0.16, 'alpha_deg': 90}, "
    "{'a': -0.42, 'd': 0, 'alpha_deg': 0}, {'a': -0.39, 'd': 0, 'alpha_deg': 0}, {'a': 0, 'd': 0.13, 'alpha_deg': 90}, "
    "{'a': 0, 'd': 0.1, 'alpha_deg': -90}, {'a': 0, 'd': 0.1, 'alpha_deg': 0}]",
};

enum { ANY = -1, MOBILE, ARM };

/* A bag counts once for each message that it can hold. */
static const struct {
  const char *name;
  int message;
} bags[] = {{"mcap-path", CORNU_ROS_MESSAGE_PATH},
            {"mcap-twist", CORNU_ROS_MESSAGE_TWIST},
            {"mcap-joints", CORNU_ROS_MESSAGE_JOINT_TRAJECTORY}};

#define PATHS " ros-path mcap-path "
#define ORDERS " vda5050 vda5050-3 "
#define SELF_TIMED PATHS ORDERS " pathplanner "

/* The writers that a row does not name must carry the feature: they write other bytes for it, and give no warning. */
typedef struct {
  const char *route, *limits;
  const char *warning, *warned_by, *refused_by;
  int vehicle;
} Feature;

static const Feature features[] = {
    {LINE_WITH("'wait': 1"), "", "stops or waits", SELF_TIMED, "", ANY},
    {LINE_WITH("'stop': true"), "", "stops or waits", SELF_TIMED, "", ANY},
    {"'waypoints': [{'x': 0, 'y': 0}, {'x': 0.1, 'y': 0, 'wait': 1}]", "", "stops or waits", SELF_TIMED, "", ANY},
    {"'curve': {'method': 'corner-arc', 'tolerance': 0.01}, 'waypoints': [{'x': 0, 'y': 0}, {'x': 0.1, 'y': 0}, {'x': "
     "0.1, 'y': 0.1}]",
     "", "stops or waits", SELF_TIMED, "", MOBILE},
    {"'curve': {'method': 'polyline'}, " LINE_WITH("'heading_deg': 90"), "", "turns on the spot", PATHS " pathplanner ",
     " wpilib ", MOBILE},
    {"'waypoints': [{'x': 0, 'y': 0, 'reverse': true}, {'x': 0.05, 'y': 0, 'reverse': true}, {'x': 0.1, 'y': 0}]", "",
     "revers", "", "", MOBILE},
    {LINE ", 'zones': [{'from': {'x': 0.02, 'y': 0}, 'to': {'x': 0.06, 'y': 0}, 'limits': {'speed': 0.05}}]", "",
     "zones and legs", PATHS, "", ANY},
    {LINE_WITH("'speed_limit': 0.05"), "", "zones and legs", PATHS, "", ANY},
    {LINE ", 'events': [{'name': 'horn', 'at': {'x': 0.03, 'y': 0}}]", "", "no events",
     PATHS " csv wpilib ros-joint-trajectory mcap-twist mcap-joints tum ", "", ANY},
    {LINE ", 'deadline': 3", "", "deadline of 3 s", SELF_TIMED " gcode ", "", ANY},
    {LINE ", 'interruptions': [{'at': 0.2, 'wait': 1}]", "", "interruptions", SELF_TIMED, "", ANY},
    {LINE ", 'start_speed': 0.1", "", "start and end speeds", PATHS ORDERS " gcode ", " urscript ", ANY},
    {LINE ", 'end_speed': 0.1", "", "start and end speeds", PATHS ORDERS " gcode ", " urscript ", ANY},
    {LINE_WITH("'z': 0.02"), "", "height and turns", PATHS " gcode tum ", "", ARM},
    {LINE_WITH("'roll_deg': 5"), "", "height and turns", PATHS " gcode tum ", "", ARM},
    {LINE_WITH("'travel': true"), "", "does not tell travel moves",
     SELF_TIMED " csv wpilib choreo ros-joint-trajectory mcap-twist mcap-joints urscript tum c-header ", "", ANY},
    {LINE, ", 'jerk': 1", "jerk", SELF_TIMED " gcode ", "", ANY},
    {LINE, ", 'deceleration': 0.2", "deceleration", PATHS ORDERS " gcode ", "", ANY},
    {LINE, ", 'wheel_speed': 0.1", "wheel_speed", PATHS " pathplanner ", "", MOBILE},
    {LINE, ", 'joint_speed': [0.1, 0.1, 0.1, 0.1, 0.1, 0.1]", "joint_speed", PATHS, "", ARM},
    {LINE, ", 'joint_acceleration': [1, 1, 1, 1, 1, 1]", "joint_acceleration", PATHS " gcode ", "", ARM},
};

typedef struct {
  GBytes *bytes; /* NULL when refused */
  char *warnings;
} Outcome;

static void outcome_clear(Outcome *outcome) {
  g_clear_pointer(&outcome->bytes, g_bytes_unref);
  g_free(outcome->warnings);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Outcome, outcome_clear)

static CornuProject *project_of(int vehicle, const char *limits, const char *route) {
  return test_project("{'cornu': 1, 'vehicle': {%s}, 'limits': {" LIMITS "%s}, 'routes': [{%s}]}", vehicles[vehicle],
                      limits, route);
}

static Outcome write_plan(const CornuFormat *format, const CornuPlan *plan, const CornuExportSettings *settings) {
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
  GBytes *bytes = cornu_format_write(format, &(CornuExport){plan, settings, warnings}, NULL);
  g_ptr_array_add(warnings, NULL);
  return (Outcome){bytes, g_strjoinv("\n", (GStrv)warnings->pdata)};
}

typedef struct {
  const Feature *feature;
  const CornuProject *project;
  const CornuPlan *plan, *plain; /* with and without the feature */
} Trial;

static void check_writer(const Trial *trial, const CornuFormat *format, const char *name, int message) {
  CornuExportSettings settings = cornu_project_route(trial->project, 0)->export;
  settings.message = message;
  g_auto(Outcome) without = write_plan(format, trial->plain, &settings);
  if (without.bytes == NULL)
    return;
  g_auto(Outcome) with = write_plan(format, trial->plan, &settings);
  const Feature *feature = trial->feature;
  g_autofree char *word = g_strdup_printf(" %s ", name);
  gboolean refuses = strstr(feature->refused_by, word) != NULL, warns = strstr(feature->warned_by, word) != NULL;
  if (refuses != (with.bytes == NULL) || warns != (strstr(with.warnings, feature->warning) != NULL) ||
      strstr(without.warnings, feature->warning) != NULL ||
      (!refuses && !warns && g_bytes_equal(with.bytes, without.bytes)))
    test_fail(trial->project, trial->plan, "%s should %s “%s”, and says: %s", name,
              refuses ? "refuse"
              : warns ? "warn of"
                      : "carry",
              feature->warning, with.warnings);
}

static void check_feature(const Feature *feature, int vehicle) {
  g_autoptr(CornuProject) project = project_of(vehicle, feature->limits, feature->route);
  g_autoptr(CornuProject) plain_project = project_of(vehicle, "", LINE);
  g_autoptr(CornuPlan) plan = test_plan(project);
  g_autoptr(CornuPlan) plain = test_plan(plain_project);
  if (!plan->ok)
    test_fail(project, plan, "it should be good");
  Trial trial = {feature, project, plan, plain};
  for (const CornuFormat *const *format = cornu_formats; *format != NULL; format++)
    if (!g_str_equal((*format)->id, "mcap"))
      check_writer(&trial, *format, (*format)->id, CORNU_ROS_MESSAGE_AUTO);
  for (guint i = 0; i < G_N_ELEMENTS(bags); i++)
    check_writer(&trial, cornu_format_find("mcap"), bags[i].name, bags[i].message);
}

static void test_nothing_is_lost_in_silence(void) {
  for (guint i = 0; i < G_N_ELEMENTS(features); i++)
    for (int vehicle = MOBILE; vehicle <= ARM; vehicle++)
      if (features[i].vehicle == ANY || features[i].vehicle == vehicle)
        check_feature(&features[i], vehicle);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/losses/nothing-is-lost-in-silence", test_nothing_is_lost_in_silence);
  return g_test_run();
}
