// Which bodies show wet marks.

// How many of the simulation's body slots are looked at.
const MAX_SLOTS = 1024u;

var<storage, read> bodyMarks: array<u32>;

// The number that a body is marked under, or 0 if it is hidden or transparent.
fn markOf(body: u32) -> u32 {
  if (body >= arrayLength(&bodyMarks)) { return 0u; }
  return bodyMarks[body];
}
