/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Feeds arbitrary bytes to each parser, and aborts when it breaks its promises. */
#pragma once

#include <glib.h>

/* The id of every reader, and the names of the other parsers. */
GStrv fuzz_list_targets(void);

void fuzz_run(const char *target, const void *data, gsize size);
