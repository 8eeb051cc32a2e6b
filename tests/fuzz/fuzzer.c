/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The entry point of libFuzzer. CORNU_FUZZ_TARGET names the parser; without it, the program lists them. */
#include "fuzz/targets.h"

#include <stdint.h>
#include <stdio.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerInitialize(int *argc, char ***argv) {
  g_log_set_always_fatal(G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
  if (g_getenv("CORNU_FUZZ_TARGET") != NULL)
    return 0;
  GStrv targets = fuzz_list_targets();
  for (char **target = targets; *target != NULL; target++)
    puts(*target);
  g_strfreev(targets);
  exit(EXIT_SUCCESS);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_run(g_getenv("CORNU_FUZZ_TARGET"), data, size);
  return 0;
}
