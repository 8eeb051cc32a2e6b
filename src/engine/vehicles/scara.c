/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Two links turning in the plane. */
#include "engine/vehicles/kinematics.h"
#include "engine/vehicles/outline.h"

#include <glib/gi18n-lib.h>

/* With the elbow nearer to straight or folded than this sine, joint rates are a thousand times the usual. */
#define LEAST_ELBOW_SINE 1e-3

static CornuSolution solve(const CornuMachine *machine, const double *guess, CornuPose *pose, double *handedness) {
  const CornuChain *chain = &machine->chain;
  double a = chain->links[0].a, b = chain->links[1].a;
  CornuJet x = cornu_jet_sub(pose->x, cornu_jet_constant(chain->base.origin.x));
  CornuJet y = cornu_jet_sub(pose->y, cornu_jet_constant(chain->base.origin.y));
  CornuJet square = cornu_jet_add(cornu_jet_mul(x, x), cornu_jet_mul(y, y));
  CornuJet cosine = cornu_jet_scale(cornu_jet_sub(square, cornu_jet_constant(a * a + b * b)), 1 / (2 * a * b));
  *handedness = machine->vehicle->elbow == CORNU_ELBOW_LEFT ? -1 : 1;
  CornuJet sine =
      cornu_jet_scale(cornu_jet_sqrt(cornu_jet_sub(cornu_jet_constant(1), cornu_jet_mul(cosine, cosine))), *handedness);

  CornuJet lead = cornu_jet_atan2(cornu_jet_scale(sine, b), cornu_jet_step(cornu_jet_constant(a), cosine, b));
  pose->joints[0] = cornu_jet_sub(cornu_jet_atan2(y, x), lead);
  pose->joints[1] = cornu_jet_atan2(sine, cosine);
  pose->joints[0].value = cornu_angle_near(pose->joints[0].value, guess[0]);
  if (fabs(sine.value) >= LEAST_ELBOW_SINE)
    return CORNU_SOLVED;
  return fabs(cosine.value) <= 1 + LEAST_ELBOW_SINE * LEAST_ELBOW_SINE ? CORNU_SINGULAR : CORNU_OUT_OF_REACH;
}

static CornuSolution choose(const CornuMachine *machine, const CornuPose *pose, double *joints) {
  CornuPose solved = *pose;
  double handedness;
  CornuSolution solution = solve(machine, (const double[]){0, 0}, &solved, &handedness);
  joints[0] = cornu_link_nearest_turn(&machine->chain.links[0], solved.joints[0].value, 0);
  joints[1] = solved.joints[1].value;
  return solution;
}

static char *explain(const CornuMachine *machine, CornuSolution failure) {
  CornuRing ring = cornu_scara_reach(machine->vehicle);
  if (failure == CORNU_OUT_OF_REACH)
    return g_strdup_printf(_("The path is out of the arm’s reach, which is from %.4g m to %.4g m from its base. Move "
                             "the path or the base."),
                           ring.inner, ring.outer);
  return g_strdup_printf(_("The elbow is fully straight or folded, a singularity at the edge of the arm’s reach. Keep "
                           "the path between %.4g m and %.4g m from the base."),
                         ring.inner, ring.outer);
}

const CornuVehicleType cornu_scara_type = {
    .id = "scara",
    .title = N_("SCARA"),
    .summary = N_("Two links that turn in the plane, with limits on each joint."),
    .keys = (const char *const[]){"link_lengths", "base", "elbow", CORNU_JOINT_KEYS, CORNU_BODY_KEYS, NULL},
    .required = (const char *const[]){"link_lengths", NULL},
    .limits = CORNU_COMMON_LIMITS | CORNU_LIMIT_BITS(JOINT_SPEED, JOINT_TORQUE),
    .n_joints = 2,
    .heading = CORNU_HEADING_FIXED,
    .takes_corners = TRUE,
    .kinematics = &(const CornuKinematics){cornu_joints_describe, cornu_joints_dup_fault, cornu_joints_eval, choose,
                                           solve, explain},
};
