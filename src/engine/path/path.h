/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The geometry of a route: smooth pieces end to end, evaluated by arc length. Immutable once built. */
#pragma once

#include "engine/math/vec2.h"

/* All of it follows the direction of travel, also on a piece that is driven backwards. */
typedef struct {
  CornuVec2 position;
  CornuVec2 tangent;                            /* unit */
  double direction;                             /* rad; the tangent's angle, continuous within a piece */
  double curvature, curvature_d1, curvature_d2; /* and its derivatives by arc length */
} CornuPathPoint;

typedef enum { CORNU_PIECE_LINE, CORNU_PIECE_ARC, CORNU_PIECE_CLOTHOID, CORNU_PIECE_POLYNOMIAL } CornuPieceKind;

/* Has a length above zero, and no cusp or jump of any derivative inside. */
typedef struct {
  CornuPieceKind kind;
  gboolean reverse;     /* the nose points against the tangent */
  gboolean blend;       /* it rounds a corner */
  double start, length; /* m along the path */
  gpointer shape;       /* private */
} CornuPiece;

/* Where the path passes a waypoint. */
typedef struct {
  guint waypoint;
  double s;
  int joint;      /* the piece that starts here (n_pieces at the end), or −1 inside one. Ends and stops have one. */
  gboolean exact; /* the path goes through the waypoint and not only past it */
  CornuVec2 position; /* of the vehicle's origin, with the waypoint's `place` resolved */
} CornuVisit;

typedef struct CornuPath {
  CornuPiece *pieces; /* none when all waypoints coincide */
  guint n_pieces;
  CornuVisit *visits; /* one for each waypoint, in order, and on a closed route the first again */
  guint n_visits;
  double length;
} CornuPath;

void cornu_path_free(CornuPath *path);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CornuPath, cornu_path_free)

/* `s` counts from the piece's start and is clamped to it. */
void cornu_piece_eval(const CornuPiece *piece, double s, CornuPathPoint *point);

/* Appends ascending distances (double) strictly inside the piece, between which its curvature hides no spike. */
void cornu_piece_list_breaks(const CornuPiece *piece, GArray *breaks);

#define CORNU_MAX_CONTROL_POINTS 10

/* The Bézier control points of a polynomial piece, and their count; 0 for any other kind. */
guint cornu_piece_control_points(const CornuPiece *piece, CornuVec2 points[CORNU_MAX_CONTROL_POINTS]);

/* The piece that holds `s`; at a joint, the later one. The path must have a piece. */
guint cornu_path_find_piece(const CornuPath *path, double s);

/* Also works on a path with no pieces, giving its one position. */
void cornu_path_eval(const CornuPath *path, double s, CornuPathPoint *point);

/* The path as it arrives at a visit or as it leaves, and the piece that it is then on; an end has only the one
 * side. The path must have a piece. */
const CornuPiece *cornu_path_eval_visit(const CornuPath *path, guint visit, gboolean arriving, CornuPathPoint *point);

/* The ascending distances (double) along the path at which it passes about as near to `point` as it ever does; at least
 * one. With `along`, only the one that is closest to that share of the length; NAN stands for none. */
GArray *cornu_path_list_passes(const CornuPath *path, CornuVec2 point, double along);

/* The first of those. */
double cornu_path_locate(const CornuPath *path, CornuVec2 point, double along);

/* The index of the last visit at or before `s` that has a leg after it. */
guint cornu_path_find_leg(const CornuPath *path, double s);
