/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Builds a course, stage by stage. */
#include "engine/course/rig.h"
#include "engine/course/zones.h"

static CornuCourse *new_empty_course(const CornuRequest *request, const CornuPath *path) {
  CornuRig *rig = g_new0(CornuRig, 1);
  cornu_machine_init(&rig->machine, request->vehicle);
  cornu_machine_take_route(&rig->machine, request->route);
  rig->details = g_array_new(FALSE, FALSE, sizeof(CornuDetail));
  rig->spots = g_array_new(FALSE, FALSE, sizeof(CornuSpot));
  rig->seeds = g_array_new(FALSE, FALSE, sizeof(CornuSeed));
  rig->ranges = g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);

  CornuCourse *course = g_new0(CornuCourse, 1);
  course->path = path;
  course->rig = rig;
  course->n_channels = rig->machine.n_channels;
  course->n_quantities = rig->machine.n_bounds;
  memcpy(course->channels, rig->machine.channels, sizeof course->channels);
  memcpy(course->quantities, rig->machine.bounds, sizeof course->quantities);
  return course;
}

static void clear_layout(CornuLayout *layout) {
  g_clear_pointer(&layout->zone_edges, g_array_unref);
  g_clear_pointer(&layout->sites, g_array_unref);
  g_clear_pointer(&layout->ranges, g_ptr_array_unref);
  g_clear_pointer(&layout->standing_ranges, g_ptr_array_unref);
  for (guint i = 0; i < CORNU_N_STANCES; i++)
    g_free(layout->wishes[i]);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CornuLayout, clear_layout)

CornuCourse *cornu_course_new(const CornuRequest *request, const CornuPath *path, GPtrArray *problems) {
  g_autofree char *fault = cornu_vehicle_dup_fault(request->vehicle, request->limits);
  if (fault) {
    cornu_problems_add(problems, CORNU_PROBLEM_IMPOSSIBLE, "%s", fault);
    return NULL;
  }
  g_autofree char *warning = cornu_vehicle_dup_warning(request->vehicle);
  if (warning)
    cornu_problems_add(problems, CORNU_PROBLEM_WARNING, "%s", warning);
  g_autoptr(CornuCourse) course = new_empty_course(request, path);
  g_auto(CornuLayout) layout = {course, request, problems, .zone_edges = cornu_zones_list_edges(request->route, path)};
  cornu_layout_list_sites(&layout);
  cornu_layout_fit_tracks(&layout);
  if (!cornu_layout_apply_limits(&layout) || !cornu_layout_add_stretches(&layout) ||
      !cornu_layout_trace_joints(&layout))
    return NULL;
  return g_steal_pointer(&course);
}

void cornu_course_free(CornuCourse *course) {
  if (!course)
    return;
  CornuRig *rig = course->rig;
  g_array_unref(rig->details);
  g_array_unref(rig->spots);
  g_array_unref(rig->seeds);
  for (guint i = 0; i < CORNU_N_STANCES; i++)
    g_clear_pointer(&rig->tracks[i], g_array_unref);
  g_hash_table_unref(rig->ranges);
  g_free(rig);
  g_free(course->stretches);
  g_free(course);
}

guint cornu_path_nearest_waypoint(const CornuPath *path, double s) {
  const CornuVisit *visit = &path->visits[cornu_path_find_leg(path, s)];
  return visit[visit + 1 < path->visits + path->n_visits && visit[1].s - s < s - visit->s].waypoint;
}
