// What every pass of a substep binds. With what each adds, most fill WebGPU's default limit of eight storage buffers.

#include "../include/kernel.wgsl"
#include "../include/particle.wgsl"

var<uniform> sorted: Sorted;
var<storage, read_write> particles: array<Particle>;

fn isAwake(i: u32) -> bool {
  return i < sorted.count && (particles[i].flags & ASLEEP) == 0u;
}
