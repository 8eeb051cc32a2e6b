/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The world of a project, with its map loaded. */
#pragma once

#include "document/project.h"

/* Holds the map that was loaded last. It starts as all zero, and its members are private. */
typedef struct {
  char *path, *image_path;
  char *stamp; /* the sizes and times of both files when they were read */
  CornuGrid *grid;
  char *fault;
} CornuMapCache;

void cornu_map_cache_clear(CornuMapCache *cache);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CornuMapCache, cornu_map_cache_clear)

/* Reads the map only if it is another than last time or its files have changed. A map that cannot be loaded
 * sets `map_fault`. The result borrows from `project`, and from `cache` until the next call.
 * `project_path` and `warnings` (owned strings) may be NULL. */
CornuWorld cornu_project_load_world(const CornuProject *project, const char *project_path, CornuMapCache *cache,
                                    GPtrArray *warnings);

/* The absolute path of a `file` that a project names. Without a `project_path` it counts from the working folder. */
char *cornu_project_resolve_file(const char *project_path, const char *file);

/* How the project at `project_path` is to name the file at `path`: relatively, or absolutely while it has no path. */
char *cornu_project_relate_file(const char *project_path, const char *path);

/* Renames the map, background and exports of a project that moves, so that they stay the same files. */
void cornu_project_move_files(CornuProject *project, const char *old_path, const char *new_path);
