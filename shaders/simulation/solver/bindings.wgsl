// The buffers that both passes of a substep use. With those that each adds, they fill WebGPU's default limit of eight.

#include "../include/body.wgsl"
#include "../include/kernel.wgsl"
#include "../include/neighbours.wgsl"
#include "../include/roster.wgsl"

@group(0) @binding(2) var<uniform> tally: Tally;
@group(0) @binding(3) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(4) var<storage, read> proxies: array<Proxy>;
@group(0) @binding(5) var<storage, read> neighbours: array<u32>;

fn isAtWork(i: u32) -> bool {
  return i < tally.count && (particles[i].flags & ASLEEP) == 0u;
}
