// The buffers of a substep. With the one that a pass adds, they fill WebGPU's default limit of eight.

#include "../include/body.wgsl"
#include "../include/kernel.wgsl"
#include "../include/particle.wgsl"

@group(0) @binding(2) var<uniform> tally: Tally;
@group(0) @binding(3) var<storage, read_write> particles: array<Particle>;
@group(0) @binding(4) var<storage, read> proxies: array<Proxy>;

fn wallVelocity(body: u32, position: vec3f) -> vec3f {
  return velocityAt(proxies[body].velocity, position - proxies[body].center);
}
