// A flow map (Max and Becker 1995): a texture rides on the flow as two copies, half a period apart. Each is carried
// along for a period, and fades out as it is put back. At rest the two are the same, so nothing changes.

// FLOW_RANGE in visuals/surface/vertex.wgsl.
const FLOW_RANGE = 256.0;
const FLOW_PERIOD = 0.4;

// The seconds for which each copy has been carried, and the weight of the second.
fn flowPhases(time: f32) -> vec3f {
  let phases: vec2f = fract(time / FLOW_PERIOD + vec2f(0.0, 0.5)) - 0.5;
  return vec3f(FLOW_PERIOD * phases, 2.0 * abs(phases.x));
}
