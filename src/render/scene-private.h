/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The parts of the scene, each in a file of its own. */
#pragma once

#include "render/scene.h"

/* Where the background lies. The scene has one. */
CornuGridFrame cornu_scene_background_frame(const CornuScene *scene);

void cornu_scene_draw_grid_labels(const CornuPainter *painter);
void cornu_scene_draw_scale_bar(const CornuPainter *painter);
CornuBox cornu_scene_legend_plate(const CornuPainter *painter, const CornuScene *scene);
void cornu_scene_draw_legend(const CornuPainter *painter, const CornuScene *scene);

void cornu_scene_draw_obstacles(const CornuPainter *painter, const CornuScene *scene);
void cornu_scene_draw_problems(const CornuPainter *painter, const CornuScene *scene);
void cornu_scene_draw_paths(const CornuPainter *painter, const CornuScene *scene);

/* The optional layers: under the path, over it, and at the cursor. */
void cornu_scene_draw_under_layers(const CornuPainter *painter, const CornuScene *scene);
void cornu_scene_draw_over_layers(const CornuPainter *painter, const CornuScene *scene);
void cornu_scene_draw_vectors(const CornuPainter *painter, const CornuPlan *plan, const CornuState *state);

/* Strokes the straight legs between a route's waypoints. */
void cornu_route_draw_legs(const CornuPainter *painter, const CornuRoute *route, CornuPen pen);
