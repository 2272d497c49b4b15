// The benchmark's unit of cost: one plain density pass that walks 27 cells of a dense grid, with positions in
// spacings and already sorted by cell.

@group(0) @binding(0) var<uniform> grid: vec4u;
@group(0) @binding(1) var<storage, read> positions: array<vec4f>;
@group(0) @binding(2) var<storage, read> cellStarts: array<u32>;
@group(0) @binding(3) var<storage, read_write> densities: array<f32>;

@compute @workgroup_size(64)
fn baseline(@builtin(global_invocation_id) thread: vec3u) {
  if (thread.x >= grid.w) { return; }
  let position = positions[thread.x].xyz;
  let corner = vec3u(position / 2.0) - 1u;
  var density = 0.0;
  for (var around = 0u; around < 27u; around++) {
    let cell = corner + vec3u(around % 3u, around / 3u % 3u, around / 9u);
    let index = cell.x + grid.x * (cell.y + grid.y * cell.z);
    let end = cellStarts[index + 1u];
    for (var j = cellStarts[index]; j < end; j++) {
      let q = distance(positions[j].xyz, position) / 2.0;
      if (q < 1.0) {
        let square = (1.0 - q) * (1.0 - q);
        density += square * square * (1.0 + 4.0 * q);
      }
    }
  }
  densities[thread.x] = density;
}
