/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a plan says beside its verdict, and that its remedies work. */
#include "support/support.h"

#define LINE "'waypoints':[{'x':0,'y':0},{'x':10,'y':0}]"
#define HAIRPIN "'waypoints':[{'x':0,'y':0,'heading_deg':0},{'x':-2,'y':0.01,'heading_deg':0}]"
#define BENDS "'waypoints':[{'x':0,'y':0},{'x':6,'y':0},{'x':8,'y':2},{'x':8,'y':8}]"
#define BEHIND(keys) "'waypoints':[{'x':0,'y':0,'heading_deg':0" keys "},{'x':-5,'y':0,'heading_deg':0}]"
#define SIDEWAYS ",'lateral_acceleration':1"

typedef struct {
  const char *limits, *route;
  gboolean ok;
  const char *says; /* NULL for nothing at all */
} Case;

static const Case cases[] = {
    {"", HAIRPIN, TRUE, "no limit slows the vehicle"},
    {SIDEWAYS, HAIRPIN, TRUE, NULL},
    {"", BENDS, TRUE, NULL},
    {SIDEWAYS, HAIRPIN ",'timing':{'method':'trapezoid'}", TRUE, "speed of its slowest place, after waypoint 1"},
    {SIDEWAYS, HAIRPIN ",'timing':{'method':'trapezoid'},'deadline':1e5", TRUE, NULL},
    {SIDEWAYS, BENDS ",'timing':{'method':'s-curve'}", TRUE, NULL},
    {"", BEHIND("") ",'auto_reverse':true,'start_speed':1", TRUE, "reversing at its “start_speed”"},
    {"", BEHIND("") ",'auto_reverse':true,'end_speed':1", TRUE, "reversing at its “end_speed”"},
    {"", BEHIND(",'reverse':true") ",'start_speed':1", TRUE, NULL},
    /* Neither end alone is to blame, since both are over the limit of 2 m/s. */
    {"", LINE ",'start_speed':2.5,'end_speed':3", FALSE, "it can at about 1.66 m/s and 1.99 m/s"},
    {"", LINE ",'start_speed':1.66,'end_speed':1.99", TRUE, NULL},
    {"", LINE ",'start_speed':2.001", FALSE, "it can start at about 1.99 m/s"},
    {"", LINE ",'end_speed':2,'interruptions':[{'at':4.5}]", FALSE,
     "After the interruption at 4.5 s: The vehicle cannot reach"},
};

static void test_messages(void) {
  for (const Case *c = cases; c < cases + G_N_ELEMENTS(cases); c++) {
    g_autoptr(CornuProject) project = test_project("{'cornu':1,'vehicle':{'type':'differential','track_width':0.6},"
                                                   "'limits':{'speed':2,'acceleration':1%s},'routes':[{%s}]}",
                                                   c->limits, c->route);
    g_autoptr(CornuPlan) plan = test_plan(project);
    if (plan->ok != c->ok || (c->says != NULL ? !test_plan_says(plan, c->says) : plan->problems->len > 0))
      test_fail(project, plan, "it should say: %s", c->says != NULL ? c->says : "nothing");
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/advice/messages", test_messages);
  return g_test_run();
}
