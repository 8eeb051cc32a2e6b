/* SPDX-License-Identifier: GPL-3.0-or-later */
/* G-code, for routers, lasers and plotters. */
#pragma once

#include "formats/format.h"
#include "formats/import.h"

extern const CornuFormat cornu_format_gcode;
extern const CornuReader cornu_reader_gcode;
