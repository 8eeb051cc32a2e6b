/* SPDX-License-Identifier: GPL-3.0-or-later */
/* VDA 5050 orders, by which a fleet manager sends a vehicle along nodes and edges. */
#pragma once

#include "formats/format.h"

extern const CornuFormat cornu_format_vda5050, cornu_format_vda5050_3;
