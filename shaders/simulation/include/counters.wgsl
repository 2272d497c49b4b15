// Running counts of particles, which the CPU reads with each report.

struct Counters {
  accounts: u32,
  // For each material, and each account, two columns.
  counts: array<atomic<u32>>,
}

// The world's own account counts every birth, and every particle drained.
const WORLD_ACCOUNT = 0u;
const BORN = 0u;
const DRAINED = 1u;
// An emitter's counts its births, in BORN, and the spawns that were refused. A drain's has only DRAINED.
const REFUSED = 1u;
// A sensor's counts what is inside it now, and all that has ever come in.
const INSIDE = 0u;
const ENTERED = 1u;

var<storage, read_write> counters: Counters;

fn counterIndex(account: u32, material: u32, column: u32) -> u32 {
  return 2u * (material * counters.accounts + account) + column;
}

fn increment(account: u32, material: u32, column: u32) {
  atomicAdd(&counters.counts[counterIndex(account, material, column)], 1u);
}
