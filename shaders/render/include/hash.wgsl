#ifdef WEBGL2
precision highp int;
#endif

// Hashes three integers to three numbers in [0, 1).
fn scramble(key: vec3f) -> vec3f {
  var state: vec3u = vec3u(vec3i(key)) * vec3u(0x9e3779b1u, 0x85ebca77u, 0xc2b2ae3du);
  state = (vec3u(state.x ^ state.y ^ state.z) + vec3u(1u, 2u, 3u)) * vec3u(0x27d4eb2fu, 0x165667b1u, 0x2c1b3c6du);
  state = (state ^ (state >> vec3u(15u))) * 0x297a2d39u;
  return vec3f(state >> vec3u(8u)) / 16777216.0;
}
