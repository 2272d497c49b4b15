// Running counts of particles, which the CPU reads with each report. An account is the row of counts that belongs to
// one owner: the world, an emitter, a drain or a sensor.

struct Counters {
  accounts: u32,
  // Two columns for each material and account.
  counts: array<atomic<u32>>,
}

// The world's own account counts every birth, and every particle drained.
const WORLD_ACCOUNT = 0u;
const BORN = 0u;
const DRAINED = 1u;
// An emitter's account counts its births in BORN, and its refused spawns in REFUSED. A drain's uses only DRAINED.
const REFUSED = 1u;
// A sensor's account counts the particles inside it now, and all that have ever entered.
const INSIDE = 0u;
const ENTERED = 1u;

var<storage, read_write> counters: Counters;

fn counterIndex(account: u32, material: u32, column: u32) -> u32 {
  return 2u * (material * counters.accounts + account) + column;
}

fn increment(account: u32, material: u32, column: u32) {
  atomicAdd(&counters.counts[counterIndex(account, material, column)], 1u);
}
