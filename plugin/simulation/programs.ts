import enlist from "../../shaders/simulation/neighbours/active-list-build.wgsl";
import exportGrains from "../../shaders/simulation/grains/export.wgsl";
import fit from "../../shaders/simulation/grains/fit.wgsl";
import flow from "../../shaders/simulation/grains/flow.wgsl";
import pick from "../../shaders/simulation/grains/pick.wgsl";
import plan from "../../shaders/simulation/grains/plan.wgsl";
import show from "../../shaders/simulation/grains/show.wgsl";
import contacts from "../../shaders/simulation/collision/contacts.wgsl";
import count from "../../shaders/simulation/neighbours/sort-count.wgsl";
import list from "../../shaders/simulation/neighbours/list.wgsl";
import reorder from "../../shaders/simulation/neighbours/sort-reorder.wgsl";
import separate from "../../shaders/simulation/neighbours/separate.wgsl";
import sorted from "../../shaders/simulation/neighbours/sort-close.wgsl";
import rays from "../../shaders/simulation/probes/rays.wgsl";
import sense from "../../shaders/simulation/probes/sense.wgsl";
import report from "../../shaders/simulation/report.wgsl";
import sleep from "../../shaders/simulation/sleep.wgsl";
import bodies from "../../shaders/simulation/solver/bodies.wgsl";
import stress from "../../shaders/simulation/solver/stress.wgsl";
import move from "../../shaders/simulation/solver/move.wgsl";
import weather from "../../shaders/simulation/solver/apply-fields.wgsl";
import birth from "../../shaders/simulation/spawning/birth.wgsl";
import drain from "../../shaders/simulation/spawning/drain.wgsl";
import screen from "../../shaders/simulation/spawning/screen.wgsl";
import type { Buffers } from "../gpu/buffers.js";
import { Program } from "../gpu/program.js";

/** Those that every world's frames may run. */
const COMMON = {
  screen,
  birth,
  drain,
  count,
  reorder,
  sorted,
  sleep,
  enlist,
  list,
  contacts,
  separate,
  weather,
  stress,
  move,
  bodies,
  report,
};
/** Those whose buffers exist only in a world with grains. */
const FOR_GRAINS = { pick, plan, fit, flow, show };
/** Those that are given buffers for the occasion. */
const OCCASIONAL = { exportGrains, sense, rays };

export type Programs = Record<keyof (typeof COMMON & typeof FOR_GRAINS & typeof OCCASIONAL), Program>;

export function createProgramsAsync(buffers: Buffers): Promise<Programs> {
  return Program.CreateAllAsync(buffers, { ...COMMON, ...FOR_GRAINS, ...OCCASIONAL });
}

/** Makes the bind groups that frames will need, so that no frame has to. */
export function bindPrograms(programs: Programs, hasGrains: boolean): void {
  for (const name of Object.keys({ ...COMMON, ...(hasGrains && FOR_GRAINS) })) programs[name as keyof Programs].bind();
}
