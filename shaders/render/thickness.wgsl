// How much liquid lies behind a point of its surface, from a picture of its back faces. Lengths are in spacings.
// The including file declares the uniforms `siltBackProjection` and `siltDepthPlane`.

// The depth of the nearest back face, and minus that of the furthest.
var siltBacks: texture_2d<f32>;
var siltBacksSampler: sampler;

// The least that is ever there, and the most that a drop or a thin stream can be.
const THINNEST = 0.7;
const THIN = 1.8;

fn thicknessBehind(position: vec3f, bulk: f32) -> f32 {
  let clip = uniforms.siltBackProjection * vec4f(position, 1.0);
  let backs = textureSampleLevel(siltBacks, siltBacksSampler, 0.5 + 0.5 * clip.xy / clip.w, 0.0);
  let depth = dot(uniforms.siltDepthPlane, vec4f(position, 1.0));
  // Behind other liquid, only the furthest face is known. Where there is none, the two contradict each other.
  let exit = select(-backs.y, backs.x, backs.x > depth - 0.5);
  let thickness = max(select(0.0, exit - depth, backs.x + backs.y < 1.0), THINNEST);
  return mix(min(thickness, THIN), thickness, bulk);
}
