/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The fields of a route's export settings. */
#include "document/export-settings.h"

#include <glib/gi18n-lib.h>

#define MEMBER(name, field_kind)                                                                                       \
  .key = #name, .kind = CORNU_FIELD_##field_kind, .offset = offsetof(CornuExportSettings, name)

static const char *const messages[] = {"auto", "path", "twist", "twist-stamped", "joint-trajectory", NULL};
static const char *const tools[] = {"none", "spindle", "lift", NULL};
static const char *const precisions[] = {"double", "float", NULL};

const CornuField cornu_export_fields[] = {
    {MEMBER(format, TEXT), .title = N_("Format"), .help = N_("The format of the last export")},
    {MEMBER(file, TEXT), .title = N_("File"), .help = N_("The file of the last export")},
    {MEMBER(period, NUMBER), .title = N_("Period"), .help = N_("The time between samples"), .unit = CORNU_UNIT_TIME,
     .positive = TRUE, .minimum = 1e-6, .maximum = 1e6, .fallback = CORNU_DEFAULT_PERIOD},
    {MEMBER(part, INTEGER), .title = N_("Part"), .help = N_("Which part to write of a route that stops on the way"),
     .minimum = 1, .maximum = 1e9, .fallback = NAN},
    {MEMBER(frame_id, TEXT), .title = N_("Frame"), .help = N_("The frame of the poses; “map” when empty")},
    {MEMBER(joint_names, TEXT), .title = N_("Joint Names"),
     .help = N_("The controller’s names, separated by commas; joint1, joint2… when empty")},
    {MEMBER(topic, TEXT), .title = N_("Topic"), .help = N_("The message’s usual topic when empty")},
    {MEMBER(goal, FLAG), .title = N_("Action Goal"), .help = N_("Wrap the message for “ros2 action send_goal”")},
    {MEMBER(message, CHOICE), .title = N_("Message"), .help = N_("What the bag holds"), .choices = messages},
    {MEMBER(manufacturer, TEXT), .title = N_("Manufacturer"), .help = N_("As in the vehicle’s MQTT topic")},
    {MEMBER(serial_number, TEXT), .title = N_("Serial Number"), .help = N_("As in the vehicle’s MQTT topic")},
    {MEMBER(map_id, TEXT), .title = N_("Map"), .help = N_("The vehicle’s name for the map; “map” when empty")},
    {MEMBER(tool, CHOICE), .title = N_("Tool"), .help = N_("What is switched between cuts and travel moves"),
     .choices = tools},
    {MEMBER(spindle_speed, NUMBER), .title = N_("Spindle Speed"), .help = N_("The S word: rpm, or a laser’s power"),
     .minimum = 0, .maximum = 1e6, .fallback = 1000},
    {MEMBER(cut_z, NUMBER), .title = N_("Cutting Height"), .help = N_("Z while cutting, for a tool that lifts"),
     .unit = CORNU_UNIT_LENGTH, .minimum = -10, .maximum = 10, .fallback = 0},
    {MEMBER(travel_z, NUMBER), .title = N_("Travel Height"), .help = N_("Z between cuts, for a tool that lifts"),
     .unit = CORNU_UNIT_LENGTH, .minimum = -10, .maximum = 10, .fallback = 0.005},
    {MEMBER(lookahead_time, NUMBER), .title = N_("Look-Ahead Time"), .help = N_("Longer is smoother, and lags more"),
     .unit = CORNU_UNIT_TIME, .minimum = 0.03, .maximum = 0.2, .fallback = 0.1},
    {MEMBER(gain, NUMBER), .title = N_("Gain"), .help = N_("How hard the arm follows its target"), .minimum = 100,
     .maximum = 2000, .fallback = 300},
    {MEMBER(precision, CHOICE), .title = N_("Number Type"), .help = N_("The C type of the table’s numbers"),
     .choices = precisions},
    {NULL},
};

double cornu_export_settings_number(const CornuExportSettings *settings, const char *key) {
  const CornuField *field = cornu_fields_find(cornu_export_fields, key);
  g_assert(field != NULL && (field->kind == CORNU_FIELD_NUMBER || field->kind == CORNU_FIELD_INTEGER));
  return cornu_number_or(G_STRUCT_MEMBER(double, settings, field->offset), field->fallback);
}
