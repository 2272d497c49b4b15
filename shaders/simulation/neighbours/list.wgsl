// Lists each particle's neighbours for one rebuild interval: those whose forecasts are near its own. The list needs no
// skin: the kernel's outer quarter holds only 5% of its weight, and few particles cross that much of it between
// rebuilds.

#include "search.wgsl"

fn findNeighbours(i: u32, position: vec3f) -> u32 {
  let total = sorted.count;
  var count = 0u;
  for (var rowIndex = 0u; rowIndex < ROWS; rowIndex++) {
    let rowCoords = rowCoordsOf(position, rowIndex);
    let gap = max(abs(position.yz - CELL.yz * (rowCoords + 0.5)) - 0.5 * CELL.yz, vec2f(0.0));
    // The margin covers rounding, so that the lists are always symmetric.
    let reachSquared = LIST_RADIUS * LIST_RADIUS + 0.05 - dot(gap, gap);
    if (reachSquared <= 0.0) { continue; }
    let row = rowAlong(rowCoords, position.x, sqrt(reachSquared), total);
    for (var candidate = row.begin; candidate < row.end; candidate++) {
      let j = wrapped(candidate, total);
      let offset = forecasts[j] - position;
      let isNear = (dot(offset, offset) < LIST_RADIUS * LIST_RADIUS) & (j != i);
      // Branchless: for nearly every candidate, some thread of the wave keeps it, so a branch would save nothing.
      candidates[count] = j;
      count = min(count + u32(isNear), MAX_NEIGHBOURS);
    }
  }
  return count;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn listNeighbours(@builtin(global_invocation_id) thread: vec3u) {
  let i = activeParticle(thread.x);
  if (i >= sorted.count || !isSearchedFor(particles[i].flags, particles[i].material)) { return; }
  storeNeighbours(i, findNeighbours(i, forecasts[i]), 0u);
}
