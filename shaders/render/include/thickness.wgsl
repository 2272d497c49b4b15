// How much liquid lies behind a point of its surface, from a depth texture of its back faces. Lengths are in spacings.
// The including file declares the uniforms `siltBackProjection` and `siltDepthPlane`.

// The depth of the nearest back face, and minus that of the furthest.
var siltBacks: texture_2d<f32>;
var siltBacksSampler: sampler;

// The least thickness of liquid that is no film, and the greatest of a drop or a thin stream.
const THINNEST = 1.3;
const THIN = 2.2;
// The thickness that is assumed when there is no texture, and so no plane.
const UNKNOWN = 6.0;

// `position` is in the mesh's own coordinates. `shape` is the liquid's bulk, how far it is a film, and the film's
// thickness.
fn thicknessBehind(position: vec3f, shape: vec3f) -> f32 {
  let clip: vec4f = uniforms.siltBackProjection * vec4f(position, 1.0);
  let backs: vec4f = textureSampleLevel(siltBacks, siltBacksSampler, 0.5 + 0.5 * clip.xy / clip.w, 0.0);
  let depth: f32 = dot(uniforms.siltDepthPlane, vec4f(position, 1.0));
  // Behind other liquid, only the furthest back face is of use. Where no back face was drawn, the nearest depth exceeds
  // the furthest.
  let exit: f32 = select(-backs.y, backs.x, backs.x > depth - 0.5);
  let measured: f32 = max(select(0.0, exit - depth, backs.x + backs.y < 1.0), THINNEST);
  let thickness: f32 = select(UNKNOWN, measured, length(uniforms.siltDepthPlane) > 0.0);
  // Light crosses a film twice.
  return mix(mix(min(thickness, THIN), thickness, shape.x), 2.0 * shape.z, shape.y);
}
