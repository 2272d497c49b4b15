// What compute passes hand to the renderer. Positions are in metres from the simulation's origin.

// The arguments of an indirect draw, indexed or not.
struct Draw {
  elements: atomic<u32>,
  instances: atomic<u32>,
  firstElement: u32,
  baseVertex: u32,
  firstInstance: u32,
}

// A billboard: a small quad that faces the camera.
struct Sprite {
  position: vec3f,
  // Four bytes of appearance, whose meaning depends on the shader that draws it.
  look: u32,
}

// The width in spacings of the widest dot.
const DOT_RANGE = 2.0;

// Packs the `look` of a round sprite from an sRGB colour and a width in spacings.
fn dotLook(color: vec3f, width: f32) -> u32 {
  return pack4x8unorm(vec4f(color, width / DOT_RANGE));
}
