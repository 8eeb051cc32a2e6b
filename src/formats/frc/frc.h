/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The formats of the FIRST Robotics Competition's tools: WPILib, Choreo, PathPlanner and PathWeaver. */
#pragma once

#include "formats/format.h"
#include "formats/import.h"

extern const CornuFormat cornu_format_wpilib, cornu_format_choreo, cornu_format_pathplanner;
extern const CornuReader cornu_reader_wpilib, cornu_reader_choreo, cornu_reader_pathplanner, cornu_reader_pathweaver;
