/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Drawings, for a plotter or laser to trace. */
#pragma once

#include "formats/import.h"

extern const CornuReader cornu_reader_svg;
