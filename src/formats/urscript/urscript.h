/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A program for a Universal Robots arm. */
#pragma once

#include "formats/format.h"

extern const CornuFormat cornu_format_urscript;
