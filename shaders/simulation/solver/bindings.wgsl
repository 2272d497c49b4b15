// What every pass of a substep binds. With what each adds, most fill WebGPU's default limit of eight storage buffers.

#include "../include/kernel.wgsl"
#include "../include/particle.wgsl"

@group(0) @binding(2) var<uniform> sorted: Sorted;
@group(0) @binding(3) var<storage, read_write> particles: array<Particle>;

fn isAwake(i: u32) -> bool {
  return i < sorted.count && (particles[i].flags & ASLEEP) == 0u;
}
