// Noise from a tiling texture of random values, which plugin/render/materials/noise.ts makes.

var siltNoise: texture_2d<f32>;
var siltNoiseSampler: sampler;

// Four values from −0.5 to 0.5, interpolated between cells of unit size.
fn noise(place: vec2f) -> vec4f {
  return textureSampleLevel(siltNoise, siltNoiseSampler, (place + 0.5) / 256.0, 0.0) - 0.5;
}

// The same in three dimensions, and with no creases. Each layer of cells is another part of the texture.
fn wobble(place: vec3f) -> vec4f {
  let cell: vec3f = floor(place);
  let t: vec3f = smoothstep(vec3f(0.0), vec3f(1.0), place - cell);
  let within: vec2f = cell.xy + t.xy + cell.z * vec2f(37.0, 17.0);
  return mix(noise(within), noise(within + vec2f(37.0, 17.0)), t.z);
}

// Rotates a position, so that the cells of noise do not line up with the scene's axes or with each other.
fn askew(place: vec3f) -> vec3f {
  return mat3x3f(vec3f(2.0, 2.0, -1.0), vec3f(-1.0, 2.0, 2.0), vec3f(2.0, -1.0, 2.0)) * place / 3.0;
}
